#include <QPainter>
#include <algorithm>

#include "gui/plain_text.hpp"
#include "gui/timeline/scene.hpp"
#include "gui/timeline/visible.hpp"

namespace linetap::gui {
namespace {

struct Flag {
  double x;
  const Event* event;  ///< Null for one of the user's notes.
  std::string_view note;
};

std::vector<Flag> flags_in_view(const Scene& scene) {
  std::vector<Flag> flags;
  const TimeIndex& index = scene.document.marks();
  visit_moments(index, scene.view, 6, [&](std::size_t first, std::size_t) {
    flags.push_back({scene.x_of(index[first].start), &scene.document.mark(index[first].item)});
  });
  const TimeRange range = scene.view.range();
  for (const auto& [time, text] : scene.notes.all()) {
    if (time >= range.from && time <= range.to) flags.push_back({scene.x_of(time), nullptr, text});
  }
  std::ranges::stable_sort(flags, {}, &Flag::x);
  return flags;
}

}  // namespace

void paint_marks(QPainter& painter, const Scene& scene) {
  const Theme& theme = scene.theme;
  const Band& row = scene.layout.marks;
  const QFontMetricsF metrics(theme.small_font);
  painter.setFont(theme.small_font);
  const std::vector<Flag> flags = flags_in_view(scene);
  for (std::size_t i = 0; i < flags.size(); ++i) {
    const Flag& flag = flags[i];
    const QColor colour = flag.event == nullptr    ? theme.accent
                          : flag.event->as<Loss>() ? theme.colour_of(Severity::warning)
                                                   : theme.faint_text;
    painter.setPen(QPen(colour, 0, Qt::DotLine));
    painter.drawLine(QLineF(flag.x, scene.layout.findings.bottom(), flag.x, row.bottom()));
    const double next = i + 1 < flags.size() ? flags[i + 1].x : scene.width();
    const QRectF room = row.between(flag.x + 4, std::min(next, scene.width()) - 4);
    if (room.width() < 3 * metrics.averageCharWidth()) continue;
    const std::string text =
        flag.event != nullptr ? describe(*flag.event) : "Note: " + printable(flag.note);
    painter.drawText(room, Qt::AlignVCenter,
                     metrics.elidedText(to_qt(text), Qt::ElideRight, room.width()));
  }
}

}  // namespace linetap::gui
