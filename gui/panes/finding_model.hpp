#pragma once

#include "gui/panes/list_model.hpp"

namespace linetap::gui {

/// A row for each rule that was exercised, gravest first, with its findings under it. It is flat,
/// since a tree view lays out every row of an open group, and there may be a million.
class FindingModel final : public ListModel {
 public:
  enum Column : int { rule, message };

  explicit FindingModel(const Document& document);

  /// Call after the document was replaced, or grew.
  void regroup();
  /// Opens or closes the group that this row heads.
  void toggle(std::size_t row);

  std::optional<int> row_of(const Selection& selection) override;
  void select(int row, Selection& selection) const override;

 private:
  struct Group {
    RuleResult result;
    std::size_t count = 0;
    std::size_t row = 0;
    bool open = false;
  };

  const Group& group_at(std::size_t row) const;
  std::optional<FindingIndex> finding_at(std::size_t row) const;
  std::size_t rows_available() const override { return row_count_; }
  std::string text(std::size_t row, int column) const override;
  QVariant style(std::size_t row, int column, int role) const override;

  std::vector<Group> groups_;
  std::size_t row_count_ = 0;
  std::map<const Rule*, bool> opened_;
  /// The finding whose group was last opened for it; the user may close that again.
  std::optional<FindingIndex> revealed_;
};

}  // namespace linetap::gui
