#include "gui/panes/notice_bar.hpp"

#include <QBoxLayout>
#include <QLabel>
#include <QPainter>
#include <QPushButton>

#include "gui/plain_text.hpp"
#include "gui/theme.hpp"

namespace linetap::gui {

NoticeBar::NoticeBar(Workspace& workspace, QWidget* parent)
    : QWidget(parent), label_(plain_label(this)) {
  workspace.watch(Workspace::Change::notices,
                  [this, &workspace] { show_notices(workspace.notices()); });
  label_->setObjectName("notice");
  label_->setWordWrap(true);
  // A long path cannot be wrapped, and must not widen the window.
  label_->setMinimumWidth(1);
  auto* dismiss = new QPushButton("Dismiss", this);
  connect(dismiss, &QPushButton::clicked, this, &QWidget::hide);

  auto* row = new QHBoxLayout(this);
  row->setContentsMargins(marker_size + 20, 6, 8, 7);
  row->addWidget(label_, 1);
  row->addWidget(dismiss);
  hide();
}

void NoticeBar::show_notices(const std::vector<Notice>& notices) {
  constexpr std::size_t most = 5;
  std::string text;
  for (std::size_t i = 0; i < notices.size(); ++i) {
    // The last one sums up, so it is kept.
    if (i < most - 1 || i + 1 == notices.size()) {
      text += notices[i].text + "\n";
    } else if (i == most - 1) {
      text += "(" + counted(notices.size() - most, "more notice") + ", which linetap info lists)\n";
    }
  }
  label_->setText(to_qt(trim(text)));
  if (!notices.empty()) severity_ = notices.front().severity;
  setVisible(!notices.empty());
  update();
}

void NoticeBar::paintEvent(QPaintEvent* /*event*/) {
  const Theme theme(palette(), font());
  const QColor colour = theme.colour_of(severity_);
  QPainter painter(this);
  painter.fillRect(rect(), theme.tint(colour, 0.14F));
  painter.fillRect(0, height() - 1, width(), 1, theme.tint(colour, 0.5F));
  paint_marker(painter, theme, severity_, QPointF(10 + marker_size / 2.0, height() / 2.0));
}

}  // namespace linetap::gui
