#pragma once

#include <QCheckBox>
#include <QComboBox>
#include <QFormLayout>
#include <QLineEdit>

#include "formats/open.hpp"
#include "gui/timeline/timeline_view.hpp"

// The rows that several forms have. Each widget's object name is its label in lower case.

namespace linetap::gui {

QLineEdit* add_line(QFormLayout& form, const QString& label, const QString& hint = {});
QComboBox* add_choice(QFormLayout& form, const QString& label, const QStringList& choices);
/// A choice that can be typed over, and begins empty.
QComboBox* add_open_choice(QFormLayout& form, const QString& label, const QStringList& choices,
                           const QString& hint);
QCheckBox* add_switch(QFormLayout& form, const QString& name, const QString& text);

std::string text_of(const QComboBox* box);
std::string text_of(const QLineEdit* line);

class RateFields {
 public:
  /// `hint` says what leaving one empty means.
  RateFields(QFormLayout& form, const ReadOptions& given, const QString& hint);
  void set_enabled(bool enabled);
  void on_change(const std::function<void()>& watcher);
  /// Throws Error.
  void fill(ReadOptions& options) const;

 private:
  QComboBox* baud_;
  QComboBox* framing_;
};

class SaveField {
 public:
  SaveField(QFormLayout& form, const QString& label, const QString& filters,
            const QString& hint = {});
  void set_path(const QString& path) { path_->setText(path); }
  /// Throws Error if the file exists, unless the user has agreed to replace it. Never allows
  /// `in_use`.
  std::string path(const std::string& in_use = {}) const;
  bool overwrite() const { return replace_->isChecked(); }

 private:
  QLineEdit* path_;
  QCheckBox* replace_;
};

/// Offers the span between the cursors, the selected frame, what is in view, and the whole capture.
class SpanField {
 public:
  SpanField(QFormLayout& form, Workspace& workspace, const TimelineView& timeline);
  TimeRange span() const { return spans_[static_cast<std::size_t>(box_->currentIndex())]; }

 private:
  QComboBox* box_;
  std::vector<TimeRange> spans_;
};

}  // namespace linetap::gui
