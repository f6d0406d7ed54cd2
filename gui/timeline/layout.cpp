#include "gui/timeline/layout.hpp"

#include "gui/theme.hpp"

namespace linetap::gui {

TimelineLayout::TimelineLayout(const Document& document, bool has_notes, int line, int height)
    : gutter(line * 6),
      axis{0, line + 14.0},
      findings{axis.bottom(), 2.0 * line + 42 + marker_size} {
  for (const Lead lead : all_leads) {
    if (document.has_lead(lead)) leads.push_back({lead, {0, line + 4.0}});
  }
  const int count = document.lane(Side::unknown).empty() ? 2 : 3;
  const int marks_height = document.marks().empty() && !has_notes ? 0 : line + 8;
  const int spare = height - static_cast<int>(findings.bottom()) - marks_height -
                    static_cast<int>(leads.size()) * (line + 4);
  const int lane_height = std::max(3 * line + 14, spare / count);
  const int padding = std::max(5, (lane_height - 6 * line) / 2);

  double top = findings.bottom();
  for (const Side side : std::span(all_sides).first(static_cast<std::size_t>(count))) {
    lanes.push_back({side, {top, 1.0 * lane_height}, {top + padding, lane_height - 2.0 * padding}});
    top += lane_height;
  }
  for (LeadLane& lane : leads) {
    lane.band.top = top;
    top += lane.band.height;
  }
  marks = {top, 1.0 * marks_height};
}

double TimelineLayout::marker_y() const { return findings.bottom() - marker_size / 2.0 - 4; }

}  // namespace linetap::gui
