#pragma once

#include <QSplitter>

#include "gui/document/search.hpp"
#include "gui/workspace.hpp"

class QTreeWidget;

namespace linetap::gui {

class Histogram;

/// Each station's figures, and a histogram of the response times of all or one.
class StationsPane final : public QSplitter {
 public:
  explicit StationsPane(Workspace& workspace);

 private:
  void refresh();
  void show_histogram();
  void follow_selection();
  void go_to_next(FrameTest test);

  Workspace& workspace_;
  Histogram* histogram_;
  QTreeWidget* table_;
  std::vector<std::string> addresses_;  ///< Of the rows after the first, which is for all.
  std::optional<std::string> chosen_;
  std::chrono::steady_clock::time_point rest_until_;
};

}  // namespace linetap::gui
