#include "formats/open.hpp"
#include "replay/player.hpp"
#include "tests/capture/fakes.hpp"
#include "tests/support/checks.hpp"

namespace linetap::test {

/// Replays traces at 10000 baud 8N1, where a character takes 1 ms.
struct ReplayFixture {
  FakeClock clock;
  FakePort pty{clock, FakePort::Kind::virtual_line};
  FakePort uart{clock, FakePort::Kind::uart};
  ReplayOptions options;
  std::stop_source stop;
  const LineSettings settings{Baud{10'000}};

  static std::unique_ptr<FileSource> trace(const std::string& lines) {
    return open_trace_text("line baud=10000 framing=8N1\n" + lines, "test");
  }
  ReplayResult play(const Routes& routes, const std::string& lines, int loops = 1) {
    Player player(routes, settings, clock, stop.get_token());
    Schedule schedule(options, player);
    for (int loop = 0; loop < loops; ++loop) schedule.add(*trace(lines), stop.get_token());
    player.finish();
    return player.result();
  }
  static Routes all_to(Port& port) { return {{&port, &port, &port}}; }
};

BOOST_FIXTURE_TEST_SUITE(replay, ReplayFixture)

const std::string exchange = "0 H \"AB\"\n10 T \"x\"\n20 H \"C\"\n21 H \"D\"\n30 ? \"?\"\n";

BOOST_AUTO_TEST_CASE(a_virtual_line_is_paced_by_the_character) {
  const ReplayResult result = play(all_to(pty), exchange);
  BOOST_TEST(pty.record == "0:A 1:B 20:C 21:D ");
  BOOST_TEST(result.characters == 4U);
  BOOST_TEST(result.worst_lateness == 0ns);
}

BOOST_AUTO_TEST_CASE(a_uart_gets_back_to_back_characters_together) {
  const ReplayResult result = play(all_to(uart), exchange);
  BOOST_TEST(uart.record == "0:AB 20:CD ");
  BOOST_TEST(result.elapsed == 22ms);
}

BOOST_AUTO_TEST_CASE(both_sides_can_share_a_port) {
  options.sides.values.fill(true);
  play(all_to(pty), exchange);
  BOOST_TEST(pty.record == "0:A 1:B 10:x 20:C 21:D 30:? ");
}

BOOST_AUTO_TEST_CASE(overlapping_sides_keep_their_times_on_two_ports) {
  options.sides.values.fill(true);
  play({{&uart, &pty}}, "0 H \"ABCD\"\n0.5 T \"xyz\"\n10 H \"E\"\n");
  BOOST_TEST(uart.record == "0:ABCD 10:E ");
  BOOST_TEST(pty.record == "0.5:x 1.5:y 2.5:z ");
}

BOOST_AUTO_TEST_CASE(a_slow_replay_spaces_characters_even_on_a_uart) {
  options.speed = 0.5;
  play(all_to(uart), exchange);
  BOOST_TEST(uart.record == "0:A 2:B 40:C 42:D ");
}

BOOST_AUTO_TEST_CASE(a_span_is_cut_by_the_character_and_loops_at_its_length) {
  options.from = 1ms;
  options.until = 21ms;
  options.speed = 2;
  play(all_to(pty), exchange, 2);
  BOOST_TEST(pty.record == "0:B 9.5:C 10:B 19.5:C ");
}

BOOST_AUTO_TEST_CASE(a_loop_leaves_room_for_the_other_side) {
  play(all_to(pty), "0 H \"A\"\n10 T \"xy\"\n", 3);
  BOOST_TEST(pty.record == "0:A 12:A 24:A ");
}

BOOST_AUTO_TEST_CASE(lateness_is_reported_and_never_adds_up) {
  clock.oversleep = 100us;
  const ReplayResult result = play(all_to(pty), "1 H 41*1000\n");
  BOOST_TEST(pty.record.ends_with(" 999.1:A 1000.1:A "));
  BOOST_TEST(result.mean_lateness() == 100us);
  BOOST_TEST(result.worst_lateness == 100us);
}

BOOST_AUTO_TEST_CASE(a_full_port_delays_and_loses_nothing) {
  pty.accepts_from = 50ms;
  const ReplayResult result = play(all_to(pty), exchange);
  BOOST_TEST(pty.written == "ABCD");
  BOOST_TEST(result.worst_lateness == 50ms);
}

BOOST_AUTO_TEST_CASE(a_change_of_rate_waits_for_the_wire) {
  Player player(all_to(uart), settings, clock, {});
  player.on_cue({0ms, Side::host, std::uint8_t{'A'}});
  player.on_cue({0ms, Side::host, LineSettings{Baud{300}}});
  player.on_cue({5ms, Side::host, std::uint8_t{'B'}});
  player.finish();
  BOOST_TEST(uart.record == "0:A 1:[300 baud 8N1] 5:B ");
}

BOOST_AUTO_TEST_CASE(nothing_is_sent_after_a_stop) {
  Player player(all_to(pty), settings, clock, stop.get_token());
  player.on_cue({0ms, Side::host, std::uint8_t{'A'}});
  player.on_cue({1h, Side::host, std::uint8_t{'B'}});
  stop.request_stop();
  player.finish();
  BOOST_TEST(pty.record == "0:A ");
  BOOST_TEST(clock.elapsed == 0ns);
}

BOOST_AUTO_TEST_CASE(a_port_that_goes_away_is_an_error) {
  uart.gone_from = 15ms;
  BOOST_TEST(contains(error_from([&] { play(all_to(uart), exchange); }), "went away"));
  pty.room = 0;
  pty.peer_until = 1s;
  BOOST_TEST(contains(error_from([&] { play(all_to(pty), exchange); }), "went away"));
}

BOOST_AUTO_TEST_CASE(the_reader_is_awaited_at_both_ends) {
  pty.peer_from = 5s;
  pty.unsent_until = 9s;
  Player player(all_to(pty), settings, clock, {});
  player.await_peers();
  BOOST_TEST((clock.elapsed > 5050ms && clock.elapsed <= 5100ms));
  BOOST_TEST((player.await_delivery(1s) == Player::Delivery::pending));
  BOOST_TEST((player.await_delivery() == Player::Delivery::done));
  BOOST_TEST(clock.elapsed >= 9s);

  pty.unsent_until = Time::max();
  pty.peer_until = 10s;
  BOOST_TEST((player.await_delivery() == Player::Delivery::reader_left));
}

BOOST_AUTO_TEST_CASE(a_survey_counts_what_cannot_be_sent) {
  const ReplayContents contents =
      survey(*trace("0 H 41 42!\n5 T 43?\n10 H break 5\n20 lead RTS on\n"), options);
  BOOST_TEST(contents.chosen_characters == 2U);
  BOOST_TEST(contents.characters[Side::terminal] == 1U);
  BOOST_TEST(contents.last_due == 1ms);
  BOOST_TEST(contents.damaged_characters == 1U);
  BOOST_TEST(contents.breaks == 1U);
  BOOST_TEST(contents.lead_changes == 1U);
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace linetap::test
