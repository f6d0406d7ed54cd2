#pragma once

#include <QWidget>

#include "gui/document/selection.hpp"
#include "gui/timeline/layout.hpp"
#include "gui/timeline/viewport.hpp"

namespace linetap::gui {

/// The timeline's widget: it turns input into changes of the viewport and the selection, and
/// leaves the drawing to the painters.
class TimelineView final : public QWidget {
 public:
  TimelineView(const Document& document, Selection& selection, QWidget* parent);

  /// Call these after the document was replaced, and after it grew.
  void reset();
  void grow();

  const Viewport& viewport() const { return view_; }
  TimelineLayout rows() const;
  /// Whether the user has panned or zoomed since reset().
  bool navigated() const { return navigated_; }

  /// About the selection if that is in view, or else the middle.
  void zoom(double factor);
  void show_all();
  /// Zooms to the selection and its surroundings, or to the first frames.
  void show_selection();

  QSize sizeHint() const override;
  QSize minimumSizeHint() const override;

 protected:
  bool event(QEvent* event) override;
  void paintEvent(QPaintEvent* event) override;
  void resizeEvent(QResizeEvent* event) override;
  void wheelEvent(QWheelEvent* event) override;
  void mousePressEvent(QMouseEvent* event) override;
  void mouseMoveEvent(QMouseEvent* event) override;
  void mouseReleaseEvent(QMouseEvent* event) override;
  void mouseDoubleClickEvent(QMouseEvent* event) override;
  void keyPressEvent(QKeyEvent* event) override;

 private:
  struct Drag {
    double last_x = 0;
    bool moving = false;  ///< It has gone too far to be a click.
  };

  std::optional<FrameNumber> frame_at(QPointF point) const;
  std::optional<FindingIndex> finding_at(QPointF point) const;
  std::string tooltip_at(QPointF point) const;
  void select_at(QPointF point);
  void reveal_selection();
  void navigate();

  const Document& document_;
  Selection& selection_;
  Viewport view_;
  std::optional<Drag> drag_;
  bool navigated_ = false;
};

}  // namespace linetap::gui
