#include <QCheckBox>
#include <QComboBox>
#include <QCompleter>
#include <QLineEdit>
#include <QTextEdit>
#include <QTreeWidget>

#include "gui/document/wording.hpp"
#include "gui/panes/bytes_view.hpp"
#include "gui/panes/finding_model.hpp"
#include "gui/panes/frame_model.hpp"
#include "gui/panes/histogram.hpp"
#include "gui/panes/sheet_view.hpp"
#include "tests/gui/window.hpp"

namespace linetap::test {
BOOST_AUTO_TEST_SUITE(panes_suite)

using namespace gui;

BOOST_FIXTURE_TEST_CASE(opens_on_the_first_error_with_its_neighbours, Window) {
  open(turnaround_sample());
  BOOST_TEST(frames.model()->rowCount() == 26);
  BOOST_TEST(selected_row(frames) == 12);
  BOOST_TEST(cell(frames, 12, FrameModel::time) == "1.933000");
  BOOST_TEST(cell(frames, 12, FrameModel::bytes) == "84 41 B1 F0 05");
  BOOST_TEST(cell(findings, selected_row(findings) - 1, FindingModel::rule) == "td830.turnaround");
  BOOST_TEST(contains(window.findChild<QTextEdit*>()->toPlainText().toStdString(), "128 ms"));
  BOOST_CHECK(in_view(1766ms) && in_view(1888ms + 137ms) && !in_view(1558ms));
  BOOST_TEST(!find<QLabel>("notice").isVisible());
  BOOST_TEST(timeline.rows().lanes.size() == 2U);
}

BOOST_FIXTURE_TEST_CASE(selecting_in_one_pane_selects_in_all, Window) {
  open(turnaround_sample());
  QTest::mouseClick(&timeline, Qt::LeftButton, {}, in_lane(Side::terminal, 1892ms));
  BOOST_TEST(selected_row(frames) == 11);
  BOOST_TEST(selected_row(findings) == -1);

  QTest::mouseClick(&timeline, Qt::LeftButton, {}, point_at(1933ms, timeline.rows().marker_y()));
  BOOST_TEST(selected_row(frames) == 12);
  BOOST_TEST(selected_row(findings) == 1);

  click_row(frames, 24);
  BOOST_TEST(selection.frame().value_or(0) == 25U);
  BOOST_TEST(selected_row(findings) == -1);
  BOOST_TEST(in_view(5516ms));

  click_row(findings, 1);
  BOOST_TEST(selected_row(frames) == 12);
  BOOST_TEST(in_view(1933ms));

  QTest::mouseClick(&timeline, Qt::LeftButton, {}, in_lane(Side::terminal, 2000ms));
  BOOST_TEST(selected_row(frames) == -1);
}

BOOST_FIXTURE_TEST_CASE(captured_text_is_never_taken_for_markup, Window) {
  open_text("0 H \"<b>bold</b>\"\n");
  QTextDocument tooltip;
  tooltip.setHtml(to_qt(cell(frames, 0, FrameModel::summary, Qt::ToolTipRole)));
  BOOST_TEST(contains(tooltip.toPlainText().toStdString(), "<b>bold</b>"));
  for (const QLabel* label : window.findChildren<QLabel*>()) {
    BOOST_CHECK(label->textFormat() == Qt::PlainText);
  }
}

BOOST_FIXTURE_TEST_CASE(a_filter_completes_names_narrows_the_list_and_explains_mistakes, Window) {
  open(turnaround_sample());
  auto& filter = find<QLineEdit>("filter");
  const auto apply = [&] {
    QTest::keyClick(&filter, Qt::Key_Return);
    window.wait_until_idle();
  };
  type("filter", "stat");
  QAbstractItemView& names = *filter.findChild<QCompleter*>()->popup();
  BOOST_TEST(names.isVisible());
  QTest::keyClick(&names, Qt::Key_Down);
  QTest::keyClick(&names, Qt::Key_Return);
  BOOST_TEST(filter.text().toStdString() == "station ");
  QTest::keyClicks(&filter, "== A2 && kind == poll");
  apply();
  BOOST_TEST(cell(frames, 0, FrameModel::number) == "3");
  BOOST_TEST(cell(frames, 1, FrameModel::number) == "9");

  type("filter", "severity == error");
  apply();
  BOOST_TEST(label("filter-status") == "Showing 1 of 26 frames.");
  BOOST_TEST(selected_row(frames) == 0);

  type("filter", "kind == poll && statoin");
  apply();
  BOOST_TEST(contains(label("filter-status"), "did you mean 'station'"));
  BOOST_TEST(filter.selectedText().toStdString() == "statoin");
  BOOST_TEST(frames.model()->rowCount() == 26);
}

BOOST_FIXTURE_TEST_CASE(idle_polling_folds_but_never_hides_a_finding, Window) {
  open(turnaround_sample());
  choose("Fold Idle Polling");
  window.wait_until_idle();
  BOOST_TEST(contains(cell(frames, 0, FrameModel::summary), "4 frames"));
  BOOST_TEST(cell(frames, 1, FrameModel::summary) == "Select A1");
  BOOST_TEST(cell(frames, selected_row(frames), FrameModel::number) == "13");
  click_row(frames, 0);
  QTest::keyClick(&frames, Qt::Key_Return);
  BOOST_TEST(cell(frames, 4, FrameModel::summary) == "Select A1");
}

BOOST_FIXTURE_TEST_CASE(find_takes_text_or_hex_and_goes_round, Window) {
  open(turnaround_sample());
  const auto search = [&](const std::string& sought) {
    choose("Find");
    type("find", sought);
    QTest::keyClick(&find<QLineEdit>("find"), Qt::Key_Return);
    window.wait_until_idle();
    return selected_row(frames) + 1;
  };
  BOOST_TEST(search("part number") == 7);
  BOOST_TEST(search("b2 F0") == 9);
  BOOST_CHECK(selection.characters() == (CharacterRange{2, 2}));
  choose("Find Previous");
  window.wait_until_idle();
  BOOST_TEST(selected_row(frames) + 1 == 3);
  search("nowhere");
  BOOST_TEST(label("find-status") == "Not found");

  choose("Request or Reply");
  BOOST_TEST(selected_row(frames) + 1 == 4);
  choose("Request or Reply");
  BOOST_TEST(selected_row(frames) + 1 == 3);
}

BOOST_FIXTURE_TEST_CASE(fields_and_characters_select_each_other, Window) {
  open(turnaround_sample());
  choose("Details");
  auto& tree = find<QTreeWidget>("fields");
  auto& bytes = static_cast<BytesView&>(find<QAbstractScrollArea>("bytes"));
  QTreeWidgetItem* address = tree.findItems("address", Qt::MatchRecursive).at(0);
  QTest::mouseClick(tree.viewport(), Qt::LeftButton, {}, tree.visualItemRect(address).center());
  BOOST_CHECK(selection.characters() == (CharacterRange{1, 2}));
  QTest::mouseClick(bytes.viewport(), Qt::LeftButton, {}, bytes.cell_of(3).center());
  BOOST_TEST(tree.currentItem()->text(0).toStdString() == "function");
}

BOOST_FIXTURE_TEST_CASE(characters_are_spelled_in_the_lines_own_code, Window) {
  const auto spelled = [&](const std::string& trace) {
    open_text(trace);
    const Document& document = workspace.document();
    return join(spelling_of(document, document.frame(document.frame_count())), " ");
  };
  BOOST_TEST(spelled("discipline td830\n0 H 84 41 B1 F0 05\n") == "EOT A 1 p ENQ");
  BOOST_TEST(spelled("discipline bsc\n0 H 32 32 C1 2D\n").ends_with("A ENQ"));
  BOOST_TEST(spelled("discipline ibm-2741 code=ebcd\n0 H 34 23 1C 23 6D 7C\n") ==
             "# a UC A NL EOT");
  // The shift to figures is in an earlier frame.
  BOOST_TEST(spelled("line framing=5N1.5\n0 H 1B\n100 H 01 1F 01\n") == "3 LTRS E");
}

BOOST_FIXTURE_TEST_CASE(findings_are_grouped_and_unchecked_rules_say_why, Window) {
  open_sample("td830-forms-faulty");
  const int rows = findings.model()->rowCount();
  const int group = row_with(findings, FindingModel::rule, "td830.no-reply");
  BOOST_TEST(contains(cell(findings, group, FindingModel::message), "2 findings"));
  click_row(findings, group);
  BOOST_TEST(findings.model()->rowCount() == rows - 2);

  click_row(findings, row_with(findings, FindingModel::message, "Not checkable"));
  const std::string explanation = find<QTextEdit>("explanation").toPlainText().toStdString();
  BOOST_TEST(contains(explanation, "Not checkable: "));
  BOOST_TEST(contains(explanation, "Source: Burroughs"));
}

BOOST_FIXTURE_TEST_CASE(the_screen_is_as_it_stood_at_the_selection, Window) {
  open(turnaround_sample());
  choose("Device");
  const auto screen_at = [&](int frame) {
    click_row(frames, frame - 1);
    window.wait_until_idle();
    std::string text;
    for (const Row& row : static_cast<SheetView&>(find<QAbstractScrollArea>("sheet")).rows())
      text += plain_text(row);
    return text;
  };
  BOOST_TEST(screen_at(6) == "");
  BOOST_TEST(contains(screen_at(11), "PART NUMBER?"));
  // That frame is another station's.
  BOOST_TEST(screen_at(9) == "");
}

BOOST_FIXTURE_TEST_CASE(blank_paper_says_so_and_is_named_once, Window) {
  open_text("line baud=300 framing=7E1\ndiscipline ti-733\n0 H 10 3C\n");
  choose("Device");
  window.wait_until_idle();
  BOOST_TEST(label("moment") == "Blank at the end of the capture");
  BOOST_TEST(find<QComboBox>("views").isVisible());
  BOOST_TEST(!find<QComboBox>("sheets").isVisible());
}

BOOST_FIXTURE_TEST_CASE(stations_have_figures_and_a_bar_leads_to_its_reply, Window) {
  open_text(
      "line baud=10000\ndiscipline td830\n0 H 84 41 B1 F0 05\n25 T 84\n300 H 84 41 B2 F0 05\n715 T "
      "84\n");
  choose("Stations");
  auto& table = find<QTreeWidget>("stations");
  BOOST_TEST(cell(table, 0, 1) == "2");
  BOOST_TEST(cell(table, row_with(table, 0, "A1"), 5) == "20 ms");
  auto& histogram = static_cast<Histogram&>(find<QWidget>("histogram"));
  BOOST_TEST(workspace.document().opening()->response_limit.has_value());
  QTest::mouseClick(&histogram, Qt::LeftButton, {}, QPointF(histogram.x_of(410ms), 50).toPoint());
  window.wait_until_idle();
  BOOST_TEST(selected_row(frames) == 3);
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace linetap::test
