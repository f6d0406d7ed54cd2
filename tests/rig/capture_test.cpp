#include <fcntl.h>
#include <sys/stat.h>

#include "tests/rig/guest.hpp"

namespace linetap::test {
BOOST_AUTO_TEST_SUITE(capture_on_real_drivers)

BOOST_AUTO_TEST_CASE(ports_are_listed_without_being_opened) {
  rig({"outputs", "ttyS1"});
  const std::string list = run(linetap_command({"ports"})).out;
  BOOST_TEST(contains(list, "/dev/ttyS1    serial    2 to 115200"));
  BOOST_TEST(contains(list, "/dev/ttyUSB0  ftdi_sio  184 to 3000000"));
  BOOST_TEST(contains(list, "RIG1"));
  BOOST_TEST(!contains(list, "ttyS3"));
  BOOST_TEST(rig({"outputs", "ttyS1"}).empty());
}

BOOST_AUTO_TEST_CASE(the_recorded_rate_is_the_one_programmed) {
  RunningCapture uart({"--line", "/dev/ttyS1", "--baud", "134.5", "--framing", "7N1"});
  BOOST_TEST(contains(rig({"trace"}), "baudrate=133 parity='N' data=7 stop=1\n"));
  BOOST_TEST(uart.stop().status == 0);
  BOOST_TEST(uart.header().channels.at(0).actual_baud->to_string() == "133.953");

  RunningCapture usb({"--line", "/dev/ttyUSB0", "--baud", "115200"});
  BOOST_TEST(contains(rig({"trace"}), "baud rate 115384"));
  usb.stop();
  BOOST_TEST(usb.header().channels.at(0).actual_baud->to_string() == "115384.615");
}

BOOST_AUTO_TEST_CASE(usbmon_hears_an_adapter_that_another_program_has_open) {
  const Outcome address =
      run({"sh", "-c",
           "cd -P /sys/class/tty/ttyUSB0/device/../.. && printf %s:%s $(cat busnum devnum)"});
  RunningCapture capture({"--usb", address.out});
  Cable cable("ttyUSB0");
  Process owner(
      {"sh", "-c",
       "exec 3<>/dev/ttyUSB0 && stty raw -echo 4800 <&3 && printf ping >&3 && head -c 4 <&3"});
  BOOST_TEST(eventually([&] { return cable.received() == "ping"; }));
  cable.send("pong");
  BOOST_TEST(owner.wait().out == "pong");
  BOOST_TEST(capture.logs("line baud=4800"));
  BOOST_TEST(capture.logs("H 70 69 6E 67"));
  BOOST_TEST(capture.logs("T 70"));
  BOOST_TEST(contains(capture.stop().err, "(host 4, terminal 4)"));
}

BOOST_AUTO_TEST_CASE(a_rate_that_the_adapter_would_garble_is_refused_before_opening) {
  rig({"outputs", "ttyUSB0"});
  const Outcome refused =
      run(linetap_command({"capture", "--line", "/dev/ttyUSB0", "--baud", "134.5"}));
  BOOST_TEST(refused.status == 2);
  BOOST_TEST(contains(refused.err, "it would run at 499"));
  BOOST_TEST(rig({"outputs", "ttyUSB0"}).empty());
}

BOOST_AUTO_TEST_CASE(a_tap_is_silent_and_holds_its_port) {
  for (const std::string port : {"ttyS2", "ttyUSB0"}) {
    Cable cable(port);
    run({"stty", "-F", "/dev/" + port, "sane", "ixon", "ixoff"});
    RunningCapture capture({"--line", "/dev/" + port});
    cable.send("\x13\x03\r\xFF");
    cable.send("z");
    BOOST_TEST(capture.logs("7A"));
    const Outcome second = run(linetap_command({"capture", "--line", "/dev/" + port}));
    BOOST_TEST(contains(second.err, "is busy; close linetap (process"));
    BOOST_TEST(contains(capture.stop().err, "Captured 5 characters"));
    BOOST_TEST(cable.received().empty());
    // Both hold characters back by default, for longer than this.
    BOOST_TEST(capture.header().channels.at(0).uncertainty <= 4ms);
  }
}

BOOST_AUTO_TEST_CASE(a_user_without_rights_is_told_what_to_do) {
  const auto as_user = [](const Command& arguments) {
    Command command = linetap_command(arguments);
    command.insert(command.begin(), {"setpriv", "--reuid=1000", "--regid=1000", "--clear-groups"});
    return run(command);
  };
  const Command capture{"capture", "--line", "/dev/ttyS2", "--duration", "0.1"};
  BOOST_TEST(contains(as_user(capture).err, "usermod -aG dialout"));
  BOOST_TEST_REQUIRE(::chmod("/dev/ttyS2", 0666) == 0);
  run({"sh", "-c", "echo 8 >/sys/class/tty/ttyS2/rx_trig_bytes"});
  const Outcome allowed = as_user(capture);
  BOOST_TEST(allowed.status == 0);
  BOOST_TEST(contains(allowed.err, "holds characters back"));
}

BOOST_AUTO_TEST_CASE(an_8250_gives_breaks_and_leads) {
  rig({"lines", "ttyS1", "dsr"});
  RunningCapture capture({"--host", "/dev/ttyS1", "--lead", "host.CTS=RTS", "--lead", "host.DSR"});
  rig({"break", "ttyS1"});
  BOOST_TEST(capture.logs("H break"));
  rig({"lines", "ttyS1", "cts", "dsr", "dcd"});
  BOOST_TEST(capture.logs("lead RTS on"));
  rig({"lines", "ttyS1", "cts"});
  BOOST_TEST(capture.logs("lead DSR off"));
  BOOST_TEST(capture.stop().status == 0);
  BOOST_TEST((capture.header().starting_levels[Lead::dsr] == true));
  BOOST_TEST(!capture.header().starting_levels[Lead::dcd]);
}

BOOST_AUTO_TEST_CASE(an_ftdi_gives_errors_overruns_and_leads) {
  const FakeFtdi chip;
  RunningCapture capture({"--host", chip.port(), "--framing", "8E1", "--lead", "host.DCD"});
  const std::pair<const char*, const char*> packets[] = {
      {"01 64 41", "H 41?"},   {"01 68 FF", "H FF!"},   {"01 64 00", "H 00?"},
      {"01 70 00", "H break"}, {"01 62 42", "overrun"}, {"81 60", "lead DCD on"}};
  for (const auto& [packet, logged] : packets) {
    chip.packet(packet);
    BOOST_TEST(capture.logs(logged));
  }
  BOOST_TEST(capture.stop().status == 0);
  BOOST_TEST(capture.header().channels.at(0).errors == ErrorSight::packet);
  BOOST_TEST(!contains(chip.requests(), "tx "));
}

BOOST_AUTO_TEST_CASE(an_adapter_is_found_again_under_a_new_name) {
  Cable cable("ttyUSB0");
  // While this is open, the old name stays taken.
  const FileDescriptor holder(::open("/dev/ttyUSB0", O_RDONLY | O_NONBLOCK | O_CLOEXEC));
  RunningCapture capture({"--host", "/dev/ttyUSB0", "--baud", "1200", "--lead", "host.CTS"});
  rig({"unplug"});
  BOOST_TEST(capture.logs("unplugged"));
  rig({"trace"});
  rig({"plug"});
  BOOST_TEST(capture.logs("/dev/ttyUSB0 is now /dev/ttyUSB"));
  BOOST_TEST(contains(rig({"trace"}), "baud rate 1200"));
  cable.send("B");
  BOOST_TEST(capture.logs("H 42"));
  BOOST_TEST(capture.stop().status == 0);
  BOOST_TEST(cable.received().empty());
}

BOOST_AUTO_TEST_CASE(the_bridge_relays_data_breaks_and_leads) {
  Cable host("ttyS1");
  Cable terminal("ttyS2");
  rig({"lines", "ttyS1"});
  RunningCapture capture({"--host", "/dev/ttyS1", "--terminal", "/dev/ttyS2", "--bridge"});
  host.send("A\xFF");
  BOOST_TEST(eventually([&] { return terminal.received() == "A\xFF"; }));
  rig({"outputs", "ttyS2"});
  rig({"lines", "ttyS1", "cts"});
  BOOST_TEST(puts_out("ttyS2", "dtr=0,rts=1"));
  rig({"break", "ttyS1"});
  BOOST_TEST(puts_out("ttyS2", "break"));
  BOOST_TEST(capture.stop().status == 0);
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace linetap::test
