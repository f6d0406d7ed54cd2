#include <QImage>
#include <filesystem>

#include "tests/gui/captures.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/process.hpp"

BOOST_AUTO_TEST_SUITE(program_suite)

using namespace linetap;

test::Outcome without_display(test::Command arguments) {
  const std::string program = LINETAP_BIN_DIR "/linetap-gui";
  arguments.insert(arguments.begin(),
                   {"env", "-uDISPLAY", "-uWAYLAND_DISPLAY", "-uQT_QPA_PLATFORM", program});
  return test::run(arguments);
}

struct Shot {
  test::Scratch scratch;
  std::string path = scratch.path("shot.png");

  QImage image() const { return QImage(QString::fromStdString(path)); }
};

BOOST_AUTO_TEST_CASE(help_and_version_need_no_display) {
  const test::Outcome help = without_display({"--help"});
  BOOST_TEST(help.status == 0);
  BOOST_TEST(test::contains(help.out, "--screenshot OUT.png"));
  BOOST_TEST(test::contains(without_display({"--version"}).out, "linetap-gui "));
}

BOOST_AUTO_TEST_CASE(no_display_names_the_cure) {
  const test::Outcome outcome = without_display({test::turnaround_sample()});
  BOOST_TEST(outcome.status == 2);
  BOOST_TEST(test::contains(outcome.err, "no display"));
  BOOST_TEST(test::contains(outcome.err, "--screenshot"));
}

BOOST_AUTO_TEST_CASE(bad_usage_names_the_word) {
  for (const test::Command& words : std::vector<test::Command>{
           {"--colour"}, {"--baud"}, {"--baud", "fast"}, {"-d", "morse"}, {"one", "two"}}) {
    const test::Outcome outcome = without_display(words);
    BOOST_TEST(outcome.status == 2);
    BOOST_TEST(test::contains(outcome.err, words.back()));
  }
}

BOOST_FIXTURE_TEST_CASE(a_screenshot_shows_the_capture_as_the_options_decode_it, Shot) {
  const test::Outcome outcome = without_display({test::turnaround_sample(), "--screenshot", path});
  BOOST_TEST(outcome.status == 0);
  BOOST_TEST(outcome.err == "");
  const QImage faulty = image();
  BOOST_CHECK(faulty.size() == QSize(1280, 800));

  const auto red_pixels = [](const QImage& picture) {
    int count = 0;
    for (int y = 0; y < picture.height(); ++y) {
      for (int x = 0; x < picture.width(); ++x) count += picture.pixel(x, y) == 0xFFC62828 ? 1 : 0;
    }
    return count;
  };
  BOOST_TEST(red_pixels(faulty) > 100);
  without_display({test::turnaround_sample(), "-o", "rule.td830.turnaround=off", "--screenshot",
                   path, "--force"});
  BOOST_TEST(red_pixels(image()) == 0);
}

BOOST_FIXTURE_TEST_CASE(a_screenshot_replaces_nothing_by_accident, Shot) {
  scratch.write("shot.png", "precious");
  const test::Outcome refused = without_display({test::turnaround_sample(), "--screenshot", path});
  BOOST_TEST(refused.status == 2);
  BOOST_TEST(test::contains(refused.err, "--force"));
  BOOST_TEST(test::read_file(path) == "precious");

  const std::string capture = scratch.write("a.trace", "0 H 41\n");
  BOOST_TEST(without_display({capture, "--screenshot", capture, "--force"}).status == 2);
  BOOST_TEST(test::read_file(capture) == "0 H 41\n");
}

BOOST_FIXTURE_TEST_CASE(unreadable_input_gives_2_and_damage_gives_3, Shot) {
  const test::Outcome absent = without_display({scratch.path("absent"), "--screenshot", path});
  BOOST_TEST(absent.status == 2);
  BOOST_TEST(test::contains(absent.err, "No such file"));
  BOOST_TEST(!std::filesystem::exists(path));

  const test::Outcome damaged = without_display({test::damaged_log(scratch), "--screenshot", path});
  BOOST_TEST(damaged.status == 3);
  BOOST_TEST(test::contains(damaged.err, "damaged.ltap"));
  BOOST_TEST(!image().isNull());
}

BOOST_AUTO_TEST_SUITE_END()
