#include <QtTest/qtestkeyboard.h>
#include <QtTest/qtestmouse.h>

#include <QAction>
#include <QApplication>
#include <QFileDialog>
#include <QLabel>
#include <QLineEdit>
#include <QTableView>
#include <QTextEdit>

#include "gui/main_window.hpp"
#include "gui/panes/finding_model.hpp"
#include "gui/panes/frame_model.hpp"
#include "gui/plain_text.hpp"
#include "gui/timeline/timeline_view.hpp"
#include "tests/gui/captures.hpp"
#include "tests/support/checks.hpp"

BOOST_AUTO_TEST_SUITE(window_suite)

using namespace linetap;
using namespace linetap::gui;

struct Application {
  test::Scratch scratch;
  // The file dialog saves its state, which must not land among the user's own settings.
  bool isolated = qputenv("XDG_CONFIG_HOME", scratch.path().c_str());
  bool offscreen = qputenv("QT_QPA_PLATFORM", "offscreen");
  std::string name = "test_gui";
  std::array<char*, 2> words{name.data(), nullptr};
  int count = 1;
  QApplication application{count, words.data()};
};

struct Window : Application {
  MainWindow window;
  TimelineView& timeline = window.timeline();
  const Viewport& view = timeline.viewport();
  QTableView& frames = *window.findChild<QTableView*>("frames");
  QTableView& findings = *window.findChild<QTableView*>("findings");
  QLabel& notice = *window.findChild<QLabel*>("notice");

  Window() { window.show(); }

  void open(const std::string& path) {
    window.open_file(path);
    window.wait_until_loaded();
  }
  void open_text(const std::string& text) { open(scratch.write("typed.trace", text)); }
  void choose(const QString& item) {
    const auto actions = window.findChildren<QAction*>();
    const auto action = std::ranges::find(actions, item, &QAction::iconText);
    BOOST_REQUIRE(action != actions.end());
    (*action)->trigger();
  }

  QPoint point_at(Time time, double y) const {
    return QPointF(timeline.rows().gutter + view.x_of(time), y).toPoint();
  }
  QPoint in_lane(Side side, Time time) const {
    return point_at(time, timeline.rows().lanes.at(index_of(side)).frames.top + 4);
  }
  bool in_view(Time time) const { return time >= view.range().from && time <= view.range().to; }
  QColor colour_at(QPoint point) { return timeline.grab().toImage().pixelColor(point); }
  QColor error_colour() const {
    return Theme(timeline.palette(), timeline.font()).colour_of(Severity::error);
  }
  void turn_wheel(QPoint point, int notches) {
    QWheelEvent event(point, timeline.mapToGlobal(point), {}, {0, 120 * notches}, Qt::NoButton,
                      Qt::NoModifier, Qt::NoScrollPhase, false);
    QApplication::sendEvent(&timeline, &event);
  }
};

int selected_row(const QTableView& table) {
  const QModelIndexList rows = table.selectionModel()->selectedRows();
  return rows.empty() ? -1 : rows.front().row();
}

std::string cell(const QTableView& table, int row, int column, int role = Qt::DisplayRole) {
  return table.model()->index(row, column).data(role).toString().toStdString();
}

void click_row(QTableView& table, int row) {
  const QModelIndex index = table.model()->index(row, 1);
  table.scrollTo(index);
  QTest::mouseClick(table.viewport(), Qt::LeftButton, {}, table.visualRect(index).center());
}

BOOST_FIXTURE_TEST_CASE(opens_on_the_first_error_with_its_neighbours, Window) {
  open(test::turnaround_sample());
  BOOST_TEST(frames.model()->rowCount() == 26);
  BOOST_TEST(selected_row(frames) == 12);
  BOOST_TEST(cell(frames, 12, FrameModel::time) == "1.933000");
  BOOST_TEST(cell(frames, 12, FrameModel::bytes) == "84 41 B1 F0 05");
  BOOST_TEST(cell(findings, selected_row(findings), FindingModel::rule) == "td830.turnaround");
  BOOST_TEST(test::contains(window.findChild<QTextEdit*>()->toPlainText().toStdString(), "128 ms"));
  BOOST_CHECK(in_view(1766ms) && in_view(1888ms + 137ms) && !in_view(1558ms));
  BOOST_TEST(!notice.isVisible());
  BOOST_TEST(timeline.rows().lanes.size() == 2U);
}

