#include <csignal>

#include "tests/capture/far_end.hpp"
#include "tests/support/checks.hpp"

namespace linetap::test {

struct ReplayCommandFixture {
  Scratch scratch;
  std::string link = scratch.path("line");
  std::string file = scratch.write("in.trace",
                                   "line baud=9600 framing=8N1\n"
                                   "0  H \"ping\" FF 0D 0A\n"
                                   "20 T \"pong\"\n"
                                   "40 H \"!\"\n");

  Command replay(Command arguments) const {
    arguments.insert(arguments.begin(), {"replay", file});
    return linetap_command(arguments);
  }
  static bool says(const Process& process, std::string_view words) {
    return eventually([&] { return process.err().find(words) != std::string::npos; });
  }
};

BOOST_FIXTURE_TEST_SUITE(replay_command, ReplayCommandFixture)

BOOST_AUTO_TEST_CASE(it_waits_for_a_reader_to_come_and_to_take_everything) {
  Process process(replay({"--port", "pty:" + link, "--loop", "2"}));
  BOOST_TEST(says(process, "Waiting for a program"));
  const FarEnd reader(link);
  BOOST_TEST(says(process, "Waiting for the last characters"));
  BOOST_TEST(reader.receive(16) == "ping\xFF\r\n!ping\xFF\r\n!");
  const Outcome outcome = process.wait();
  BOOST_TEST(outcome.status == 0);
  BOOST_TEST(contains(outcome.err, "Sent 16 characters"));
  BOOST_TEST(!std::filesystem::is_symlink(link));
}

BOOST_AUTO_TEST_CASE(each_side_can_have_its_own_port) {
  const std::string other = scratch.path("other");
  Process process(replay({"--host-port", "pty:" + link, "--terminal-port", "pty:" + other}));
  const FarEnd host(link);
  const FarEnd terminal(other);
  BOOST_TEST(host.receive(8) == "ping\xFF\r\n!");
  BOOST_TEST(terminal.receive(4) == "pong");
  BOOST_TEST(process.wait().status == 0);
}

BOOST_AUTO_TEST_CASE(it_sends_to_a_device_by_path) {
  Process capture(linetap_command({"capture", "--line", "pty:" + link, "-w", "-", "--to", "raw"}));
  BOOST_TEST_REQUIRE(says(capture, "Listening"));
  BOOST_TEST(run(replay({"--port", link, "--side", "both", "--from", "0.004"})).status == 0);
  capture.signal(SIGINT);
  BOOST_TEST(capture.wait().out == "\xFF\r\npong!");
}

BOOST_AUTO_TEST_CASE(ctrl_c_ends_the_wait_and_removes_the_link) {
  Process process(replay({"--port", "pty:" + link}));
  BOOST_TEST(says(process, "Waiting for a program"));
  process.signal(SIGINT);
  BOOST_TEST(contains(process.wait().err, "Stopped after 0 characters"));
  BOOST_TEST(!std::filesystem::is_symlink(link));
}

BOOST_AUTO_TEST_CASE(a_dry_run_opens_no_port) {
  const Outcome outcome = run(replay({"--port", link, "--dry-run", "--speed", "2"}));
  BOOST_TEST(outcome.status == 0);
  BOOST_TEST(contains(outcome.out, "8 characters at 9600 baud 8N1, the last after 20"));
}

BOOST_AUTO_TEST_CASE(a_fault_is_found_before_the_port_is_opened) {
  const auto refusal = [&](Command arguments) {
    arguments.insert(arguments.end(), {"--port", link});
    const Outcome outcome = run(replay(arguments));
    BOOST_TEST(outcome.status == 2);
    return outcome.err;
  };
  BOOST_TEST(contains(refusal({"--speed", "0"}), "above 0"));
  BOOST_TEST(contains(refusal({"--loop", "0"}), "from 1"));
  BOOST_TEST(contains(refusal({"--from", "2", "--until", "1"}), "later than --from"));
  BOOST_TEST(contains(refusal({"--from", "2"}), "no characters"));
  file = scratch.write("unknown.trace", "0 ? 41\n");
  BOOST_TEST(contains(refusal({}), "--side both"));
  file = scratch.write("bad.trace", "0 H 41\n10 H zz\n");
  BOOST_TEST(contains(refusal({}), "zz"));
}

BOOST_AUTO_TEST_CASE(a_new_framing_is_what_to_send_in_and_makes_no_parity_errors) {
  const Outcome outcome =
      run(linetap_command({"replay", "-", "--framing", "7E1", "--dry-run", "-w", "-"}),
          "line framing=8N1\n0 H 43");
  BOOST_TEST(contains(outcome.out, "H 43\n"));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace linetap::test
