#pragma once

#include <QTableView>

#include "gui/panes/list_model.hpp"

namespace linetap::gui {

/// A table whose selected row is tied, both ways, to the Selection.
class ListView final : public QTableView {
 public:
  /// Each row has room for `lines` lines of text.
  ListView(std::unique_ptr<ListModel> model, Selection& selection, int lines, QWidget* parent);

  ListModel& list() { return *list_; }

 protected:
  void changeEvent(QEvent* event) override;
  void selectionChanged(const QItemSelection& selected, const QItemSelection& deselected) override;

 private:
  void follow_selection();

  ListModel* list_;
  Selection& selection_;
  /// Set while one side updates the other, so that the change does not echo back.
  bool syncing_ = false;
};

}  // namespace linetap::gui
