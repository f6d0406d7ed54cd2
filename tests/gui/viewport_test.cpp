#include "gui/timeline/ticks.hpp"
#include "gui/timeline/visible.hpp"
#include "tests/support/checks.hpp"

BOOST_AUTO_TEST_SUITE(viewport_suite)

using namespace linetap;
using namespace linetap::gui;

Viewport view_of(Time extent) {
  Viewport view;
  view.set_width(1000);
  view.set_extent(extent);
  view.show_all();
  return view;
}

BOOST_AUTO_TEST_CASE(places_a_microsecond_exactly_after_a_year) {
  const Time year = 24h * 365;
  Viewport view = view_of(2 * year);
  view.show({year, year + 1ms});
  BOOST_TEST(view.x_of(year + 251us) == 251.0);
  BOOST_TEST(view.time_at(251) == year + 251us);
}

BOOST_AUTO_TEST_CASE(cannot_lose_the_capture) {
  for (const Time extent : {Time{}, Time{1s}, latest_time}) {
    Viewport view = view_of(extent);
    BOOST_CHECK(view.range().from <= 0ns && view.range().to >= extent);
    view.zoom(1e30, 500);
    view.pan(1e30);
    view.pan(1e30);
    BOOST_TEST(view.range().from <= extent);
    view.zoom(1e-30, 900);
    view.pan(-1e30);
    BOOST_CHECK(view.range().from <= 0ns && view.range().to >= extent);
  }
}

BOOST_AUTO_TEST_CASE(ticks_are_round) {
  BOOST_TEST(tick_spacing(13ms).major == 20ms);
  BOOST_TEST(tick_spacing(21ms).major == 50ms);
  BOOST_TEST(tick_spacing(45s).major == 1min);
  BOOST_TEST(tick_spacing(60h).major == 120h);
  BOOST_TEST(tick_label(250ms, 50ms, 400ms) == "250 ms");
  BOOST_TEST(tick_label(250'020us, 20us, 400ms) == "250.02 ms");
  BOOST_TEST(tick_label(1900ms, 50ms, 2s) == "1.90 s");
  BOOST_TEST(tick_label(26h + 30min, 30min, 30h) == "1d 2:30:00");
}

BOOST_AUTO_TEST_CASE(drawing_visits_pixels_and_misses_nothing) {
  constexpr std::size_t count = 100'000;
  TimeIndex index;
  for (std::size_t i = 0; i < count; ++i) index.add(i * 10ms, i * 10ms + 4ms, i);
  index.add(1000s, 1100s, count);

  std::size_t visits = 0;
  std::size_t crowded = 0;
  std::vector<std::size_t> singles;
  visit_visible(
      index, view_of(1100s), 1, 5,
      [&](const TimeIndex::Entry& entry) { singles.push_back(entry.item); },
      [&](std::size_t first, std::size_t last) {
        ++visits;
        crowded += last - first;
      });
  BOOST_TEST(visits <= 1000U);
  BOOST_TEST(crowded == count);
  BOOST_TEST(singles == std::vector{count});
}

BOOST_AUTO_TEST_SUITE_END()
