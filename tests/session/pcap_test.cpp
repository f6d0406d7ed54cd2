#include <fmt/core.h>

#include "tests/session/reading.hpp"
#include "tests/support/process.hpp"

namespace linetap::test {
BOOST_AUTO_TEST_SUITE(pcap)

/// Wireshark's text2pcap makes the file, from a time and hex bytes for each packet.
std::string made_by_text2pcap(int link_type, const std::vector<std::string>& packets) {
  std::string dump;
  for (const std::string& packet : packets)
    dump += fmt::format("2020-01-01T00:00:{}Z\n0000 {}\n", packet.substr(0, 6), packet.substr(7));
  const Outcome outcome =
      run({"text2pcap", "-q", "-t", "ISO", "-l", std::to_string(link_type), "-", "-"}, dump);
  BOOST_REQUIRE_MESSAGE(outcome.status == 0, outcome.err);
  return outcome.out;
}

std::string zeros(int count) {
  std::string text;
  for (; count > 0; --count) text += "00 ";
  return text;
}

/// As Documentation/usb/usbmon.rst has it, for device 5 of bus 1.
std::string usbmon(const std::string& time, char event, int type, int endpoint,
                   const std::string& setup, const std::string& data) {
  return fmt::format(
      "{} {}{:02x} {:02x} {:02x} 05 01 00 {} 00 {}{:02x} 00 00 00 {:02x} 00 00 00 {} {}", time,
      zeros(8), event, type, endpoint, setup.empty() ? "2d" : "00", zeros(16),
      (data.size() + 1) / 3, (data.size() + 1) / 3, setup.empty() ? zeros(8) : setup, data);
}

BOOST_AUTO_TEST_CASE(rtac_records_give_sides_leads_and_errors) {
  const std::string file = made_by_text2pcap(
      250, {"01.000 " + zeros(8) + "01 08 00 00 41 42", "01.500 " + zeros(8) + "02 01 00 00 43",
            "01.500 " + zeros(8) + "08 01 00 00", "02.000 " + zeros(8) + "09 01 00 00",
            "03.000 " + zeros(8) + "05 01 00 00"});
  const std::string trace = as_trace(*open_bytes(file, "test.pcapng"));
  for (const auto* part : {"started 2020-01-01T00:00:01Z", " H 41 42", "lead RTS off",
                           "lead CTS on", " T 43?", "? break", "loss overrun"})
    BOOST_TEST(contains(trace, part));

  const auto cut = open_bytes(file.substr(0, file.size() - 9), "test.pcapng");
  BOOST_TEST(raw_bytes(*cut).starts_with("ABC"));
  BOOST_TEST(cut->problems().damage.size() == 1U);
}

BOOST_AUTO_TEST_CASE(user_link_types_are_one_wire_and_others_are_named) {
  for (const int type : {147, 162})
    BOOST_TEST(raw_bytes(*open_bytes(made_by_text2pcap(type, {"01.000 41 42 43", "01.000 44"}),
                                     "test")) == "ABCD");
  BOOST_TEST(contains(error_from([] { open_bytes(made_by_text2pcap(1, {"01.000 41"}), "test"); }),
                      "link type 1 (Ethernet)"));
}

BOOST_AUTO_TEST_CASE(a_classic_file_has_unsigned_seconds) {
  const Outcome file = run({"text2pcap", "-q", "-F", "pcap", "-t", "ISO", "-l", "147", "-", "-"},
                           "2039-01-01T00:00:00Z\n0000 41\n");
  BOOST_TEST(contains(as_trace(*open_bytes(file.out, "test")), "started 2039-01-01T00:00:00Z"));
}

BOOST_AUTO_TEST_CASE(an_ftdi_adapter_loses_its_status_bytes) {
  // FTDI's AN232B-05 gives 4138 as the divisor for 9600 baud.
  const std::string file = made_by_text2pcap(
      189,
      {usbmon("01.000", 'S', 2, 0, "40 03 38 41 00 00 00 00", ""),
       usbmon("01.001", 'S', 2, 0, "40 04 07 02 00 00 00 00", ""),
       usbmon("01.100", 'S', 3, 0x02, "", "41 54"), usbmon("01.200", 'C', 3, 0x81, "", "11 60"),
       usbmon("01.300", 'C', 3, 0x81, "", "11 60 " + zeros(62) + "11 64 4b")});
  const auto source = open_bytes(file, "test");
  BOOST_TEST(source->header().settings.to_string() == "9600 baud 7E1");
  BOOST_TEST(raw_bytes(*source) == "AT" + std::string(62, '\0') + "K");
  const std::string trace = as_trace(*open_bytes(file, "test"));
  BOOST_TEST(contains(trace, "lead CTS on"));
  BOOST_TEST(contains(trace, "4B?"));
}

BOOST_AUTO_TEST_CASE(a_cdc_adapter_gives_its_settings_and_leads) {
  const std::string file = made_by_text2pcap(
      189, {usbmon("01.000", 'S', 2, 0, "21 20 00 00 00 00 07 00", "00 4b 00 00 02 01 08"),
            usbmon("01.001", 'S', 2, 0, "21 22 01 00 00 00 00 00", ""),
            usbmon("01.100", 'S', 3, 0x02, "", "41"),
            usbmon("01.200", 'C', 1, 0x83, "", "a1 20 00 00 00 00 02 00 05 00"),
            usbmon("01.300", 'C', 3, 0x81, "", "01 60")});
  const std::string trace = as_trace(*open_bytes(file, "test"));
  for (const auto* part :
       {"baud=19200 framing=8O2", "lead DTR on", "lead DCD on", "T break", " T 01 60"})
    BOOST_TEST(contains(trace, part));
}

BOOST_AUTO_TEST_CASE(tshark_reads_a_whole_frame_from_each_record) {
  const Scratch scratch;
  const OpenCapture capture = OpenCapture::open(
      open_trace_text("discipline modbus-rtu\n0 lead RTS on\n10 ? 11 03 00 6B\n30 ? 00 03 76 87 11 "
                      "83 02 C1 34\n90 ? 11 03 00 6B 00 03 76 88?",
                      "test"),
      {});
  const std::string path =
      converted(scratch, "a.pcap", *capture.source, {.framer = framer_for(capture.setup)});
  const Outcome outcome =
      run({"tshark", "-r", path, "-d", "rtacser.data,mbrtu", "-o", "mbrtu.crc_verification:TRUE",
           "-T", "fields", "-E", "separator=,", "-e", "rtacser.eventtype", "-e", "rtacser.rts",
           "-e", "modbus.func_code", "-e", "mbrtu.crc16.status"});
  BOOST_TEST(outcome.out == "0x01,1,3,1\n0x02,1,3,1\n0x01,1,3,0\n0x08,1,,\n");
  BOOST_TEST(contains(as_trace(*open_source(path)), "76 88?"));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace linetap::test
