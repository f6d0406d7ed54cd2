#include "tests/cli/capture_fixture.hpp"
#include "tests/cli/modbus_server.hpp"

namespace linetap::test {
BOOST_FIXTURE_TEST_SUITE(peers, CaptureFixture)

BOOST_AUTO_TEST_CASE(mbpoll_and_libmodbus_talk_through_the_bridge) {
  start({"--bridge", "--quiet", "--baud", "19200", "-w", log});
  {
    const ModbusServer server(terminal, 1234);
    const auto mbpoll = [&](Command arguments) {
      arguments.insert(arguments.begin(),
                       {"mbpoll", "-m", "rtu", "-P", "none", "-0", "-1", "-o", "10", host});
      return run(arguments);
    };
    BOOST_TEST(contains(mbpoll({"-r", "0", "-c", "3"}).out, "1234"));
    BOOST_TEST(mbpoll({"-r", "4", "77", "88"}).status == 0);
    BOOST_TEST(contains(mbpoll({"-r", "50"}).err, "Illegal data address"));
  }
  BOOST_TEST(stop().status == 0);
  const Outcome decoded = run(linetap_command({"decode", log}));
  BOOST_TEST(contains(decoded.err, "looks like -d modbus-rtu"));
  for (const auto* part : {"registers from 0 = 1234 1 2", "2 from 4 = 77 88", "modbus.exception"})
    BOOST_TEST(contains(decoded.out, part));
}

BOOST_AUTO_TEST_CASE(tshark_captures_through_the_extcap) {
  const std::filesystem::path folder = scratch.path("config/extcap");
  std::filesystem::create_directories(folder);
  std::filesystem::create_symlink(linetap_command({}).front(), folder / "linetap");
  Process tshark({"env",
                  "WIRESHARK_CONFIG_DIR=" + scratch.path("config"),
                  "WIRESHARK_EXTCAP_DIR=" + folder.string(),
                  "tshark",
                  "-i",
                  "linetap",
                  "-c",
                  "2",
                  "-o",
                  "extcap.linetap.line:pty:" + host,
                  "-o",
                  "extcap.linetap.discipline:modbus-rtu",
                  "-d",
                  "rtacser.data,mbrtu",
                  "-T",
                  "fields",
                  "-e",
                  "rtacser.eventtype",
                  "-e",
                  "modbus.func_code"});
  FarEnd(host).send(std::string("\x11\x03\x00\x6B\x00\x03\x76\x87\x11\x83\x02\xC1\x34", 13));
  const Outcome outcome = tshark.wait();
  BOOST_TEST(outcome.out == "0x01\t3\n0x02\t3\n", outcome.out << outcome.err);
  BOOST_TEST(outcome.status == 0);
}

BOOST_AUTO_TEST_CASE(a_profile_and_a_filter_serve_a_live_capture) {
  const std::string profile =
      scratch.write("bench.toml", "discipline = 'td830'\nhost = 'pty:" + host + "'\n");
  launch(linetap_command({"capture", "--profile", profile, "-Y", "station == A2"}));
  FarEnd(host).send("\x84\x41\xB1\xF0\x05\x84\x41\xB2\xF0\x05");
  BOOST_TEST(prints("Poll A2"));
  BOOST_TEST(!contains(stop().out, "Poll A1"));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace linetap::test