BOOST_FIXTURE_TEST_CASE(the_bracket_spans_the_very_gap, Window) {
  open(test::turnaround_sample());
  const QImage image = timeline.grab().toImage();
  const QColor red = error_colour();
  // The longest level stroke in the error's colour.
  std::pair<int, int> stroke;
  for (int y = 0; y < timeline.rows().findings.bottom(); ++y) {
    for (int x = 0, left = 0; x < image.width(); ++x) {
      if (image.pixelColor(x, y) != red) left = x + 1;
      if (x + 1 - left > stroke.second - stroke.first) stroke = {left, x + 1};
    }
  }
  // A character at 1200 baud 8N1 takes 8.333 ms.
  BOOST_TEST(std::abs(stroke.first - point_at(1888ms + 8333us, 0).x()) <= 1);
  BOOST_TEST(std::abs(stroke.second - point_at(1933ms, 0).x()) <= 1);
}

BOOST_FIXTURE_TEST_CASE(the_wheel_zooms_at_the_pointer, Window) {
  open(test::turnaround_sample());
  const QPoint pointer = in_lane(Side::host, 1800ms);
  const Duration before = view.range().length();
  turn_wheel(pointer, 3);
  BOOST_TEST(view.range().length() < before / 2);
  BOOST_TEST(std::abs(in_lane(Side::host, 1800ms).x() - pointer.x()) <= 2);
  turn_wheel(pointer, -30);
  BOOST_CHECK(in_view(0ms) && in_view(5646ms));
}

BOOST_FIXTURE_TEST_CASE(dragging_pans_and_keeps_the_selection, Window) {
  open(test::turnaround_sample());
  const QPoint from = in_lane(Side::host, 1800ms);
  const QPoint to = from + QPoint(300, 0);
  QTest::mousePress(&timeline, Qt::LeftButton, {}, from);
  QTest::mouseMove(&timeline, to);
  QTest::mouseRelease(&timeline, Qt::LeftButton, {}, to);
  BOOST_TEST(std::abs(in_lane(Side::host, 1800ms).x() - to.x()) <= 1);
  BOOST_TEST(selected_row(frames) == 12);
}

BOOST_FIXTURE_TEST_CASE(keys_zoom_pan_and_step, Window) {
  open(test::turnaround_sample());
  const TimeRange before = view.range();
  QTest::keyClick(&timeline, Qt::Key_Right);
  BOOST_TEST(view.range().from > before.from);
  QTest::keyClick(&timeline, Qt::Key_Plus);
  BOOST_TEST(std::chrono::abs(view.range().length() - before.length() / 2) < 1us);
  QTest::keyClick(&timeline, Qt::Key_Home);
  BOOST_TEST(in_view(0ms));
  QTest::keyClick(&timeline, Qt::Key_Down);
  BOOST_TEST(selected_row(frames) == 13);
  BOOST_TEST(in_view(3175ms));
  choose("Previous Finding");
  BOOST_TEST(selected_row(frames) == 12);
}

BOOST_FIXTURE_TEST_CASE(selecting_in_one_pane_selects_in_all, Window) {
  open(test::turnaround_sample());
  QTest::mouseClick(&timeline, Qt::LeftButton, {}, in_lane(Side::terminal, 1892ms));
  BOOST_TEST(selected_row(frames) == 11);
  BOOST_TEST(selected_row(findings) == -1);

  QTest::mouseClick(&timeline, Qt::LeftButton, {}, point_at(1933ms, timeline.rows().marker_y()));
  BOOST_TEST(selected_row(frames) == 12);
  BOOST_TEST(selected_row(findings) == 0);

  click_row(frames, 24);
  BOOST_TEST(window.selection().frame().value_or(0) == 25U);
  BOOST_TEST(selected_row(findings) == -1);
  BOOST_TEST(in_view(5516ms));

  click_row(findings, 0);
  BOOST_TEST(selected_row(frames) == 12);
  BOOST_TEST(in_view(1933ms));

  QTest::mouseClick(&timeline, Qt::LeftButton, {}, in_lane(Side::terminal, 2000ms));
  BOOST_TEST(selected_row(frames) == -1);
}

