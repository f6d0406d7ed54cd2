#pragma once

#include "gui/document/frame_rows.hpp"
#include "gui/panes/list_model.hpp"

namespace linetap::gui {

/// Frames in the order of their numbers: all of them, or the rows that were chosen.
class FrameModel final : public ListModel {
 public:
  enum Column : int { number, time, side, station, summary, bytes };

  explicit FrameModel(const Document& document);

  void show_rows(std::optional<std::vector<FrameRow>> rows) { chosen_ = std::move(rows); }
  FrameRow frames_of(std::size_t row) const;
  /// Gives each frame of a folded row a row of its own.
  void unfold(std::size_t row);

  std::optional<int> row_of(const Selection& selection) override;
  void select(int row, Selection& selection) const override;

 private:
  std::size_t rows_available() const override {
    return chosen_ ? chosen_->size() : document().frame_count();
  }
  std::string text(std::size_t row, int column) const override;
  QVariant style(std::size_t row, int column, int role) const override;

  std::optional<std::vector<FrameRow>> chosen_;
};

}  // namespace linetap::gui
