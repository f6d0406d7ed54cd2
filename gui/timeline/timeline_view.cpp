#include "gui/timeline/timeline_view.hpp"

#include <QApplication>
#include <QKeyEvent>
#include <QPainter>
#include <QToolTip>

#include "gui/document/wording.hpp"
#include "gui/plain_text.hpp"
#include "gui/timeline/focus.hpp"
#include "gui/timeline/scene.hpp"

namespace linetap::gui {
namespace {

constexpr double wheel_notch = QWheelEvent::DefaultDeltasPerStep;
constexpr double zoom_per_notch = 1.4;
/// As a share of the width, for a key or a notch of the wheel.
constexpr double pan_step = 0.1;
/// How many pixels a click may miss by.
constexpr double click_slack = 3;

}  // namespace

TimelineView::TimelineView(const Document& document, Selection& selection, QWidget* parent)
    : QWidget(parent), document_(document), selection_(selection) {
  setAccessibleName("Timeline");
  setFocusPolicy(Qt::StrongFocus);
  setAttribute(Qt::WA_OpaquePaintEvent);
  selection_.watch([this] { reveal_selection(); });
}

void TimelineView::reset() {
  navigated_ = false;
  grow();
}

void TimelineView::grow() {
  view_.set_extent(document_.end());
  updateGeometry();
  update();
}

TimelineLayout TimelineView::rows() const { return {document_, fontMetrics().height(), height()}; }

QSize TimelineView::sizeHint() const { return {1000, 22 * fontMetrics().height()}; }

QSize TimelineView::minimumSizeHint() const {
  const TimelineLayout tightest(document_, fontMetrics().height(), 0);
  return {4 * tightest.gutter, static_cast<int>(tightest.bottom())};
}

void TimelineView::zoom(double factor) {
  double x = view_.width() / 2.0;
  if (const auto range = selected_range(document_, selection_)) {
    const double selected = view_.x_of(range->middle());
    if (selected >= 0 && selected <= view_.width()) x = selected;
  }
  view_.zoom(factor, x);
  navigate();
}

void TimelineView::show_all() {
  view_.show_all();
  navigate();
}

void TimelineView::show_selection() {
  view_.show(readable_range(document_, selection_, view_.width()));
  update();
}

void TimelineView::reveal_selection() {
  if (const auto range = selected_range(document_, selection_)) {
    const TimeRange shown = view_.range();
    const bool inside = range->from >= shown.from && range->to <= shown.to;
    const bool touching = range->to >= shown.from && range->from <= shown.to;
    const bool fits = range->length() < shown.length();
    // What was clicked here is in view already, and must not move from under the pointer.
    if (!inside && !drag_) {
      if (fits) {
        view_.centre_on(range->middle());
      } else if (selection_.finding()) {
        show_selection();
      } else if (!touching) {
        view_.centre_on(range->from + shown.length() / 3);
      }
    }
  }
  update();
}

void TimelineView::navigate() {
  navigated_ = true;
  update();
}

std::optional<FrameNumber> TimelineView::frame_at(QPointF point) const {
  const TimelineLayout parts = rows();
  const double x = point.x() - parts.gutter;
  for (const Lane& lane : parts.lanes) {
    if (x < 0 || !lane.band.holds(point.y())) continue;
    const auto* entry =
        document_.lane(lane.side).nearest(view_.time_at(x), view_.duration_of(click_slack));
    if (entry != nullptr) return entry->item;
  }
  return std::nullopt;
}

std::optional<FindingIndex> TimelineView::finding_at(QPointF point) const {
  const TimelineLayout parts = rows();
  if (point.x() < parts.gutter || !parts.findings.holds(point.y())) return std::nullopt;
  const Time time = view_.time_at(point.x() - parts.gutter);
  for (const Severity severity : {Severity::error, Severity::warning, Severity::info}) {
    const auto* entry =
        document_.findings(severity).nearest(time, view_.duration_of(marker_size / 2.0));
    if (entry != nullptr) return entry->item;
  }
  const auto* gap = document_.gaps().nearest(time, view_.duration_of(click_slack));
  return gap != nullptr ? std::optional(gap->item) : std::nullopt;
}

std::string TimelineView::tooltip_at(QPointF point) const {
  if (const auto number = frame_at(point)) return describe_frame(document_, *number);
  if (const auto index = finding_at(point)) {
    const Finding finding = document_.finding(*index);
    return std::string(finding.rule->name) + "\n" + printable(finding.message);
  }
  const TimelineLayout parts = rows();
  if (!parts.marks.holds(point.y())) return {};
  const auto* mark = document_.marks().nearest(view_.time_at(point.x() - parts.gutter),
                                               view_.duration_of(parts.gutter));
  return mark != nullptr ? describe(document_.mark(mark->item)) : std::string();
}

void TimelineView::select_at(QPointF point) {
  if (const auto number = frame_at(point)) {
    selection_.select_frame(*number);
  } else if (const auto index = finding_at(point)) {
    selection_.select_finding(*index);
  } else {
    selection_.clear();
  }
}

bool TimelineView::event(QEvent* event) {
  if (event->type() != QEvent::ToolTip) return QWidget::event(event);
  const auto* help = static_cast<QHelpEvent*>(event);
  QToolTip::showText(help->globalPos(), plain_tooltip(tooltip_at(help->pos())), this);
  return true;
}

void TimelineView::paintEvent(QPaintEvent* /*event*/) {
  const Theme theme(palette(), font());
  QPainter painter(this);
  painter.fillRect(rect(), theme.panel);
  if (document_.opening() == nullptr) {
    painter.setPen(theme.faint_text);
    painter.drawText(rect(), Qt::AlignCenter, "Open a capture with File > Open (Ctrl+O).");
    return;
  }

  const TimelineLayout parts = rows();
  const Scene scene{document_, selection_, view_, parts, theme};
  painter.translate(parts.gutter, 0);
  paint_axis(painter, scene);
  painter.setClipRect(0, 0, view_.width(), height());
  paint_gaps(painter, scene);
  paint_marks(painter, scene);
  for (const Lane& lane : parts.lanes) paint_lane(painter, scene, lane);
  paint_markers(painter, scene);
}

void TimelineView::resizeEvent(QResizeEvent* /*event*/) {
  view_.set_width(width() - rows().gutter);
}

void TimelineView::wheelEvent(QWheelEvent* event) {
  const QPointF notches = QPointF(event->angleDelta()) / wheel_notch;
  if (std::abs(notches.x()) > std::abs(notches.y())) {
    view_.pan(-notches.x() * pan_step * view_.width());
  } else if (event->modifiers().testFlag(Qt::ShiftModifier)) {
    view_.pan(-notches.y() * pan_step * view_.width());
  } else {
    view_.zoom(std::pow(zoom_per_notch, notches.y()),
               std::max(0.0, event->position().x() - rows().gutter));
  }
  navigate();
}

void TimelineView::mousePressEvent(QMouseEvent* event) {
  if (event->button() != Qt::RightButton) drag_ = Drag{event->position().x()};
}

void TimelineView::mouseMoveEvent(QMouseEvent* event) {
  if (!drag_) return;
  const double distance = event->position().x() - drag_->last_x;
  if (!drag_->moving && std::abs(distance) < QApplication::startDragDistance()) return;
  drag_ = Drag{event->position().x(), true};
  setCursor(Qt::ClosedHandCursor);
  view_.pan(-distance);
  navigate();
}

void TimelineView::mouseReleaseEvent(QMouseEvent* event) {
  if (drag_ && !drag_->moving && event->button() == Qt::LeftButton) select_at(event->position());
  drag_.reset();
  unsetCursor();
}

void TimelineView::mouseDoubleClickEvent(QMouseEvent* event) {
  if (event->button() != Qt::LeftButton) return;
  select_at(event->position());
  if (!selection_.empty()) show_selection();
}

void TimelineView::keyPressEvent(QKeyEvent* event) {
  const auto pan = [this](double share) {
    view_.pan(share * view_.width());
    navigate();
  };
  const auto go_to = [this](Time time) {
    view_.centre_on(time);
    navigate();
  };
  switch (event->key()) {
    case Qt::Key_Left: return pan(-pan_step);
    case Qt::Key_Right: return pan(pan_step);
    case Qt::Key_PageUp: return pan(pan_step - 1);
    case Qt::Key_PageDown: return pan(1 - pan_step);
    case Qt::Key_Home: return go_to(0ns);
    case Qt::Key_End: return go_to(document_.end());
    case Qt::Key_Up: return selection_.step_frame(-1);
    case Qt::Key_Down: return selection_.step_frame(1);
    case Qt::Key_Plus:
    case Qt::Key_Equal: return zoom(2);
    case Qt::Key_Minus: return zoom(0.5);
    default: QWidget::keyPressEvent(event);
  }
}

}  // namespace linetap::gui
