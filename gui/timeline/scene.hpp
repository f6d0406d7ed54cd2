#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include "gui/document/notes.hpp"
#include "gui/document/selection.hpp"
#include "gui/theme.hpp"
#include "gui/timeline/layout.hpp"
#include "gui/timeline/viewport.hpp"

namespace linetap::gui {

/// What the user has laid over the timeline.
struct Overlay {
  std::array<std::optional<Time>, 2> cursors;
  std::optional<Time> playhead;

  /// Empty unless both cursors are set.
  std::optional<TimeRange> between_cursors() const {
    if (!cursors[0] || !cursors[1]) return std::nullopt;
    return TimeRange{std::min(*cursors[0], *cursors[1]), std::max(*cursors[0], *cursors[1])};
  }
};

/// All that one painting of the timeline reads.
struct Scene {
  const Document& document;
  const Selection& selection;
  const Notes& notes;
  const Overlay& overlay;
  const Viewport& view;
  const TimelineLayout& layout;
  const Theme& theme;

  double width() const { return view.width(); }
  /// The pixel column of a time. What lies far outside comes back just outside, because QPainter
  /// is slow or wrong with huge coordinates.
  double x_of(Time time) const {
    constexpr double overhang = 32;
    return std::floor(std::clamp(view.x_of(time), -overhang, width() + overhang));
  }
};

// The painters, from the back to the front. For all of them, x = 0 is the left edge of the lanes.

/// The axis, the grid, and the names in the gutter.
void paint_axis(QPainter& painter, const Scene& scene);
/// Shades the gaps of timing findings, and brackets them with the measured and allowed time.
void paint_gaps(QPainter& painter, const Scene& scene);
/// Notes, losses and changes of settings.
void paint_marks(QPainter& painter, const Scene& scene);
/// Frames as density, as labelled boxes, or with their characters, as the scale allows.
void paint_lane(QPainter& painter, const Scene& scene, const Lane& lane);
void paint_lead(QPainter& painter, const Scene& scene, const LeadLane& lane);
void paint_markers(QPainter& painter, const Scene& scene);
void paint_overlay(QPainter& painter, const Scene& scene);

}  // namespace linetap::gui
