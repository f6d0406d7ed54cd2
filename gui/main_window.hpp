#pragma once

#include <QMainWindow>
#include <QTimer>

#include "gui/document/loader.hpp"
#include "gui/document/selection.hpp"

namespace linetap::gui {

class FindingDetails;
class ListView;
class LoadStatus;
class NoticeBar;
class TimelineView;

/// Owns the document and the selection, feeds the one from a loader, and lays out the panes.
class MainWindow final : public QMainWindow {
 public:
  /// The overrides are for the first file that is opened, and for reloading that.
  explicit MainWindow(Overrides overrides = {});
  ~MainWindow() override;

  /// These return at once; the panes fill as loading goes on.
  void open_file(const std::string& path);
  void load(LoadRequest request);
  bool loading() const { return loader_ != nullptr; }
  void stop_loading();
  /// Handles events until loading has ended and the panes are laid out.
  void wait_until_loaded();

  const Document& document() const { return document_; }
  Selection& selection() { return selection_; }
  TimelineView& timeline() { return *timeline_; }

 private:
  void add_panes();
  void add_menus();
  void choose_file();
  void collect_batches();
  void refresh_panes();
  void finish_loading();

  Document document_;
  Selection selection_{document_};
  Overrides overrides_;
  std::string path_;  ///< Of the file that was opened last.
  std::optional<LoadRequest> request_;
  std::unique_ptr<Loader> loader_;
  QTimer collector_;

  NoticeBar* notices_ = nullptr;
  TimelineView* timeline_ = nullptr;
  ListView* frames_ = nullptr;
  ListView* findings_ = nullptr;
  FindingDetails* details_ = nullptr;
  LoadStatus* status_ = nullptr;
  QAction* reload_ = nullptr;
  QAction* stop_ = nullptr;
};

}  // namespace linetap::gui
