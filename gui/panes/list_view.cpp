#include "gui/panes/list_view.hpp"

#include <QEvent>
#include <QHeaderView>
#include <QScopedValueRollback>
#include <QScrollBar>
#include <QStyledItemDelegate>

namespace linetap::gui {
namespace {

class CellDelegate final : public QStyledItemDelegate {
 public:
  using QStyledItemDelegate::QStyledItemDelegate;

 private:
  void initStyleOption(QStyleOptionViewItem* option, const QModelIndex& index) const override {
    QStyledItemDelegate::initStyleOption(option, index);
    if (option->displayAlignment.testFlag(Qt::AlignRight)) option->text += number_margin;
  }
};

}  // namespace

ListView::ListView(std::unique_ptr<ListModel> model, Selection& selection, QWidget* parent)
    : QTableView(parent), list_(model.release()), selection_(selection) {
  list_->setParent(this);
  list_->set_theme(Theme(palette(), font()), devicePixelRatioF());
  setModel(list_);
  setItemDelegate(new CellDelegate(this));
  setSelectionBehavior(SelectRows);
  setSelectionMode(SingleSelection);
  setHorizontalScrollMode(ScrollPerPixel);
  setAlternatingRowColors(true);
  setShowGrid(false);
  setTabKeyNavigation(false);
  setWordWrap(false);

  // With rows of one height, Qt never has to look at those that are out of view.
  verticalHeader()->hide();
  verticalHeader()->setSectionResizeMode(QHeaderView::Fixed);
  verticalHeader()->setMinimumSectionSize(1);
  verticalHeader()->setDefaultSectionSize(fontMetrics().height() + 6);
  horizontalHeader()->setStretchLastSection(true);
  horizontalHeader()->setHighlightSections(false);
  int section = 0;
  for (const ListColumn& column : list_->columns()) {
    setColumnWidth(section++, fontMetrics().horizontalAdvance(QString(column.characters, '0')) + 8);
  }
  selection_.watch([this] { follow_selection(); });
}

void ListView::changeEvent(QEvent* event) {
  if (event->type() == QEvent::PaletteChange || event->type() == QEvent::FontChange) {
    list_->set_theme(Theme(palette(), font()), devicePixelRatioF());
  }
  QTableView::changeEvent(event);
}

void ListView::selectionChanged(const QItemSelection& selected, const QItemSelection& deselected) {
  QTableView::selectionChanged(selected, deselected);
  if (syncing_) return;
  const QScopedValueRollback guard(syncing_, true);
  if (!selected.empty()) {
    list_->select(selected.front().top(), selection_);
  } else if (!selectionModel()->hasSelection()) {
    selection_.clear();
  }
}

void ListView::follow_selection() {
  if (syncing_) return;
  const QScopedValueRollback guard(syncing_, true);
  mark_selection();
  if (!selectionModel()->hasSelection()) return;
  const QRect place = visualRect(currentIndex());
  if (place.top() < 0 || place.bottom() > viewport()->height())
    scrollTo(currentIndex(), PositionAtCenter);
}

void ListView::mark_selection() {
  const auto row = list_->row_of(selection_);
  list_->resync();
  viewport()->update();
  if (!row) return clearSelection();
  setAutoScroll(false);
  selectionModel()->setCurrentIndex(
      list_->index(*row, 0), QItemSelectionModel::ClearAndSelect | QItemSelectionModel::Rows);
  setAutoScroll(true);
}

void ListView::change_rows(const std::function<void()>& change) {
  const QScopedValueRollback guard(syncing_, true);
  const int top = verticalScrollBar()->value();
  if (change) change();
  mark_selection();
  verticalScrollBar()->setValue(top);
}

}  // namespace linetap::gui
