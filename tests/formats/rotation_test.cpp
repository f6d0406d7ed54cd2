#include "formats/rotation.hpp"

#include <filesystem>

#include "line/totals.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/scratch.hpp"

namespace linetap::test {
BOOST_AUTO_TEST_SUITE(rotation)

struct Watch {
  Scratch scratch;
  std::string path = scratch.path("watch.ltap");
  Header header{.started_at = WallTime{1000s}, .channels = ideal_channels()};

  /// Ten characters every 100 ms, with RTS on from 1.5 s, and then silence until `end`.
  void record(const Rotation& rotation, Time busy_until, Time end) {
    header.starting_levels[Lead::rts] = false;
    const auto sink = create_rotating_sink(path, header, {.live = true}, rotation);
    const std::vector<Character> characters(10, Character{'x'});
    for (Time now = 0ms; now < end; now += 20ms) {
      sink->write({now, Idle{}});
      if (now == 1500ms) sink->write({now, LeadChange{Lead::rts, true}});
      if (now % 100ms == 0ms && now < busy_until) {
        sink->write({now, Run{Side::host, characters, 1ms, now + 10ms}});
      }
    }
    sink->finish();
  }

  bool has(std::uint64_t number) const {
    return std::filesystem::exists(rotated_path(path, number));
  }

  Totals totals_of(std::uint64_t number) const {
    Totals totals;
    const auto source = open_source(rotated_path(path, number));
    copy_events(*source, totals);
    BOOST_TEST(source->problems().warnings.empty());
    return totals;
  }
};

BOOST_FIXTURE_TEST_CASE(each_file_stands_alone, Watch) {
  record({.interval = 1s}, 2500ms, 2500ms);
  BOOST_TEST(!has(4));
  BOOST_TEST(totals_of(2).characters() == 100U);
  BOOST_TEST(totals_of(2).end == 1s);
  const auto third = open_source(scratch.path("watch-00003.ltap"));
  BOOST_TEST((third->header().started_at == WallTime{1002s}));
  BOOST_TEST(third->header().starting_levels[Lead::rts].value());
  BOOST_TEST(third->next()->as<Run>()->read_at.value() == 10ms);
}

BOOST_FIXTURE_TEST_CASE(rotation_by_size_loses_nothing, Watch) {
  record({.bytes = 2000}, 30s, 30s);
  std::uint64_t characters = 0;
  std::uint64_t files = 0;
  while (has(files + 1)) {
    characters += totals_of(++files).characters();
    BOOST_TEST(std::filesystem::file_size(rotated_path(path, files)) < 2500U);
  }
  BOOST_TEST(files > 2U);
  BOOST_TEST(characters == 3000U);
}

BOOST_FIXTURE_TEST_CASE(a_ring_keeps_the_latest_traffic_through_a_silence, Watch) {
  record({.interval = 1s, .ring = 2}, 5s, 60s);
  BOOST_TEST(!has(4));
  BOOST_TEST(totals_of(5).characters() == 100U);
  BOOST_TEST(totals_of(6).end > 50s);
  BOOST_TEST(!has(7));
}

BOOST_FIXTURE_TEST_CASE(an_earlier_series_is_noticed_at_the_start, Watch) {
  scratch.write("watch-notes.ltap", "");
  BOOST_CHECK_NO_THROW(check_rotation(path, {}));
  scratch.write("watch-00040.ltap", "");
  BOOST_TEST(contains(error_from([&] { check_rotation(path, {}); }), "watch-00040.ltap"));
  BOOST_CHECK_NO_THROW(check_rotation(path, {.overwrite = true}));
}

BOOST_AUTO_TEST_CASE(sizes) {
  BOOST_TEST(parse_file_size("500") == 500U);
  BOOST_TEST(parse_file_size("64k") == 65'536U);
  BOOST_TEST(parse_file_size("1.5 MiB") == 1'572'864U);
  for (const auto* bad : {"", "0", "10X", "M", "-1", "99999999999999G"}) {
    BOOST_TEST(contains(error_from([&] { parse_file_size(bad); }), "is not a size"));
  }
}

BOOST_FIXTURE_TEST_CASE(a_ring_that_is_held_deletes_nothing, Watch) {
  std::stop_source hold;
  const auto sink = create_rotating_sink(path, header, {.live = true},
                                         {.interval = 1s, .ring = 2, .hold = hold.get_token()});
  for (Time now = 0s; now < 6s; now += 1s) {
    sink->write({now, Idle{}});
    sink->write({now, Note{"traffic"}});
    if (now == 3s) hold.request_stop();
  }
  sink->finish();
  BOOST_TEST(!has(2));
  BOOST_TEST(sink->first_path() == rotated_path(path, 3));
  BOOST_TEST(sink->last_path() == rotated_path(path, 6));
  BOOST_TEST(!sink->locate(1999ms).has_value());
  BOOST_TEST(sink->locate(3250ms).value().path == rotated_path(path, 4));
  BOOST_TEST(sink->locate(3250ms).value().time == 250ms);
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace linetap::test
