#pragma once

#include <QRectF>
#include <vector>

#include "gui/document/document.hpp"

namespace linetap::gui {

/// A row of the timeline, as wide as the widget.
struct Band {
  double top = 0;
  double height = 0;

  double bottom() const { return top + height; }
  bool holds(double y) const { return y >= top && y < bottom(); }
  QRectF between(double left, double right) const { return {left, top, right - left, height}; }
};

struct Lane {
  Side side = Side::unknown;
  Band band;
  Band frames;  ///< The part of the band that frames fill.
};

struct LeadLane {
  Lead lead = Lead::rts;
  Band band;
};

/// Where the timeline's parts go, from the top down.
struct TimelineLayout {
  /// `line` is the height of a line of text. Lanes share what `height` leaves over.
  TimelineLayout(const Document& document, bool has_notes, int line, int height);

  int gutter = 0;  ///< The width of the names to the left of the lanes.
  Band axis;
  Band findings;
  std::vector<Lane> lanes;
  std::vector<LeadLane> leads;
  Band marks;  ///< Of no height unless there are notes, losses or changes of settings.

  double marker_y() const;
  double bottom() const { return marks.bottom(); }
};

}  // namespace linetap::gui
