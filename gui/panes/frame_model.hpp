#pragma once

#include "gui/panes/list_model.hpp"

namespace linetap::gui {

/// A row for each frame, in the order of their numbers.
class FrameModel final : public ListModel {
 public:
  enum Column : int { number, time, side, station, summary, bytes };

  explicit FrameModel(const Document& document);
  std::optional<int> row_of(const Selection& selection) const override;
  void select(int row, Selection& selection) const override;

 private:
  std::size_t rows_available() const override { return document().frame_count(); }
  std::string text(std::size_t row, int column) const override;
  QVariant style(std::size_t row, int column, int role) const override;
};

}  // namespace linetap::gui
