#include "tests/formats/session.hpp"

BOOST_AUTO_TEST_SUITE(exports)
using namespace linetap;
using namespace linetap::test;
using namespace std::string_literals;

BOOST_AUTO_TEST_CASE(raw_interleaves_the_sides_in_time) {
  const auto session =
      from_trace("line baud=1000\n0 H \"ace\"\n5 T \"bd\"\n40 T break\n50 H \"f\"");
  BOOST_TEST(to_bytes(session, {FileFormat::raw}) == "abcde\0f"s);
  BOOST_TEST(to_bytes(session, {.format = FileFormat::raw, .side = Side::host}) == "acef");
}

BOOST_AUTO_TEST_CASE(raw_gives_nine_bits_as_two_bytes_and_no_parity) {
  const auto session = from_trace("line framing=9E1\n0 H 141 42\n9 line framing=8N1\n9 H C3");
  BOOST_TEST(to_bytes(session, {FileFormat::raw}) == "\x01\x41\x00\x42\xC3"s);
  const auto reread = from_trace("0 H C3 41", {.framing = Framing::parse("7E1")});
  BOOST_TEST(to_bytes(reread, {FileFormat::raw}) == "CA");
}

BOOST_AUTO_TEST_CASE(csv_has_a_row_for_each_character_and_no_formulas) {
  const auto session = from_trace(R"(line baud=1000
0 H 05 41?!
5 lead RTS on
20 T break 200
30 loss overrun side=T
40 line baud=300
50 note " =1+1,\"x\"\n\e"
60 end)");
  BOOST_TEST(to_bytes(session, {FileFormat::csv}) == R"(time,side,event,value,errors,detail
0,host,character,0x05,,
0.005,,lead,,,"RTS on"
0.01,host,character,0x41,parity framing,
0.02,terminal,break,,,"Break of 200 ms"
0.03,terminal,loss,,,"overrun on the terminal side"
0.04,,line,,,"Now 300 baud 8N1"
0.05,,note,,,"' =1+1,""x""\x0A\x1B"
)");
}

BOOST_AUTO_TEST_CASE(one_side_keeps_what_belongs_to_the_whole_line) {
  const auto session = from_trace(R"(channel host
channel terminal leads=CTS lead-uncertainty=16
1 H 01
2 T 02
3 T break
4 lead CTS on
5 loss overrun side=T
6 loss unplugged
7 line baud=300 side=T
8 note "x")");
  const auto expected = from_trace(R"(channel host leads=CTS lead-uncertainty=16
1 H 01
4 lead CTS on
6 loss unplugged
8 note "x")");
  for (const FileFormat format : {FileFormat::ltap, FileFormat::trace}) {
    expect_same(from_bytes(to_bytes(session, {.format = format, .side = Side::host})), expected);
  }
}

BOOST_AUTO_TEST_SUITE_END()
