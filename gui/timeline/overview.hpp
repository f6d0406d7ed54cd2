#pragma once

#include <QPixmap>
#include <QWidget>

#include "gui/timeline/timeline_view.hpp"

namespace linetap::gui {

/// The whole capture in a strip, with a frame round the part that the timeline shows.
class Overview final : public QWidget {
 public:
  Overview(Workspace& workspace, TimelineView& timeline, QWidget* parent);

 protected:
  void changeEvent(QEvent* event) override;
  void paintEvent(QPaintEvent* event) override;
  void mousePressEvent(QMouseEvent* event) override;
  void mouseMoveEvent(QMouseEvent* event) override;

 private:
  Viewport whole() const;
  void draw_traffic();

  const Document& document_;
  TimelineView& timeline_;
  QPixmap traffic_;  ///< Null when it is out of date.
};

}  // namespace linetap::gui
