#include "gui/panes/findings_pane.hpp"

#include <QShortcut>
#include <QSplitter>

#include "gui/panes/finding_details.hpp"
#include "gui/panes/finding_model.hpp"
#include "gui/panes/list_view.hpp"

namespace linetap::gui {

QWidget* make_findings_pane(Workspace& workspace, TimelineView& timeline) {
  auto* pane = new QSplitter(Qt::Vertical);
  auto owned = std::make_unique<FindingModel>(workspace.document());
  FindingModel* model = owned.get();
  auto* list = new ListView(std::move(owned), workspace.selection(), pane);
  list->setObjectName("findings");
  list->setAccessibleName("Findings");
  auto* details = new FindingDetails(workspace.document(), workspace.selection(), pane);
  details->setObjectName("explanation");
  pane->setSizes({550, 450});

  for (const auto change : {Workspace::Change::replaced, Workspace::Change::grown}) {
    workspace.watch(change, [=] { list->change_rows([=] { model->regroup(); }); });
  }
  workspace.watch(Workspace::Change::loaded, [=] { details->refresh(); });

  const auto toggle = [=](const QModelIndex& index) {
    if (index.isValid())
      list->change_rows([&] { model->toggle(static_cast<std::size_t>(index.row())); });
  };
  QObject::connect(list, &ListView::clicked, pane, toggle);
  new QShortcut(
      Qt::Key_Space, list, list, [=] { toggle(list->currentIndex()); }, Qt::WidgetShortcut);
  QObject::connect(list, &ListView::activated, pane, [&] {
    if (!workspace.selection().empty()) timeline.show_selection();
  });
  return pane;
}

}  // namespace linetap::gui
