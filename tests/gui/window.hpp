#pragma once

#include <QtTest/qtestkeyboard.h>
#include <QtTest/qtestmouse.h>

#include <QApplication>
#include <QLabel>
#include <QTableView>
#include <array>

#include "gui/main_window.hpp"
#include "gui/plain_text.hpp"
#include "gui/timeline/timeline_view.hpp"
#include "tests/gui/captures.hpp"
#include "tests/support/checks.hpp"

namespace linetap::test {

/// Offscreen, unless LINETAP_TEST_PLATFORM names another of Qt's platforms.
struct Application {
  Scratch scratch;
  // The file dialog saves its state, which must not land among the user's own settings.
  bool isolated = qputenv("XDG_CONFIG_HOME", scratch.path().c_str());
  bool placed = qputenv("QT_QPA_PLATFORM",
                        qEnvironmentVariable("LINETAP_TEST_PLATFORM", "offscreen").toUtf8());
  std::string name = "test_gui";
  std::array<char*, 2> words{name.data(), nullptr};
  int count = 1;
  QApplication application{count, words.data()};
};

/// The real window, and ways to work it as a user does. The only port that it lists is made up.
struct Window : Application {
  gui::MainWindow window;
  gui::Workspace& workspace = window.workspace();
  gui::Selection& selection = workspace.selection();
  gui::TimelineView& timeline = window.timeline();
  const gui::Viewport& view = timeline.viewport();
  QTableView& frames = find<QTableView>("frames");
  QTableView& findings = find<QTableView>("findings");

  Window();

  template <typename Widget>
  Widget& find(const QString& object = {}) {
    QCoreApplication::sendPostedEvents(nullptr, QEvent::DeferredDelete);
    auto* widget = window.findChild<Widget*>(object);
    BOOST_REQUIRE_MESSAGE(widget != nullptr, "there is no " << object.toStdString());
    return *widget;
  }
  std::string label(const QString& object) { return find<QLabel>(object).text().toStdString(); }

  void open(const std::string& path);
  void open_text(const std::string& text) { open(scratch.write("typed.trace", text)); }
  void open_sample(const std::string& sample) { open(source_path("samples/" + sample + ".trace")); }
  /// A menu's item.
  void choose(const QString& item);
  /// Replaces the text of a line or a choice, key by key.
  void type(const QString& object, const std::string& text);
  void pick(const QString& object, const QString& item);
  void tick(const QString& object);
  /// Presses the open dialog's main button.
  void confirm();
  /// Handles events until the condition holds.
  static bool comes(const std::function<bool()>& condition);

  QPoint point_at(Time time, double y) const {
    return QPointF(timeline.rows().gutter + view.x_of(time), y).toPoint();
  }
  QPoint in_lane(Side side, Time time) const {
    return point_at(time, timeline.rows().lanes.at(index_of(side)).frames.top + 4);
  }
  bool in_view(Time time) const { return time >= view.range().from && time <= view.range().to; }
  QColor colour_at(QPoint point) { return timeline.grab().toImage().pixelColor(point); }
  gui::Theme theme() const { return {timeline.palette(), timeline.font()}; }
  void drag(QPoint from, QPoint to);
  void turn_wheel(QPoint point, int notches);
};

/// -1 if there is none.
int selected_row(const QTableView& table);
std::string cell(const QAbstractItemView& table, int row, int column, int role = Qt::DisplayRole);
/// The first row with this text in this column.
int row_with(const QAbstractItemView& table, int column, std::string_view text);
void click_row(QAbstractItemView& table, int row, Qt::KeyboardModifiers keys = {});

}  // namespace linetap::test
