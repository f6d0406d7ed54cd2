#include "gui/plain_text.hpp"

#include <QFile>
#include <QLabel>

namespace linetap::gui {

std::string to_path(const QString& text) { return QFile::encodeName(text).toStdString(); }

QString from_path(const std::string& path) { return QFile::decodeName(path.c_str()); }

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
