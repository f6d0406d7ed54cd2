#pragma once

#include <QTableView>

#include "gui/panes/list_model.hpp"

namespace linetap::gui {

/// A table whose selected row is tied, both ways, to the Selection.
class ListView final : public QTableView {
 public:
  ListView(std::unique_ptr<ListModel> model, Selection& selection, QWidget* parent);

  /// Makes a change to the model's rows, and keeps the selection in step with them.
  void change_rows(const std::function<void()>& change = {});
  /// Scrolls to the selected row.
  void follow_selection();

 protected:
  void changeEvent(QEvent* event) override;
  void selectionChanged(const QItemSelection& selected, const QItemSelection& deselected) override;

 private:
  void mark_selection();

  ListModel* list_;
  Selection& selection_;
  /// Set while one side updates the other, so that the change does not echo back.
  bool syncing_ = false;
};

}  // namespace linetap::gui
