#include "tests/formats/session.hpp"

BOOST_AUTO_TEST_SUITE(round_trip)
using namespace linetap;
using namespace linetap::test;

void expect_lossless(const StoredSession& original, bool live) {
  const auto from_log = from_bytes(to_bytes(original, {.format = FileFormat::ltap, .live = live}));
  expect_same(from_log, original);
  const std::string trace = to_bytes(from_log, {.format = FileFormat::trace});
  const auto from_text = from_bytes(trace);
  expect_same(from_text, original);
  const auto again = from_bytes(to_bytes(from_text, {.format = FileFormat::ltap}));
  BOOST_TEST(to_bytes(again, {.format = FileFormat::trace}) == trace);
  for (const StoredSession* session : {&from_log, &from_text}) {
    BOOST_TEST(session->problems.warnings.empty());
    BOOST_TEST(session->problems.damage.empty());
  }
}

BOOST_AUTO_TEST_CASE(random_sessions_pass_through_log_and_trace) {
  for (unsigned seed = 0; seed < 200; ++seed) {
    BOOST_TEST_CONTEXT("seed " << seed) {
      Random random(seed);
      expect_lossless(random_session(random, seed == 1 ? 8000 : random.between(0, 40)),
                      seed % 10 == 0);
    }
  }
}

BOOST_AUTO_TEST_CASE(the_largest_header_run_and_note_fit) {
  StoredSession session;
  session.header.discipline = std::string(65'536, '\xFF');
  std::vector<Character> characters(max_run_length, {0x1FF, true, true, true});
  for (std::size_t i = 0; i < characters.size(); i += 2) characters[i].value = 0x100;
  session.batch.write({0ns, Note{std::string(65'536, '\x01')}});
  session.batch.write({0ns, Run{Side::host, characters, 1us}});
  session.batch.write({latest_time, Idle{}});
  expect_lossless(session, false);
}

BOOST_AUTO_TEST_CASE(only_a_final_heartbeat_is_kept) {
  for (const FileFormat format : {FileFormat::ltap, FileFormat::trace}) {
    StoredSession session;
    for (const Event& event : {Event{1ms, Idle{}}, Event{2ms, Note{"x"}}})
      session.batch.write(event);
    expect_same(from_bytes(to_bytes(session, {format})), from_trace("channel none\n2 note \"x\""));
    for (const Time time : {3ms, 4ms}) session.batch.write({time, Idle{}});
    expect_same(from_bytes(to_bytes(session, {format})),
                from_trace("channel none\n2 note \"x\"\n4 end"));
  }
}

BOOST_AUTO_TEST_CASE(a_trace_is_written_as_a_person_would_type_it) {
  for (const char* text : {R"(line baud=1200 framing=8N1 uncertainty=16
discipline td830 reg.0088=30
0      lead RTS off
0      H 84 41 B1 F0 05
140.5  ? 7F*9 6B! 41? 42~
300    T break 200
410    lead RTS on
)",
                           R"(line baud=134.5 framing=7N1
started 2026-01-31T09:30:00.25Z
channel host port="/dev/my port" driver=ftdi_sio uncertainty=2 errors=packet leads=RTS,CTS
1      H 84 bits=8 step=0.5 read=3 uncertainty=1
2      H break
3      lead CTS on was=unknown
4      line baud=300 framing=9N1 side=host
5      loss overrun side=host characters=3 "FIFO"
6      note "é \"x\"\n\x1B"
7      end
)"}) {
    BOOST_TEST(to_bytes(from_trace(text), {FileFormat::trace}) == text);
  }
}

BOOST_AUTO_TEST_SUITE_END()
