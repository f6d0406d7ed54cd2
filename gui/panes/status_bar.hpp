#pragma once

#include <QStatusBar>
#include <functional>

#include "gui/document/document.hpp"

class QLabel;
class QProgressBar;
class QToolButton;

namespace linetap::gui {

/// The status bar: what the line is, what it holds, and how far loading has come.
class LoadStatus final : public QStatusBar {
 public:
  LoadStatus(std::function<void()> stop, QWidget* parent);
  void refresh(const Document& document, bool loading);

 private:
  QLabel* line_;
  QLabel* totals_;
  QProgressBar* progress_;
  QToolButton* stop_;
};

}  // namespace linetap::gui