BOOST_FIXTURE_TEST_CASE(one_finding_among_thousands_of_frames_shows_when_zoomed_out, Window) {
  open_text(test::bursts(5000) + "500000 H 41!\n900000 H 41\n");
  window.selection().clear();
  choose("Whole Capture");
  const QPoint marker = point_at(500s, timeline.rows().marker_y());
  BOOST_CHECK(colour_at(marker + QPoint(0, 5)) == error_colour());
  const auto low_in_lane = [&](Side side) {
    return colour_at(point_at(250s, timeline.rows().lanes.at(index_of(side)).frames.bottom() - 2));
  };
  BOOST_CHECK(low_in_lane(Side::host) != low_in_lane(Side::terminal));
}

BOOST_FIXTURE_TEST_CASE(an_unknown_side_gets_a_third_lane, Window) {
  open_text("0 H 41\n20 ? 42 43 44\n");
  BOOST_TEST_REQUIRE(timeline.rows().lanes.size() == 3U);
  QTest::mouseClick(&timeline, Qt::LeftButton, {}, in_lane(Side::unknown, 21ms));
  BOOST_TEST(cell(frames, selected_row(frames), FrameModel::bytes) == "42 43 44");
}

BOOST_FIXTURE_TEST_CASE(file_open_replaces_the_capture, Window) {
  open(test::turnaround_sample());
  choose("Open");
  auto* dialog = window.findChild<QFileDialog*>();
  BOOST_REQUIRE(dialog != nullptr);
  dialog->findChild<QLineEdit*>("fileNameEdit")
      ->setText(to_qt(scratch.write("three.trace", test::bursts(3))));
  static_cast<QDialog*>(dialog)->accept();
  window.wait_until_loaded();
  BOOST_TEST(frames.model()->rowCount() == 3);
  BOOST_TEST(findings.model()->rowCount() == 0);
  BOOST_TEST(window.selection().empty());
  BOOST_TEST(test::contains(window.windowTitle().toStdString(), "three.trace"));
}

BOOST_FIXTURE_TEST_CASE(errors_are_explained_in_the_window, Window) {
  open(scratch.path("absent.ltap"));
  BOOST_TEST(notice.isVisible());
  BOOST_TEST(test::contains(notice.text().toStdString(), "absent.ltap: No such file"));

  open_text(test::bursts(2) + "300 H nonsense\n");
  BOOST_TEST(test::contains(notice.text().toStdString(), "typed.trace:4"));
  BOOST_TEST(frames.model()->rowCount() == 2);

  scratch.write("typed.trace", test::bursts(3));
  choose("Reload");
  window.wait_until_loaded();
  BOOST_TEST(!notice.isVisible());
  BOOST_TEST(frames.model()->rowCount() == 3);
}

BOOST_FIXTURE_TEST_CASE(a_damaged_log_is_shown_with_a_notice, Window) {
  open(test::damaged_log(scratch));
  BOOST_TEST(test::contains(notice.text().toStdString(), "The file is damaged"));
  BOOST_TEST(cell(findings, selected_row(findings), FindingModel::rule) == "line.loss");
  BOOST_TEST(cell(frames, frames.model()->rowCount() - 1, FrameModel::time) == "1999.900000");
}

BOOST_FIXTURE_TEST_CASE(captured_text_is_never_taken_for_markup, Window) {
  open_text("0 H \"<b>bold</b>\"\n");
  QTextDocument tooltip;
  tooltip.setHtml(to_qt(cell(frames, 0, FrameModel::summary, Qt::ToolTipRole)));
  BOOST_TEST(test::contains(tooltip.toPlainText().toStdString(), "<b>bold</b>"));
  for (const QLabel* label : window.findChildren<QLabel*>()) {
    BOOST_CHECK(label->textFormat() == Qt::PlainText);
  }
}

BOOST_AUTO_TEST_SUITE_END()
