#include <QPainter>

#include "gui/timeline/scene.hpp"
#include "gui/timeline/visible.hpp"

namespace linetap::gui {

void paint_lead(QPainter& painter, const Scene& scene, const LeadLane& lane) {
  const TimeIndex& edges = scene.document.edges(lane.lead);
  const Theme& theme = scene.theme;
  const Band swing{lane.band.top + 2, lane.band.height - 5};
  const QColor ink = theme.faint_text;
  const QColor fill = theme.tint(theme.text, 0.1F);
  const double label_width = QFontMetricsF(theme.small_font).horizontalAdvance("off") + 12;
  painter.setFont(theme.small_font);
  painter.setPen(ink);

  const auto level_ahead_of = [&](std::size_t position) {
    if (position > 0) return edges[position - 1].item == 1;
    const auto& stated = scene.document.opening()->header.starting_levels[lane.lead];
    return stated ? *stated : edges[0].item == 0;
  };
  double x = std::max(scene.x_of(0ns), 0.0);
  bool on = level_ahead_of(edges.first_starting_from(scene.view.range().from));
  const auto hold_until = [&](double end) {
    if (end <= x) return;
    if (on) painter.fillRect(swing.between(x, end), fill);
    painter.fillRect(QRectF(x, on ? swing.top : swing.bottom() - 1, end - x, 1), ink);
    if (end - x > 2 * label_width)
      painter.drawText(swing.between(x + 6, end), Qt::AlignVCenter, on ? "on" : "off");
    x = end;
  };
  visit_moments(edges, scene.view, 1, [&](std::size_t first, std::size_t last) {
    hold_until(scene.x_of(edges[first].start));
    // Several edges fill their cell, or rounding would leave stripes.
    painter.fillRect(swing.between(x, x + (last - first > 1 ? 2 : 1)), ink);
    x += 1;
    on = level_ahead_of(last);
  });
  hold_until(scene.x_of(scene.document.end()));
}

}  // namespace linetap::gui
