#pragma once

#include <QDialog>
#include <QFormLayout>
#include <functional>

class QLabel;

namespace linetap::gui {

/// A form that deletes itself once it is closed. An Error from its action is shown in it, and it
/// stays open, so nothing that was typed is lost.
class FormDialog : public QDialog {
 public:
  FormDialog(QWidget* parent, const QString& title, const QString& verb);
  void accept() final;

 protected:
  void showEvent(QShowEvent* event) override;
  virtual void act() = 0;
  QFormLayout& form() { return *form_; }
  /// A label across the form, which wraps.
  QLabel* add_remark(const QString& text = {});

 private:
  QFormLayout* form_;
  QLabel* error_;
};

}  // namespace linetap::gui
