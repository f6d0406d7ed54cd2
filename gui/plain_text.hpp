#pragma once

#include <QString>
#include <string_view>

class QLabel;
class QWidget;

// Qt takes text that looks like HTML for HTML, and captured text can look like anything.
namespace linetap::gui {

inline QString to_qt(std::string_view text) {
  return QString::fromUtf8(text.data(), std::ssize(text));
}

/// File names are bytes, in the locale's encoding.
std::string to_path(const QString& text);
QString from_path(const std::string& path);

/// A label that never interprets its text, which can be selected and copied.
QLabel* plain_label(QWidget* parent);

/// A tooltip that shows exactly this text.
QString plain_tooltip(std::string_view text);

}  // namespace linetap::gui
