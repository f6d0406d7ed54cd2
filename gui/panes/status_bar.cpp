#include "gui/panes/status_bar.hpp"

#include <QLabel>
#include <QProgressBar>
#include <QToolButton>

#include "gui/document/wording.hpp"
#include "gui/plain_text.hpp"

namespace linetap::gui {

StatusBar::StatusBar(Workspace& workspace, QWidget* parent)
    : QStatusBar(parent),
      workspace_(workspace),
      line_(plain_label(this)),
      totals_(plain_label(this)),
      progress_(new QProgressBar(this)),
      stop_(new QToolButton(this)) {
  setSizeGripEnabled(false);
  setContentsMargins(6, 0, 6, 0);
  line_->setObjectName("line");
  line_->setMinimumWidth(1);
  totals_->setObjectName("totals");
  progress_->setMaximumWidth(180);
  stop_->setText("Stop");
  connect(stop_, &QToolButton::clicked, this, [this] {
    // Stopping a search must not end the capture that it searches.
    if (workspace_.tasks().status()) return workspace_.tasks().stop_all();
    workspace_.stop();
  });
  addWidget(line_, 1);
  addPermanentWidget(totals_);
  addPermanentWidget(progress_);
  addPermanentWidget(stop_);
  using enum Workspace::Change;
  for (const auto change : {replaced, grown, tasks}) workspace.watch(change, [this] { refresh(); });
  refresh();
}

void StatusBar::refresh() {
  const Document& document = workspace_.document();
  line_->setText(to_qt(describe_line(document)));
  totals_->setText(
      to_qt((workspace_.capturing() ? "● Capturing  ·  " : "") + describe_totals(document)));

  const auto task = workspace_.tasks().status();
  const std::optional<double> share = task ? task->share : document.progress();
  const bool working = task || (workspace_.loading() && !workspace_.capturing());
  // A range of nothing makes the bar say "busy".
  progress_->setRange(0, share || !working ? 100 : 0);
  progress_->setValue(static_cast<int>(100 * share.value_or(0)));
  progress_->setFormat(to_qt(task ? task->title : "Loading") + " %p%");
  progress_->setVisible(working);
  stop_->setVisible(working);
}

}  // namespace linetap::gui
