#include "formats/prefetch.hpp"

#include "tests/support/checks.hpp"

namespace linetap::test {
BOOST_AUTO_TEST_SUITE(prefetch)

std::string many_lines() {
  std::string text;
  for (int i = 0; i < 10'000; ++i)
    text += std::to_string(10 * i) + " H \"" + std::to_string(i) + "\"\n";
  return text;
}

BOOST_AUTO_TEST_CASE(every_event_comes_in_order_and_then_the_error) {
  const std::string text = many_lines() + "nonsense\n";
  const auto direct = open_trace_text(text, "test");
  const auto ahead = prefetched(open_trace_text(text, "test"));
  for (int i = 0; i < 10'000; ++i) BOOST_REQUIRE(*ahead->next() == *direct->next());
  BOOST_TEST(contains(error_from([&] { ahead->next(); }), "test:10001"));
}

BOOST_AUTO_TEST_CASE(it_can_be_left_half_read) {
  const auto ahead = prefetched(open_trace_text(many_lines(), "test"));
  BOOST_TEST(ahead->next()->time == 0ns);
  BOOST_TEST(ahead->progress().value() < 1);
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace linetap::test
