#include <filesystem>

#include "tests/support/checks.hpp"
#include "tests/support/process.hpp"

namespace linetap::test {
BOOST_AUTO_TEST_SUITE(demo_command)

std::string raw_side(const std::string& path, const std::string& side) {
  return run(linetap_command({"convert", path, "-", "--to", "raw", "--side", side})).out;
}

// The verdicts depend on how busy the machine is, so only the bytes are compared.
BOOST_AUTO_TEST_CASE(the_demo_captures_its_sample_and_shows_it) {
  const Scratch scratch;
  Command command = linetap_command({"demo", "--out", scratch.path("new")});
  command.insert(command.begin(), {"env", "-u", "DISPLAY", "-u", "WAYLAND_DISPLAY"});
  const Outcome outcome = run(command);
  BOOST_TEST(outcome.status == 0, outcome.err);
  BOOST_TEST(contains(outcome.out, "Poll A1"));
  BOOST_TEST(contains(outcome.out, "td830.turnaround"));

  const std::string log = scratch.path("new/demo.ltap");
  BOOST_TEST(contains(outcome.out, log));
  for (const std::string side : {"host", "terminal"}) {
    const std::string sent = raw_side(source_path("samples/td830-turnaround.trace"), side);
    BOOST_TEST(!sent.empty());
    BOOST_TEST(raw_side(log, side) == sent);
  }

  const bool has_gui = std::filesystem::exists(LINETAP_BIN_DIR "/linetap-gui");
  BOOST_TEST(contains(outcome.out, has_gui ? scratch.path("new/demo.png") : "was not built"));
  BOOST_TEST(std::filesystem::exists(scratch.path("new/demo.png")) == has_gui);
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace linetap::test
