#pragma once

#include "gui/document/selection.hpp"
#include "gui/timeline/viewport.hpp"

// Which stretch of time tells the story of a selection.
namespace linetap::gui {

/// The selected finding with its gap, or else the selected frame. Empty if nothing is selected.
std::optional<TimeRange> selected_range(const Document& document, const Selection& selection);

/// The selection with its allowed time and its surroundings, or else the first frames, at a scale
/// where characters can be read in `width` pixels if that leaves room.
TimeRange readable_range(const Document& document, const Selection& selection, int width);

}  // namespace linetap::gui
