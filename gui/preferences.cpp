#include "gui/preferences.hpp"

#include <QFileInfo>
#include <QStandardPaths>

#include "gui/plain_text.hpp"

namespace linetap::gui {

Preferences::Preferences(const QString& file) {
  if (file.isEmpty()) return;
  file_ = std::make_unique<QSettings>(file, QSettings::IniFormat);
  for (const QString& key : file_->allKeys()) values_[key] = file_->value(key);
}

QString Preferences::usual_file() {
  return QStandardPaths::writableLocation(QStandardPaths::GenericConfigLocation) +
         "/linetap/window.ini";
}

void Preferences::set(const QString& key, const QVariant& value) {
  values_[key] = value;
  if (file_) file_->setValue(key, value);
}

Appearance Preferences::appearance() const {
  return parse_name<Appearance>(value("theme").toString().toStdString())
      .value_or(Appearance::system);
}

void Preferences::set_appearance(Appearance appearance) {
  set("theme", to_qt(name_of(appearance)));
}

void Preferences::add_recent_file(const QString& path) {
  constexpr int most = 10;
  QStringList files = recent_files();
  files.prepend(QFileInfo(path).absoluteFilePath());
  files.removeDuplicates();
  set("recent", files.mid(0, most));
}

}  // namespace linetap::gui
