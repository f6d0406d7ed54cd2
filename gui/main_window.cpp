#include "gui/main_window.hpp"

#include <QApplication>
#include <QBoxLayout>
#include <QDockWidget>
#include <QDropEvent>
#include <QMessageBox>
#include <QMimeData>
#include <QStackedWidget>
#include <QToolBar>
#include <algorithm>

#include "gui/document/wording.hpp"
#include "gui/panes/bytes_view.hpp"
#include "gui/panes/device_pane.hpp"
#include "gui/panes/field_tree.hpp"
#include "gui/panes/findings_pane.hpp"
#include "gui/panes/frames_pane.hpp"
#include "gui/panes/notice_bar.hpp"
#include "gui/panes/replay_bar.hpp"
#include "gui/panes/stations_pane.hpp"
#include "gui/panes/status_bar.hpp"
#include "gui/panes/welcome.hpp"
#include "gui/plain_text.hpp"
#include "gui/timeline/overview.hpp"

namespace linetap::gui {
namespace {

constexpr QSize first_size{1280, 800};

QWidget* stacked(std::initializer_list<QWidget*> parts, const QWidget* stretching) {
  auto* stack = new QWidget;
  auto* column = new QVBoxLayout(stack);
  column->setContentsMargins({});
  column->setSpacing(0);
  for (QWidget* part : parts) column->addWidget(part, part == stretching ? 1 : 0);
  return stack;
}

QString dropped_file(const QDropEvent& event) {
  const QList<QUrl> urls = event.mimeData()->urls();
  return urls.size() == 1 ? urls.front().toLocalFile() : QString();
}

}  // namespace

MainWindow::MainWindow(Preferences preferences, PortLister list_ports)
    : preferences_(std::move(preferences)), list_ports_(std::move(list_ports)) {
  setWindowTitle("linetap");
  setContextMenuPolicy(Qt::NoContextMenu);
  setAcceptDrops(true);
  if (!restoreGeometry(preferences_.value("geometry").toByteArray())) resize(first_size);
  if (preferences_.appearance() != Appearance::system) apply_appearance(preferences_.appearance());
  add_panes();
  tools_ = addToolBar("Tools");
  tools_->setObjectName("tools");
  tools_->setMovable(false);
  add_file_menu();
  add_line_menu();
  add_view_menu();
  add_go_menu();
  pages_->setCurrentIndex(pages_->addWidget(make_welcome(
      first_steps_, [this](const QString& path) { workspace_.open_file(to_path(path)); })));

  using enum Workspace::Change;
  workspace_.watch(replaced, [this] {
    setWindowTitle(to_qt(workspace_.name() + " — linetap"));
    leave_welcome();
  });
  workspace_.watch(loaded, [this] { on_loaded(); });
  for (const auto change : {replaced, grown, notices})
    workspace_.watch(change, [this] { enable_actions(); });
  workspace_.selection().watch([this] { enable_actions(); });
  enable_actions();
}

MainWindow::~MainWindow() {
  // The panes and dialogs refer to the workspace, which goes before QWidget would get round to
  // them.
  qDeleteAll(findChildren<QDialog*>(Qt::FindDirectChildrenOnly));
  qDeleteAll(findChildren<QDockWidget*>());
  delete takeCentralWidget();
}

QDockWidget* MainWindow::add_dock(const QString& title, QWidget* pane) {
  auto* dock = new QDockWidget(title, this);
  dock->setObjectName(title);
  dock->setWidget(pane);
  dock->setFeatures(QDockWidget::DockWidgetMovable | QDockWidget::DockWidgetClosable);
  // Its tab names it, and the room is better spent.
  dock->setTitleBarWidget(new QWidget);
  dock->hide();
  return dock;
}

void MainWindow::add_panes() {
  const Document& document = workspace_.document();
  timeline_ = new TimelineView(workspace_, this);
  replay_ = new ReplayBar(workspace_, *timeline_, this);
  pages_ = new QStackedWidget;
  pages_->addWidget(stacked({timeline_, new Overview(workspace_, *timeline_, this)}, timeline_));
  setCentralWidget(stacked({new NoticeBar(workspace_, this), replay_, pages_}, pages_));
  setStatusBar(new StatusBar(workspace_, this));

  frames_ = new FramesPane(workspace_, *timeline_);
  frames_dock_ = add_dock("Frames", frames_);
  auto* details = new QSplitter;
  new FieldTree(document, workspace_.selection(), details);
  new BytesView(document, workspace_.selection(), details);
  details->setSizes({490, 510});
  auto* device = new DevicePane(workspace_);
  docks_ = {add_dock("Findings", make_findings_pane(workspace_, *timeline_)),
            add_dock("Details", details), add_dock("Device", device),
            add_dock("Stations", new StationsPane(workspace_))};
  connect(docks_[index_of(Pane::device)], &QDockWidget::visibilityChanged, device,
          [device](bool visible) { device->set_in_view(visible); });
  setDockNestingEnabled(true);
  setTabPosition(Qt::AllDockWidgetAreas, QTabWidget::North);
}

void MainWindow::reset_layout() {
  addDockWidget(Qt::BottomDockWidgetArea, frames_dock_);
  addDockWidget(Qt::BottomDockWidgetArea, docks_[0]);
  frames_dock_->show();
  for (QDockWidget* dock : docks_) {
    if (dock != docks_[0]) tabifyDockWidget(docks_[0], dock);
    dock->show();
  }
  docks_[0]->raise();
  resizeDocks({frames_dock_, docks_[0]}, {width() * 47 / 100, width() * 53 / 100}, Qt::Horizontal);
  resizeDocks({frames_dock_}, {height() * 49 / 100}, Qt::Vertical);
}

void MainWindow::leave_welcome() {
  if (pages_->currentIndex() == 0) return;
  QWidget* welcome = pages_->currentWidget();
  pages_->removeWidget(welcome);
  welcome->deleteLater();
  reset_layout();
  restoreState(preferences_.value("layout").toByteArray());

  timeline_->setFocus();
}

void MainWindow::on_loaded() {
  if (workspace_.has_file() && workspace_.document().opening() != nullptr)
    preferences_.add_recent_file(from_path(workspace_.path()));
}

void MainWindow::show_pane(Pane pane) {
  docks_[index_of(pane)]->show();
  docks_[index_of(pane)]->raise();
}

void MainWindow::wait_until_idle() {
  do {
    while (workspace_.loading() || workspace_.tasks().busy())
      QCoreApplication::processEvents(QEventLoop::WaitForMoreEvents);
    QCoreApplication::processEvents();
  } while (workspace_.loading() || workspace_.tasks().busy());
}

bool MainWindow::may_leave() {
  if (!workspace_.capturing() && !replay_->running()) return true;
  const QString question =
      workspace_.capturing() ? "Stop the capture? What it has heard is saved." : "Stop the replay?";
  return QMessageBox::question(this, "linetap", question, QMessageBox::Yes | QMessageBox::No,
                               QMessageBox::No) == QMessageBox::Yes;
}

void MainWindow::closeEvent(QCloseEvent* event) {
  if (!may_leave()) return event->ignore();
  replay_->stop();
  if (workspace_.capturing()) {
    // The program's exit status then tells whether the log was written whole.
    workspace_.stop();
    wait_until_idle();
  }
  preferences_.set("geometry", saveGeometry());
  if (pages_->currentIndex() == 0) preferences_.set("layout", saveState());
}

void MainWindow::dragEnterEvent(QDragEnterEvent* event) {
  if (!dropped_file(*event).isEmpty()) event->acceptProposedAction();
}

void MainWindow::dropEvent(QDropEvent* event) {
  event->acceptProposedAction();
  // Later, so that a question does not hold up the program that the file came from.
  QMetaObject::invokeMethod(
      this, [this, path = dropped_file(*event)] { open_chosen(path); }, Qt::QueuedConnection);
}

}  // namespace linetap::gui
