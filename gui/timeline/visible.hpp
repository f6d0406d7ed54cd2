#pragma once

#include <algorithm>
#include <cmath>

#include "gui/document/time_index.hpp"
#include "gui/timeline/viewport.hpp"

namespace linetap::gui {

/// Walks what is in view in cells `cell` pixels wide, with one search for each. An entry at least
/// `wide` pixels long goes to `on_single(entry)`. Shorter ones that start in the same cell go
/// together to `on_crowd(first, last)`, as positions from `first` up to, but not including, `last`.
template <typename OnSingle, typename OnCrowd>
void visit_visible(const TimeIndex& index, const Viewport& view, double cell, double wide,
                   const OnSingle& on_single, const OnCrowd& on_crowd) {
  const auto is_wide = [&](std::size_t at) {
    return view.pixels(index[at].end - index[at].start) >= wide;
  };
  const TimeRange range = view.range();
  // Cells are counted from time 0, so that crowds keep their members while the view pans.
  const Duration cell_time = std::max(view.duration_of(cell), 1ns);
  std::size_t at = index.first_reaching(range.from);
  while (at < index.size() && index[at].start <= range.to) {
    if (index[at].end < range.from) {
      // A long entry overlaps this one. Of the rest that start out of view, try only the last.
      at = std::max(at + 1, index.first_starting_from(range.from) - 1);
    } else if (is_wide(at)) {
      on_single(index[at++]);
    } else {
      std::size_t last = index.first_starting_from((index[at].start / cell_time + 1) * cell_time);
      if (is_wide(last - 1)) --last;
      on_crowd(at, last);
      at = last;
    }
  }
}

/// For moments, which have no length: `on_crowd` gets all that fall in one cell.
template <typename OnCrowd>
void visit_moments(const TimeIndex& index, const Viewport& view, double cell,
                   const OnCrowd& on_crowd) {
  visit_visible(
      index, view, cell, 1, [](const TimeIndex::Entry&) {}, on_crowd);
}

}  // namespace linetap::gui
