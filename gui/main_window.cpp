#include "gui/main_window.hpp"

#include <QBoxLayout>
#include <QCoreApplication>
#include <QDockWidget>
#include <QFileDialog>
#include <QMenuBar>
#include <QSplitter>
#include <QToolBar>
#include <filesystem>

#include "gui/panes/finding_details.hpp"
#include "gui/panes/finding_model.hpp"
#include "gui/panes/frame_model.hpp"
#include "gui/panes/list_view.hpp"
#include "gui/panes/load_status.hpp"
#include "gui/panes/notice_bar.hpp"
#include "gui/plain_text.hpp"
#include "gui/timeline/timeline_view.hpp"

namespace linetap::gui {
namespace {

constexpr QSize first_size{1280, 800};
constexpr auto collecting_interval = 15ms;
/// How long to index batches before the window gets to paint and take input again.
constexpr auto collecting_budget = 10ms;

QDockWidget* add_dock(QMainWindow& window, const QString& title, QWidget* pane) {
  auto* dock = new QDockWidget(title, &window);
  dock->setObjectName(title);
  dock->setFeatures(QDockWidget::DockWidgetMovable);
  dock->setWidget(pane);
  window.addDockWidget(Qt::BottomDockWidgetArea, dock);
  return dock;
}

}  // namespace

MainWindow::MainWindow(Overrides overrides) : overrides_(std::move(overrides)) {
  setWindowTitle("linetap");
  setContextMenuPolicy(Qt::NoContextMenu);
  resize(first_size);
  add_panes();
  add_menus();
  collector_.setInterval(collecting_interval);
  collector_.callOnTimeout(this, [this] { collect_batches(); });
  refresh_panes();
  timeline_->setFocus();
}

MainWindow::~MainWindow() {
  // The panes refer to the document, which goes before QWidget would get round to them.
  qDeleteAll(findChildren<QDockWidget*>());
  delete takeCentralWidget();
}

void MainWindow::add_panes() {
  auto* centre = new QWidget(this);
  notices_ = new NoticeBar(centre);
  timeline_ = new TimelineView(document_, selection_, centre);
  auto* column = new QVBoxLayout(centre);
  column->setContentsMargins({});
  column->setSpacing(0);
  column->addWidget(notices_);
  column->addWidget(timeline_, 1);
  setCentralWidget(centre);

  frames_ = new ListView(std::make_unique<FrameModel>(document_), selection_, 1, this);
  frames_->setObjectName("frames");
  auto* findings_pane = new QSplitter(Qt::Vertical, this);
  findings_ = new ListView(std::make_unique<FindingModel>(document_), selection_, 2, findings_pane);
  findings_->setObjectName("findings");
  details_ = new FindingDetails(document_, selection_, findings_pane);
  for (const ListView* list : {frames_, findings_}) {
    connect(list, &ListView::activated, this, [this] { timeline_->show_selection(); });
  }

  const QList<QDockWidget*> docks{add_dock(*this, "Frames", frames_),
                                  add_dock(*this, "Findings", findings_pane)};
  resizeDocks(docks, {width() * 54 / 100, width() * 46 / 100}, Qt::Horizontal);
  resizeDocks({docks.front()}, {height() * 52 / 100}, Qt::Vertical);

  status_ = new LoadStatus([this] { stop_loading(); }, this);
  setStatusBar(status_);
}

void MainWindow::add_menus() {
  QMenu* menu = nullptr;
  const auto add = [&](const QString& text, const QKeySequence& keys, std::function<void()> act) {
    QAction* action = menu->addAction(text);
    action->setShortcut(keys);
    action->setToolTip(action->iconText() + " (" + keys.toString(QKeySequence::NativeText) + ")");
    connect(action, &QAction::triggered, this, std::move(act));
    return action;
  };
  QToolBar* bar = addToolBar("Tools");
  bar->setObjectName("tools");
  bar->setMovable(false);

  menu = menuBar()->addMenu("&File");
  bar->addAction(add("&Open...", QKeySequence::Open, [this] { choose_file(); }));
  reload_ = add("&Reload", Qt::CTRL | Qt::Key_R, [this] { load(request_.value()); });
  stop_ = add("&Stop Loading", Qt::Key_Escape, [this] { stop_loading(); });
  menu->addSeparator();
  add("&Quit", Qt::CTRL | Qt::Key_Q, [this] { close(); });

  menu = menuBar()->addMenu("&View");
  add("Zoom &In", QKeySequence::ZoomIn, [this] { timeline_->zoom(2); });
  add("Zoom &Out", QKeySequence::ZoomOut, [this] { timeline_->zoom(0.5); });
  add("&Whole Capture", Qt::CTRL | Qt::Key_0, [this] { timeline_->show_all(); });
  add("Zoom to &Selection", Qt::CTRL | Qt::Key_E, [this] { timeline_->show_selection(); });
  bar->addSeparator();
  bar->addActions(menu->actions());

  menu = menuBar()->addMenu("&Go");
  add("&Previous Finding", Qt::SHIFT | Qt::Key_F8, [this] { selection_.step_finding(-1); });
  add("&Next Finding", Qt::Key_F8, [this] { selection_.step_finding(1); });
  bar->addSeparator();
  bar->addActions(menu->actions());
}

void MainWindow::choose_file() {
  const std::string folder = std::filesystem::path(path_).parent_path();
  auto* dialog = new QFileDialog(this, "Open a Capture", to_qt(folder));
  dialog->setNameFilters({"All files (*)", "Logs and traces (*.ltap *.trace)"});
  dialog->setFileMode(QFileDialog::ExistingFile);
  dialog->setAttribute(Qt::WA_DeleteOnClose);
  connect(dialog, &QFileDialog::fileSelected, this,
          [this](const QString& path) { open_file(QFile::encodeName(path).toStdString()); });
  dialog->open();
}

void MainWindow::open_file(const std::string& path) {
  path_ = path;
  load(file_request(path, std::exchange(overrides_, {})));
}

void MainWindow::load(LoadRequest request) {
  setWindowTitle(to_qt(request.name + " — linetap"));
  loader_ = std::make_unique<Loader>(request);
  request_ = std::move(request);
  selection_.clear();
  frames_->list().reset();
  findings_->list().reset();
  document_ = {};
  timeline_->reset();
  notices_->show_notices({});
  details_->refresh();
  refresh_panes();
  collector_.start();
}

void MainWindow::stop_loading() {
  if (loader_) loader_->cancel();
}

void MainWindow::wait_until_loaded() {
  while (loading()) QCoreApplication::processEvents(QEventLoop::WaitForMoreEvents);
  QCoreApplication::processEvents();
}

void MainWindow::collect_batches() {
  const auto deadline = std::chrono::steady_clock::now() + collecting_budget;
  const bool was_empty = document_.frame_count() == 0;
  SharedBatch batch = loader_->take();
  if (!batch) return;
  do {
    document_.append(std::move(batch));
  } while (std::chrono::steady_clock::now() < deadline && (batch = loader_->take()));

  if (document_.ending() != nullptr) return finish_loading();
  refresh_panes();
  if (was_empty) timeline_->show_selection();
}

void MainWindow::refresh_panes() {
  timeline_->grow();
  frames_->list().grow();
  findings_->list().grow();
  status_->refresh(document_, loading());
  stop_->setEnabled(loading());
  // Standard input cannot be read twice.
  reload_->setEnabled(request_ && path_ != "-");
}

void MainWindow::finish_loading() {
  collector_.stop();
  loader_.reset();
  notices_->show_notices(notices_of(document_));
  refresh_panes();
  details_->refresh();
  // Open on what matters most, unless the user has begun to look around.
  if (timeline_->navigated() || !selection_.empty()) return;
  if (const auto gravest = document_.gravest_finding()) selection_.select_finding(*gravest);
  timeline_->show_selection();
}

}  // namespace linetap::gui
