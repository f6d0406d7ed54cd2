#include "tests/replay/fixture.hpp"

namespace linetap::test {

struct WireFixture : ReplayFixture {
  WireFixture() { uart.can_drive = {true, true, true}; }

  std::string warnings(const std::string& lines, std::string_view port) const {
    const Destination destination{PortAddress::parse(port), options.sides};
    std::string all;
    for (const std::string& line : plan(lines).warnings({&destination, 1})) all += line + "\n";
    return all;
  }
};

BOOST_FIXTURE_TEST_SUITE(wire, WireFixture)

BOOST_AUTO_TEST_CASE(a_change_of_rate_waits_for_the_wire) {
  options.pacing.speed = 4;
  play(uart, "0 H \"ABCD\"\n4 line baud=2400\n8 H \"E\"\n");
  BOOST_TEST(uart.record.starts_with("0:ABCD 4:[2400 baud 8N1] 5:E "), uart.record);
}

BOOST_AUTO_TEST_CASE(a_break_keeps_its_length_at_any_speed) {
  options.pacing.speed = 2;
  play(uart, "0 H \"A\"\n21 H break 200\n241 H \"B\"\n");
  BOOST_TEST(uart.record.starts_with("0:A 11:[break] 211:[mark] 221:B "), uart.record);
}

BOOST_AUTO_TEST_CASE(a_break_of_unknown_length_uses_the_silence_after_it) {
  play(uart, "0 H break\n500 H \"B\"\n");
  BOOST_TEST(uart.record.starts_with("0:[break] 250:[mark] 500:B "), uart.record);
}

BOOST_AUTO_TEST_CASE(nothing_is_written_into_a_break_and_other_events_do_not_lengthen_it) {
  play(uart,
       "line baud=10000 uncertainty=3\n100 H break\n300 H \"A\"\n1000 H break\n1010 T 41\n1600 H "
       "\"B\"\n");
  BOOST_TEST(
      uart.record.starts_with("100:[break] 350:[mark] 351:A 1050:[break] 1300:[mark] 1650:B "),
      uart.record);
}

BOOST_AUTO_TEST_CASE(a_parity_error_is_sent_with_the_other_parity) {
  play(uart, "line baud=10000 framing=7E1\n0 H 41 42? 43\n");
  BOOST_TEST(uart.record.starts_with("0:A 1:[10000 baud 7O1] 1:B 2:[10000 baud 7E1] 2:C "),
             uart.record);
}

const std::string call =
    "0 lead DCD off\n0 lead DTR on\n5 lead DCD on\n6 lead RTS on\n7 lead CTS on\n10 H \"A\"\n10 T "
    "\"x\"\n11 lead DCD off\n";

BOOST_AUTO_TEST_CASE(the_host_plays_the_modem_through_a_null_modem_cable) {
  play(uart, call);
  BOOST_TEST(uart.record.starts_with(
                 "-100:[RTS off] -100:[DTR off] 5:[DTR on] 7:[RTS on] 10:A 11:[DTR off] "),
             uart.record);
}

BOOST_AUTO_TEST_CASE(the_terminal_drives_its_own_leads_through_a_straight_one) {
  options.sides = {{false, true, false}};
  play(uart, call);
  BOOST_TEST(uart.record.starts_with("-100:[RTS off] -100:[DTR on] 6:[RTS on] 10:x "), uart.record);
}

BOOST_AUTO_TEST_CASE(rts_is_keyed_round_each_transmission) {
  options.keying = {.lead = 3ms, .tail = 2ms};
  play(uart, "10 H \"AB\"\n14 H \"C\"\n50 H \"D\"\n");
  BOOST_TEST(
      uart.record.starts_with(
          "-100:[RTS off] 7:[RTS on] 10:AB 14:C 17:[RTS off] 47:[RTS on] 50:D 53:[RTS off] "),
      uart.record);
}

BOOST_AUTO_TEST_CASE(rts_stays_on_until_the_port_has_really_finished) {
  options.keying.emplace();
  uart.unsent_until = 3ms;
  play(uart, "0 H \"A\"\n");
  BOOST_TEST(contains(uart.record, "0:[RTS on] 0:A 3:[RTS off] "));
}

BOOST_AUTO_TEST_CASE(cts_is_awaited_and_the_gaps_after_it_are_kept) {
  options.await_cts = true;
  uart.inputs[Lead::cts] = false;
  uart.arrive(40ms, Reading{.edges = {{Lead::cts, true}}});
  uart.arrive(41ms, Reading{.edges = {{Lead::cts, false}}});
  uart.arrive(90ms, Reading{.edges = {{Lead::cts, true}}});
  const ReplayResult result = play(uart, "0 H \"ABCDEF\"\n16 H \"G\"\n");
  BOOST_TEST(uart.record.starts_with("40:ABCD 90:EF 102:G "), uart.record);
  BOOST_TEST(result.punctuality.stalls == 0U);
}

BOOST_AUTO_TEST_CASE(cts_that_never_comes_is_an_error) {
  options.await_cts = true;
  uart.inputs[Lead::cts] = false;
  BOOST_TEST(contains(error_from([&] { play(uart, "0 H 41\n"); }), "CTS stayed off"));
  BOOST_TEST(uart.written.empty());
}

BOOST_AUTO_TEST_CASE(a_stop_leaves_break_off_and_rts_down) {
  clock.after_wait = [this] {
    if (clock.elapsed >= 20ms) stop.request_stop();
  };
  play(uart, "0 H break 5000\n");
  BOOST_TEST(uart.record == "0:[break] 20:[mark] 20:[RTS off] ");
}

BOOST_AUTO_TEST_CASE(so_does_an_unplug) {
  uart.gone_from = 20ms;
  BOOST_TEST(contains(error_from([&] { play(uart, "0 H break 5000\n"); }), "went away"));
  BOOST_TEST(uart.record == "0:[break] 20:[mark] 20:[RTS off] ");
}

BOOST_AUTO_TEST_CASE(what_a_port_cannot_do_is_known_beforehand) {
  options.keying.emplace();
  const std::string lines =
      "line baud=10000 framing=8E1\n0 H 41? 42!\n5 T 43?\n10 H break\n20 lead RI on\n30 line "
      "baud=300\n";
  const std::string on_pty = warnings(lines, "pty:x");
  for (const char* part :
       {"1 break: not sent", "1 parity error: sent without", "1 damaged character",
        "1 lead change: not sent", "no rate to change", "no RTS to key"}) {
    BOOST_TEST(contains(on_pty, part));
  }
  const std::string on_uart = warnings(lines, "rfc2217://localhost:1");
  for (const char* part : {"250 ms is sent", "switching parity", "no output drives RI"})
    BOOST_TEST(contains(on_uart, part));
  BOOST_TEST(!contains(on_uart, "no RTS"));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace linetap::test
