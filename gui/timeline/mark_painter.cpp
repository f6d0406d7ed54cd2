#include <QPainter>

#include "gui/plain_text.hpp"
#include "gui/timeline/scene.hpp"
#include "gui/timeline/visible.hpp"

namespace linetap::gui {

void paint_marks(QPainter& painter, const Scene& scene) {
  const TimeIndex& index = scene.document.marks();
  const Band& row = scene.layout.marks;
  const QFontMetricsF metrics(scene.theme.small_font);
  painter.setFont(scene.theme.small_font);
  visit_moments(index, scene.view, 6, [&](std::size_t first, std::size_t last) {
    const Event& event = scene.document.mark(index[first].item);
    const QColor colour =
        event.as<Loss>() ? scene.theme.colour_of(Severity::warning) : scene.theme.faint_text;
    const double x = scene.x_of(event.time);
    painter.setPen(QPen(colour, 0, Qt::DotLine));
    painter.drawLine(QLineF(x, scene.layout.findings.bottom(), x, row.bottom()));

    const double next = last < index.size() ? scene.x_of(index[last].start) : scene.width();
    const QRectF room = row.between(x + 4, std::min(next, scene.width()) - 4);
    if (room.width() < 3 * metrics.averageCharWidth()) return;
    painter.drawText(room, Qt::AlignVCenter,
                     metrics.elidedText(to_qt(describe(event)), Qt::ElideRight, room.width()));
  });
}

}  // namespace linetap::gui
