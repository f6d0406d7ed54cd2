#pragma once

#include <QSettings>
#include <QStringList>
#include <memory>

#include "gui/theme.hpp"

namespace linetap::gui {

/// What the window remembers from one run to the next.
class Preferences {
 public:
  /// With no file, nothing is read or kept.
  explicit Preferences(const QString& file = {});
  static QString usual_file();

  QVariant value(const QString& key) const { return values_.value(key); }
  void set(const QString& key, const QVariant& value);

  Appearance appearance() const;
  void set_appearance(Appearance appearance);
  /// The latest first.
  QStringList recent_files() const { return value("recent").toStringList(); }
  void add_recent_file(const QString& path);

 private:
  std::unique_ptr<QSettings> file_;
  QVariantMap values_;
};

}  // namespace linetap::gui
