#pragma once

#include "gui/panes/list_model.hpp"

namespace linetap::gui {

/// A row for each finding, in the order in which they were reported.
class FindingModel final : public ListModel {
 public:
  enum Column : int { severity, time, rule, message };

  explicit FindingModel(const Document& document);
  std::optional<int> row_of(const Selection& selection) const override;
  void select(int row, Selection& selection) const override;

 private:
  std::size_t rows_available() const override { return document().finding_count(); }
  std::string text(std::size_t row, int column) const override;
  QVariant style(std::size_t row, int column, int role) const override;
};

}  // namespace linetap::gui
