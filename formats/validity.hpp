#pragma once

#include "line/event.hpp"
#include "line/header.hpp"

// What a stored capture may hold. Readers and writers apply the same checks, so whatever can be
// written can be read again, in either format. A failed check throws an Error without a place.
namespace linetap::formats {

/// In bytes: of a note, of a loss's detail, and of all the text of a header together.
inline constexpr std::size_t longest_text = 65'536;
inline constexpr std::size_t most_options = 1'024;
inline constexpr int widest_character = 9;

void check_settings(const LineSettings& settings);
void check_header(const Header& header);

/// Checks each event, and its order after those before it. One that fails changes nothing.
class EventChecker {
 public:
  void check(const Event& event);
  /// Checks the timing alone of `count` characters, which may be more than one run can hold.
  void check_characters(Time start, Side side, std::int64_t count, Duration step);
  /// That of the last event that passed.
  Time time() const { return time_; }

 private:
  void check_time(Time time) const;
  void check_run(Time start, const Run& run);

  Time time_{};
  PerSide<Time> last_start_;
};

}  // namespace linetap::formats
