#include "gui/timeline/overview.hpp"

#include <QMouseEvent>
#include <QPainter>
#include <algorithm>

#include "gui/timeline/visible.hpp"

namespace linetap::gui {

Overview::Overview(Workspace& workspace, TimelineView& timeline, QWidget* parent)
    : QWidget(parent), document_(workspace.document()), timeline_(timeline) {
  setObjectName("overview");
  setAccessibleName("Overview");
  setFixedHeight(marker_size + 14);
  setAttribute(Qt::WA_OpaquePaintEvent);
  setCursor(Qt::PointingHandCursor);
  for (const auto change : {Workspace::Change::replaced, Workspace::Change::grown}) {
    workspace.watch(change, [this] {
      traffic_ = {};
      update();
    });
  }
  timeline.watch_view([this] { update(); });
}

Viewport Overview::whole() const {
  Viewport view;
  view.set_width(timeline_.viewport().width());
  view.set_extent(document_.end());
  view.show_all();
  return view;
}

void Overview::changeEvent(QEvent* event) {
  traffic_ = {};
  QWidget::changeEvent(event);
}

void Overview::draw_traffic() {
  const Theme theme(palette(), font());
  const Viewport view = whole();
  const int gutter = timeline_.rows().gutter;
  traffic_ = QPixmap(size() * devicePixelRatioF());
  traffic_.setDevicePixelRatio(devicePixelRatioF());
  traffic_.fill(theme.panel);
  QPainter painter(&traffic_);
  painter.setFont(theme.font);
  painter.setPen(theme.faint_text);
  painter.drawText(QRect(10, 0, gutter, height()), Qt::AlignVCenter, "Overview");
  painter.fillRect(0, 0, width(), 1, theme.border);
  painter.fillRect(gutter - 1, 0, 1, height(), theme.border);
  painter.translate(gutter, 0);

  const double half = (height() - 8) / 2.0;
  for (const Side side : all_sides) {
    const Band band{side == Side::terminal ? 5 + half : 4,
                    side == Side::unknown ? 2 * half : half - 1};
    const TimeIndex& index = document_.lane(side);
    const auto fill = [&](Time from, Time to, double busy) {
      const double left = std::floor(view.x_of(from));
      painter.fillRect(
          band.between(left, std::max(left + 1, std::ceil(view.x_of(to)))),
          theme.tint(theme.sides[side], static_cast<float>(0.35 + 0.3 * std::min(busy, 1.0))));
    };
    visit_visible(
        index, view, 1, 1, [&](const TimeIndex::Entry& entry) { fill(entry.start, entry.end, 1); },
        [&](std::size_t first, std::size_t last) {
          fill(index[first].start, index[last - 1].end, view.pixels(index.busy(first, last)));
        });
  }
  for (const Severity severity : {Severity::info, Severity::warning, Severity::error}) {
    const TimeIndex& index = document_.findings(severity);
    visit_moments(index, view, marker_size, [&](std::size_t first, std::size_t) {
      paint_marker(painter, theme, severity, {view.x_of(index[first].start), height() / 2.0});
    });
  }
}

void Overview::paintEvent(QPaintEvent* /*event*/) {
  if (traffic_.size() != size() * devicePixelRatioF()) draw_traffic();
  QPainter painter(this);
  painter.drawPixmap(0, 0, traffic_);
  const Viewport view = whole();
  const TimeRange shown = timeline_.viewport().range();
  const double left = std::clamp(view.x_of(shown.from) - 1, 1.0, view.width() - 4.0);
  const double right = std::clamp(view.x_of(shown.to) + 1, left + 3, view.width() - 1.0);
  painter.translate(timeline_.rows().gutter, 0);
  painter.setPen(
      QPen(palette().color(QPalette::Text), 2, Qt::SolidLine, Qt::SquareCap, Qt::MiterJoin));
  painter.drawRect(Band{2, height() - 3.0}.between(std::floor(left), std::ceil(right)));
}

void Overview::mousePressEvent(QMouseEvent* event) { mouseMoveEvent(event); }

void Overview::mouseMoveEvent(QMouseEvent* event) {
  timeline_.go_to(whole().time_at(event->position().x() - timeline_.rows().gutter));
}

}  // namespace linetap::gui
