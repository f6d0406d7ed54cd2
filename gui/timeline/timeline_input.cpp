// What the pointer and the keys do to a TimelineView.

#include <QApplication>
#include <QKeyEvent>
#include <QMenu>
#include <QToolTip>

#include "gui/plain_text.hpp"
#include "gui/timeline/focus.hpp"
#include "gui/timeline/timeline_view.hpp"

namespace linetap::gui {
namespace {

constexpr double wheel_notch = QWheelEvent::DefaultDeltasPerStep;
constexpr double zoom_per_notch = 1.4;
/// As a share of the width, for a key or a notch of the wheel.
constexpr double pan_step = 0.1;
constexpr double cursor_grip = 4;

}  // namespace

Picker TimelineView::pick(QPointF point) const {
  return {document_, workspace_.notes(), view_, rows(), point};
}

std::optional<std::size_t> TimelineView::cursor_near(double x) const {
  for (const std::size_t which : {1U, 0U}) {
    const auto& cursor = overlay_.cursors[which];
    if (cursor && std::abs(view_.x_of(*cursor) + rows().gutter - x) <= cursor_grip) return which;
  }
  return std::nullopt;
}

void TimelineView::select_at(QPointF point) {
  const Picker picker = pick(point);
  if (const auto hit = picker.frame()) {
    selection_.select_frame(hit->frame, hit->characters);
  } else if (const auto index = picker.finding()) {
    selection_.select_finding(*index);
  } else {
    selection_.clear();
  }
}

bool TimelineView::event(QEvent* event) {
  if (event->type() != QEvent::ToolTip) return QWidget::event(event);
  const auto* help = static_cast<QHelpEvent*>(event);
  QToolTip::showText(help->globalPos(), plain_tooltip(pick(help->pos()).tooltip()), this);
  return true;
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
  if (event->button() == Qt::RightButton) return;
  const QPointF point = event->position();
  drag_ = Drag{point.x(), cursor_near(point.x())};
  const bool measures =
      rows().axis.holds(point.y()) || event->modifiers().testFlag(Qt::ShiftModifier);
  if (measures && !drag_->cursor) {
    overlay_.cursors = {pick(point).snapped_time(), std::nullopt};
    drag_->cursor = 1;
    update();
  }
}

void TimelineView::mouseMoveEvent(QMouseEvent* event) {
  if (!drag_) return;
  const double distance = event->position().x() - drag_->last_x;
  if (!drag_->moving && std::abs(distance) < QApplication::startDragDistance()) return;
  drag_ = Drag{event->position().x(), drag_->cursor, true};
  setCursor(drag_->cursor ? Qt::SplitHCursor : Qt::ClosedHandCursor);
  if (drag_->cursor) {
    overlay_.cursors[*drag_->cursor] = pick(event->position()).snapped_time();
  } else {
    view_.pan(-distance);
  }
  navigate();
}

void TimelineView::mouseReleaseEvent(QMouseEvent* event) {
  if (drag_ && !drag_->moving && !drag_->cursor && event->button() == Qt::LeftButton) {
    select_at(event->position());
  }
  drag_.reset();
  unsetCursor();
}

void TimelineView::mouseDoubleClickEvent(QMouseEvent* event) {
  if (event->button() != Qt::LeftButton) return;
  if (const auto noted = pick(event->position()).note()) return edit_note(*noted);
  select_at(event->position());
  if (!selection_.empty()) show_selection();
}

void TimelineView::contextMenuEvent(QContextMenuEvent* event) {
  const Picker picker = pick(event->pos());
  const Time time = picker.snapped_time();
  const auto noted = picker.note();
  auto* menu = new QMenu(this);
  menu->setAttribute(Qt::WA_DeleteOnClose);
  for (const std::size_t which : {0U, 1U}) {
    menu->addAction(which == 0 ? "Put Cursor &A Here" : "Put Cursor &B Here", this,
                    [this, which, time] {
                      overlay_.cursors[which] = time;
                      update();
                    });
  }
  menu->addAction("&Remove Cursors", this, [this] { set_cursors({}); });
  menu->addAction(noted ? "Edit &Note..." : "Add a &Note Here...", this,
                  [this, at = noted.value_or(time)] { edit_note(at); });
  menu->popup(event->globalPos());
}

void TimelineView::keyPressEvent(QKeyEvent* event) {
  const auto pan = [this](double share) {
    view_.pan(share * view_.width());
    navigate();
  };
  const auto put_cursor = [this](std::size_t which) {
    if (const auto range = selected_range(document_, selection_)) {
      overlay_.cursors[which] = which == 0 ? range->from : range->to;
    }
    update();
  };
  switch (event->key()) {
    case Qt::Key_Left: return pan(-pan_step);
    case Qt::Key_Right: return pan(pan_step);
    case Qt::Key_PageUp: return pan(pan_step - 1);
    case Qt::Key_PageDown: return pan(1 - pan_step);
    case Qt::Key_Home: return go_to(0ns);
    case Qt::Key_End: return workspace_.capturing() ? follow(true) : go_to(document_.end());
    case Qt::Key_Up: return selection_.step_frame(-1);
    case Qt::Key_Down: return selection_.step_frame(1);
    case Qt::Key_Plus:
    case Qt::Key_Equal: return zoom(2);
    case Qt::Key_Minus: return zoom(0.5);
    case Qt::Key_A: return put_cursor(0);
    case Qt::Key_B: return put_cursor(1);
    case Qt::Key_Escape: return set_cursors({});
    default: QWidget::keyPressEvent(event);
  }
}

}  // namespace linetap::gui
