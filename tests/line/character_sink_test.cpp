#include "line/character_sink.hpp"

#include "tests/support/checks.hpp"
#include "tests/support/random.hpp"

namespace linetap::test {
BOOST_AUTO_TEST_SUITE(character_sink)

struct OrderSeen final : CharacterSink {
  using CharacterSink::CharacterSink;
  void on_character(const TimedCharacter& character) override {
    order += static_cast<char>(character.value);
    last = character;
  }
  void on_event(const Event& event) override { order += event.as<Idle>() ? "" : "|"; }
  void on_finish() override { order += '.'; }

  std::string order;
  TimedCharacter last;
};

constexpr Character upper[] = {{'A'}, {'B'}, {'C'}, {'D'}};
constexpr Character lower[] = {{'a'}, {'b'}};

BOOST_AUTO_TEST_CASE(overlapping_runs_interleave_however_they_are_cut) {
  EventBatch session;
  session.write({0ms, Run{Side::host, upper, 10ms}});
  session.write({10ms, Run{Side::terminal, lower, 15ms}});
  session.write({20ms, LeadChange{Lead::rts, true}});
  for (unsigned seed = 0; seed < 50; ++seed) {
    Random random(seed);
    const EventBatch cut = recut(session, random);
    BatchSource source({}, cut);
    OrderSeen seen(Header{});
    copy_events(source, seen);
    BOOST_TEST(seen.order == "ABa|CbD.");
  }
}

BOOST_AUTO_TEST_CASE(a_heartbeat_releases_what_came_before_it) {
  OrderSeen seen({.channels = ideal_channels(2ms)});
  seen.write({0ms, Run{Side::host, upper, 10ms, 40ms, 3ms}});
  seen.write({15ms, Idle{}});
  BOOST_TEST(seen.order == "AB");
  BOOST_TEST(seen.last.start == 10ms);
  BOOST_TEST(seen.last.end == 20ms);
  BOOST_TEST(seen.last.uncertainty == 5ms);
}

BOOST_AUTO_TEST_CASE(a_batch_keeps_its_characters_as_it_grows_and_moves) {
  EventBatch batch;
  for (std::uint16_t i = 0; i < 10'000; ++i) {
    const Character character{static_cast<std::uint16_t>(i % 512)};
    batch.write({Time{i}, Run{Side::host, {&character, 1}, 1ns}});
  }
  const EventBatch moved = std::move(batch);
  BOOST_TEST(std::ranges::all_of(moved.events(), [](const Event& event) {
    return event.as<Run>()->characters[0].value == event.time.count() % 512;
  }));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace linetap::test
