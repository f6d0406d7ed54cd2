#pragma once

#include <QStatusBar>

#include "gui/workspace.hpp"

class QLabel;
class QProgressBar;
class QToolButton;

namespace linetap::gui {

/// What the line is, what it holds, and how far loading or other long work has come.
class StatusBar final : public QStatusBar {
 public:
  StatusBar(Workspace& workspace, QWidget* parent);

 private:
  void refresh();

  Workspace& workspace_;
  QLabel* line_;
  QLabel* totals_;
  QProgressBar* progress_;
  QToolButton* stop_;
};

}  // namespace linetap::gui
