#include "line/excerpt.hpp"

#include "line/event_batch.hpp"
#include "tests/support/checks.hpp"

namespace linetap::test {

BOOST_AUTO_TEST_CASE(an_excerpt_cuts_runs_keeps_order_and_starts_in_the_state_of_the_line) {
  const std::vector<Character> four{{1}, {2}, {3}, {4}};
  EventBatch all;
  all.write({0ms, SettingsChange{{}, {Baud{300}}}});
  all.write({0ms, Run{Side::host, four, 10ms}});
  all.write({5ms, LeadChange{Lead::rts, true}});
  all.write({16ms, Run{Side::terminal, four, 10ms}});
  all.write({50ms, Break{}});
  const Event note{17ms, Note{"here"}};
  Excerpt part(std::make_unique<BatchSource>(Header{}, all), {15ms, 30ms}, {&note, 1});

  BOOST_TEST((part.header().starting_levels[Lead::rts] == true));
  BOOST_TEST(part.header().settings.to_string() == "300 baud 8N1");
  for (const Event& expected :
       {Event{1ms, Run{Side::terminal, std::span(four).first(2), 10ms}}, Event{2ms, Note{"here"}},
        Event{5ms, Run{Side::host, std::span(four).subspan(2, 1), 10ms}}, Event{15ms, Idle{}}}) {
    const Event* event = part.next();
    BOOST_REQUIRE(event != nullptr);
    BOOST_TEST(*event == expected);
  }
  BOOST_CHECK(part.next() == nullptr);
}

}  // namespace linetap::test
