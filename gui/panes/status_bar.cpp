#include "gui/panes/load_status.hpp"

#include <QLabel>
#include <QProgressBar>
#include <QToolButton>

#include "gui/document/wording.hpp"
#include "gui/plain_text.hpp"

namespace linetap::gui {

LoadStatus::LoadStatus(std::function<void()> stop, QWidget* parent)
    : QStatusBar(parent),
      line_(plain_label(this)),
      totals_(plain_label(this)),
      progress_(new QProgressBar(this)),
      stop_(new QToolButton(this)) {
  setSizeGripEnabled(false);
  setContentsMargins(6, 0, 6, 0);
  line_->setObjectName("line");
  line_->setMinimumWidth(1);
  totals_->setObjectName("totals");
  progress_->setMaximumWidth(160);
  stop_->setText("Stop");
  connect(stop_, &QToolButton::clicked, this, std::move(stop));
  addWidget(line_, 1);
  addPermanentWidget(totals_);
  addPermanentWidget(progress_);
  addPermanentWidget(stop_);
}

void LoadStatus::refresh(const Document& document, bool loading) {
  line_->setText(to_qt(describe_line(document)));
  totals_->setText(to_qt(describe_totals(document)));
  // A range of nothing makes the bar say "busy".
  progress_->setRange(0, document.progress() ? 100 : 0);
  progress_->setValue(static_cast<int>(100 * document.progress().value_or(0)));
  progress_->setVisible(loading);
  stop_->setVisible(loading);
}

}  // namespace linetap::gui
