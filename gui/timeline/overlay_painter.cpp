#include <QPainter>
#include <algorithm>

#include "gui/document/wording.hpp"
#include "gui/plain_text.hpp"
#include "gui/timeline/scene.hpp"

namespace linetap::gui {
namespace {

/// A label on the axis, kept within the view.
void paint_tag(QPainter& painter, const Scene& scene, double middle, const QString& text) {
  const double width = QFontMetricsF(scene.theme.small_font).horizontalAdvance(text) + 10;
  const double left = std::max(0.0, std::min(middle - width / 2, scene.width() - width));
  const QRectF box(std::floor(left), 2, std::ceil(width), scene.layout.axis.height - 10);
  painter.fillRect(box, scene.theme.accent);
  painter.setPen(scene.theme.background);
  painter.drawText(box, Qt::AlignCenter, text);
}

}  // namespace

void paint_overlay(QPainter& painter, const Scene& scene) {
  const Overlay& overlay = scene.overlay;
  const Band all{2, scene.layout.bottom() - 2};
  painter.setFont(scene.theme.small_font);
  const auto paint_line = [&](std::optional<Time> time, int width, const QString& name) {
    const double x = time ? scene.x_of(*time) : -1;
    if (x < 0 || x > scene.width()) return;
    painter.fillRect(all.between(x, x + width), scene.theme.accent);
    paint_tag(painter, scene, x, name);
  };
  paint_line(overlay.cursors[0], 1, "A");
  paint_line(overlay.cursors[1], 1, "B");
  if (const auto span = overlay.between_cursors()) {
    const double left = std::clamp(scene.x_of(span->from), 0.0, scene.width());
    const double right = std::clamp(scene.x_of(span->to), 0.0, scene.width());
    QColor shade = scene.theme.accent;
    shade.setAlphaF(0.07F);
    painter.fillRect(all.between(left, right), shade);
    const QString text = to_qt(describe_span(scene.document, *span));
    const double half = QFontMetricsF(scene.theme.small_font).horizontalAdvance(text) / 2 + 20;
    const double beside = right + 2 * half < scene.width() ? right + half : left - half;
    paint_tag(painter, scene, right - left > 2 * half ? (left + right) / 2 : beside, text);
  }
  paint_line(overlay.playhead, 2, "▶ Sending");
}

}  // namespace linetap::gui
