#include "gui/panes/finding_model.hpp"

#include "gui/document/wording.hpp"

namespace linetap::gui {
namespace {

constexpr ListColumn finding_columns[] = {
    {"Severity", 10}, {"Time (s)", 12, true}, {"Rule", 17}, {"Message", 20}};

}  // namespace

FindingModel::FindingModel(const Document& document) : ListModel(document, finding_columns) {}

std::optional<int> FindingModel::row_of(const Selection& selection) const {
  if (!selection.finding()) return std::nullopt;
  return static_cast<int>(*selection.finding());
}

void FindingModel::select(int row, Selection& selection) const {
  selection.select_finding(static_cast<FindingIndex>(row));
}

std::string FindingModel::text(std::size_t row, int column) const {
  const Finding finding = document().finding(row);
  switch (column) {
    case severity: return capitalised(name_of(finding.severity));
    case time: return time_text(document(), finding.place.time);
    case rule: return std::string(finding.rule->name);
    default: return printable(finding.message);
  }
}

QVariant FindingModel::style(std::size_t row, int column, int role) const {
  if (role != Qt::DecorationRole || column != severity) return {};
  return marker(document().finding(row).severity);
}

}  // namespace linetap::gui
