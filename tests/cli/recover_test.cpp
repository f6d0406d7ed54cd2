#include "formats/open.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/process.hpp"

namespace linetap::test {
BOOST_AUTO_TEST_SUITE(recover)

/// A live log whose chunks hold "aaaa", "bbbb" and "cccc".
struct ThreeChunks {
  Scratch scratch;
  std::string clean = scratch.path("clean.ltap");
  std::string log;

  ThreeChunks() {
    const std::string path = scratch.path("whole.ltap");
    const auto sink = create_sink(path, {.channels = ideal_channels()}, {.live = true});
    for (std::uint16_t i = 0; i < 3; ++i) {
      const std::vector<Character> characters(4, Character{static_cast<std::uint16_t>('a' + i)});
      sink->write({i * 1s, Run{Side::host, characters, 1ms}});
      sink->write({i * 1s + 500ms, Idle{}});
    }
    sink->finish();
    log = read_file(path);
  }

  Outcome recover() const {
    return run(linetap_command({"recover", scratch.write("in.ltap", log), clean}));
  }
  Outcome read_clean() const {
    return run(linetap_command({"convert", clean, "-", "--to", "raw"}));
  }
};

BOOST_FIXTURE_TEST_CASE(damage_exits_3_once_and_stays_marked, ThreeChunks) {
  log[log.find("bbbb")] = 'X';
  const Outcome outcome = recover();
  BOOST_TEST(outcome.status == 3);
  BOOST_TEST(contains(outcome.out, "verified"));
  BOOST_TEST(contains(outcome.err, "damaged and were skipped"));
  BOOST_TEST(read_clean().status == 0);
  BOOST_TEST(read_clean().out == "aaaacccc");
  BOOST_TEST(contains(run(linetap_command({"decode", clean})).out, "line.loss: damaged-file"));
}

BOOST_FIXTURE_TEST_CASE(an_unfinished_log_is_finished, ThreeChunks) {
  log.resize(log.find("cccc"));
  const Outcome outcome = recover();
  BOOST_TEST(outcome.status == 0);
  BOOST_TEST(contains(outcome.err, "unfinished"));
  BOOST_TEST(read_clean().out == "aaaabbbb");
  BOOST_TEST(read_clean().err == "");
}

BOOST_FIXTURE_TEST_CASE(the_original_is_never_replaced, ThreeChunks) {
  const std::string path = scratch.path("whole.ltap");
  BOOST_TEST(run(linetap_command({"recover", path, path, "--force"})).status == 2);
  BOOST_TEST(read_file(path) == log);
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace linetap::test
