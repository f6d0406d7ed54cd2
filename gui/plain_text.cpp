#include "gui/plain_text.hpp"

#include <QLabel>

namespace linetap::gui {

QLabel* plain_label(QWidget* parent) {
  auto* label = new QLabel(parent);
  label->setTextFormat(Qt::PlainText);
  label->setTextInteractionFlags(Qt::TextSelectableByMouse);
  return label;
}

QString plain_tooltip(std::string_view text) {
  if (text.empty()) return {};
  return "<p style='white-space:pre-wrap'>" + to_qt(text).toHtmlEscaped() + "</p>";
}

}  // namespace linetap::gui
