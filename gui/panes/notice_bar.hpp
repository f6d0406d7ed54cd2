#pragma once

#include <QWidget>

#include "gui/workspace.hpp"

class QLabel;

namespace linetap::gui {

/// A strip that explains errors and damage without blocking the window.
class NoticeBar final : public QWidget {
 public:
  NoticeBar(Workspace& workspace, QWidget* parent);

 protected:
  void paintEvent(QPaintEvent* event) override;

 private:
  /// The first notice sets the colour. With none, the bar hides.
  void show_notices(const std::vector<Notice>& notices);

  QLabel* label_;
  Severity severity_ = Severity::info;
};

}  // namespace linetap::gui
