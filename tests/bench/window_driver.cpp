// Opens a capture in the real window, pans and zooms it at every scale, and prints the times as
// JSON for window.py.

#include <fmt/core.h>

#include <QApplication>
#include <QWheelEvent>
#include <algorithm>

#include "gui/main_window.hpp"
#include "gui/timeline/timeline_view.hpp"

namespace linetap::gui {
namespace {

using Stopwatch = std::chrono::steady_clock;

double milliseconds_since(Stopwatch::time_point start) {
  return std::chrono::duration<double, std::milli>(Stopwatch::now() - start).count();
}

struct FirstPaint final : QObject {
  const Workspace* workspace = nullptr;
  bool seen = false;

  bool eventFilter(QObject* /*watched*/, QEvent* event) override {
    seen = seen || (event->type() == QEvent::Paint && workspace->document().frame_count() > 0);
    return false;
  }
};

/// From a turn of the wheel until the whole window has been painted again.
double time_turn(TimelineView& timeline, QPoint turn) {
  const QPointF middle = timeline.rect().center();
  QWheelEvent event(middle, timeline.mapToGlobal(middle), {}, turn, Qt::NoButton, Qt::NoModifier,
                    Qt::NoScrollPhase, false);
  const auto start = Stopwatch::now();
  QApplication::sendEvent(&timeline, &event);
  QApplication::processEvents();
  return milliseconds_since(start);
}

/// The median of some pans and zooms at each scale, from the whole capture down to single bits.
std::string time_every_scale(TimelineView& timeline) {
  std::string medians;
  timeline.show_all();
  while (timeline.viewport().range().length() > 1ms) {
    std::vector<double> times;
    for (int round = 0; round < 5; ++round) {
      for (const QPoint turn : {QPoint(0, 30), QPoint(60, 0), QPoint(-60, 0), QPoint(0, -30)})
        times.push_back(time_turn(timeline, turn));
    }
    std::ranges::sort(times);
    medians +=
        fmt::format("{}[{},{}]", medians.empty() ? "" : ",",
                    to_seconds(timeline.viewport().range().length()), times[times.size() / 2]);
    time_turn(timeline, {0, 120});
  }
  return medians;
}

void measure(const std::string& path, Stopwatch::time_point start) {
  MainWindow window;
  FirstPaint paint;
  paint.workspace = &window.workspace();
  window.timeline().installEventFilter(&paint);
  window.show();
  window.workspace().open_file(path);
  while (!paint.seen && window.workspace().loading())
    QApplication::processEvents(QEventLoop::WaitForMoreEvents);
  const double first_paint = milliseconds_since(start);
  window.wait_until_idle();
  const double loaded = milliseconds_since(start);
  fmt::print(R"({{"frames":{},"first_paint":{},"loaded":{},"scales":[{}]}})",
             window.workspace().document().frame_count(), first_paint, loaded,
             time_every_scale(window.timeline()));
}

}  // namespace
}  // namespace linetap::gui

int main(int count, char** words) {
  const auto start = std::chrono::steady_clock::now();
  const QApplication application(count, words);
  if (count != 2) return 2;
  linetap::gui::measure(words[1], start);
}
