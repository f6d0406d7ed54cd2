#include "tests/replay/fixture.hpp"

namespace linetap::test {
BOOST_FIXTURE_TEST_SUITE(pacing, ReplayFixture)

const std::string exchange = "0 H \"AB\"\n10 T \"x\"\n20 H \"C\"\n21 H \"D\"\n30 ? \"?\"\n";

BOOST_AUTO_TEST_CASE(a_virtual_line_is_paced_by_the_character) {
  const ReplayResult result = play(pty, exchange);
  BOOST_TEST(pty.record == "0:A 1:B 20:C 21:D ");
  BOOST_TEST(result.characters == 4U);
  BOOST_TEST(result.punctuality.lateness.worst() == 0ns);
}

BOOST_AUTO_TEST_CASE(a_uart_gets_back_to_back_characters_together) {
  const ReplayResult result = play(uart, exchange);
  BOOST_TEST(uart.record == "0:AB 20:CD ");
  BOOST_TEST(result.elapsed == 22ms);
}

BOOST_AUTO_TEST_CASE(a_long_burst_is_topped_up_before_the_uart_runs_dry) {
  play(uart, "0 H 41*1030\n1040 H \"B\"\n");
  BOOST_TEST(uart.record == "0:" + std::string(1024, 'A') + " 924:AAAAAA 1040:B ");
}

BOOST_AUTO_TEST_CASE(a_gap_counts_from_the_last_stop_bit) {
  // The characters take 10 ms at any speed, and then half of the 20 ms gap is left.
  options.pacing.speed = 2;
  play(uart, "0 H 41*10\n30 H \"B\"\n51 H \"C\"\n");
  BOOST_TEST(uart.record == "0:AAAAAAAAAA 20:B 31:C ");
}

BOOST_AUTO_TEST_CASE(both_sides_can_share_a_port) {
  options.sides.values.fill(true);
  play(pty, exchange);
  BOOST_TEST(pty.record == "0:A 1:B 10:x 20:C 21:D 30:? ");
}

BOOST_AUTO_TEST_CASE(overlapping_sides_keep_their_times_on_two_ports) {
  options.sides = {{true, true, false}};
  play({{&uart, &pty}}, "0 H \"ABCD\"\n0.5 T \"xyz\"\n10 H \"E\"\n");
  BOOST_TEST(uart.record == "0:ABCD 10:E ");
  BOOST_TEST(pty.record == "0.5:x 1.5:y 2.5:z ");
}

BOOST_AUTO_TEST_CASE(one_side_of_one_wire_is_found_by_the_dissector) {
  play(pty,
       "line baud=10000\ndiscipline td830\n0 ? 84 41 B1 F0 05\n20 ? 84\n40 ? 84 41 B2 F0 05\n");
  BOOST_TEST(pty.written == "\x84\x41\xB1\xF0\x05\x84\x41\xB2\xF0\x05");
}

BOOST_AUTO_TEST_CASE(a_slow_replay_spaces_characters_even_on_a_uart) {
  options.pacing.speed = 0.5;
  play(uart, exchange);
  BOOST_TEST(uart.record == "0:A 2:B 40:C 42:D ");
}

BOOST_AUTO_TEST_CASE(a_span_is_cut_by_the_character_and_loops_at_its_length) {
  options.pacing = {.span = {1ms, 21ms}, .speed = 2, .loops = 2};
  play(pty, exchange);
  BOOST_TEST(pty.record == "0:B 9.5:C 10:B 19.5:C ");
}

BOOST_AUTO_TEST_CASE(a_loop_leaves_room_for_the_other_side) {
  options.pacing.loops = 3;
  play(pty, "0 H \"A\"\n10 T \"xy\"\n");
  BOOST_TEST(pty.record == "0:A 12:A 24:A ");
}

BOOST_AUTO_TEST_CASE(only_silence_on_the_whole_line_is_capped) {
  options.pacing.max_idle = 5ms;
  play(pty, "1000 H \"A\"\n1004 T 78*20\n1026 H \"B\"\n9000 H \"C\"\n");
  BOOST_TEST(pty.record == "5:A 31:B 37:C ");
}

BOOST_AUTO_TEST_CASE(lateness_is_reported_and_never_adds_up) {
  clock.oversleep = 100us;
  const Punctuality time = play(pty, "1 H 41*1000\n").punctuality;
  // Waiting for the reader took ten sleeps.
  BOOST_TEST(pty.record.ends_with(" 1000.1:A 1001.1:A "));
  BOOST_TEST(time.lateness.median() == 100us);
  BOOST_TEST(time.lateness.worst() == 100us);
  BOOST_TEST(time.drift == 0ns);
}

const std::string two_lines = "0 H \"AB\"\n200 H \"CD\"\n400 H \"E\"\n";

BOOST_AUTO_TEST_CASE(a_stall_puts_off_the_rest_and_says_so) {
  clock.stall = {150ms, 450ms};
  const ReplayResult result = play(pty, two_lines);
  BOOST_TEST(pty.record == "0:A 1:B 450:C 451:D 650:E ");
  BOOST_TEST(result.punctuality.drift == 250ms);
  BOOST_TEST(contains(result.describe().at(2), "1 stall, the rest was put off by 250 ms"));
}

BOOST_AUTO_TEST_CASE(catching_up_is_confessed) {
  options.catch_up = true;
  clock.stall = {150ms, 350ms};
  const ReplayResult result = play(pty, two_lines);
  BOOST_TEST(pty.record == "0:A 1:B 350:CD 400:E ");
  BOOST_TEST(contains(result.describe().at(2), "shortened a gap by up to 150 ms"));
}

BOOST_AUTO_TEST_CASE(a_full_port_delays_and_loses_nothing) {
  pty.accepts_from = 50ms;
  const ReplayResult result = play(pty, exchange);
  BOOST_TEST(pty.record == "50:A 51:B 70:C 71:D ");
  BOOST_TEST(result.punctuality.lateness.worst() == 50ms);
}

BOOST_AUTO_TEST_CASE(a_pause_is_not_lateness) {
  clock.after_wait = [this] { control.paused = clock.elapsed >= 100ms && clock.elapsed < 1100ms; };
  const ReplayResult result = play(pty, "0 H \"A\"\n200 H \"B\"\n");
  BOOST_TEST(pty.record == "0:A 1200:B ");
  BOOST_TEST(result.punctuality.stalls == 0U);
}

BOOST_AUTO_TEST_CASE(nothing_is_sent_after_a_stop) {
  clock.after_wait = [this] {
    if (clock.elapsed > 0ms) stop.request_stop();
  };
  BOOST_TEST(play(pty, "0 H \"A\"\n3600000 H \"B\"\n").stopped);
  BOOST_TEST(pty.record == "0:A ");
  BOOST_TEST(clock.elapsed == 10ms);
}

BOOST_AUTO_TEST_CASE(a_reader_that_goes_away_is_an_error) {
  pty.room = 0;
  pty.peer_until = 1s;
  BOOST_TEST(contains(error_from([&] { play(pty, exchange); }), "went away"));
}

BOOST_AUTO_TEST_CASE(the_reader_is_awaited_at_both_ends) {
  pty.peer_from = 5s;
  pty.unsent_until = 9s;
  BOOST_TEST(!play(pty, "0 H \"A\"\n").reader_left);
  BOOST_TEST(pty.record == "5090:A ");
  BOOST_TEST(clock.elapsed >= 9s);

  pty.unsent_until = Time::max();
  pty.peer_until = 10s;
  BOOST_TEST(play(pty, "0 H \"A\"\n").reader_left);
}

BOOST_AUTO_TEST_CASE(the_log_has_both_directions_as_they_happened) {
  logs = true;
  uart.arrive(15ms, "y");
  play(uart, exchange);
  BOOST_TEST(logged() == "0:h:A 1:h:B 14:t:y 20:h:C 21:h:D ");
}

BOOST_AUTO_TEST_CASE(the_log_claims_nothing_that_a_stop_kept_from_going) {
  logs = true;
  clock.after_wait = [this] {
    if (clock.elapsed > 0ms) stop.request_stop();
  };
  play(uart, "0 H \"ABCDEFGHIJ\"\n");
  BOOST_TEST(logged() == "0:h:A 1:h:B 2:h:C 3:h:D 4:h:E 5:h:F ");
}

BOOST_FIXTURE_TEST_CASE(a_pace_that_the_rate_cannot_carry_is_foretold, ReplayFixture) {
  BOOST_TEST(plan("0 H 41*101").warnings({}).empty());
  options.pacing.speed = 2;
  BOOST_TEST(contains(plan("0 H 41*101").warnings({}).at(0), "up to 50 ms behind"));
  BOOST_TEST(contains(plan("0 H 41\n5 line baud=300\n9 H 41*9").warnings({}).at(0), "300 baud"));
}

BOOST_FIXTURE_TEST_CASE(a_side_that_was_not_recorded_cannot_be_followed, ReplayFixture) {
  options.follow = true;
  BOOST_TEST(contains(error_from([&] { plan("channel host\n0 H 41"); }), "no terminal side"));
  BOOST_TEST(contains(plan("0 H 41").warnings({}).at(0), "no answers"));
  BOOST_TEST(plan("channel none\n0 H 41\n9 T 42").warnings({}).empty());
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace linetap::test
