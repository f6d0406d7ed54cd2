#pragma once

#include <array>

#include "line/time.hpp"

namespace linetap::ti763 {

/// The 80-character receive buffer, and the one server that empties it in order. A character's turn
/// is known as soon as it arrives.
class ReceiveBuffer {
 public:
  static constexpr std::size_t capacity = 80;
  /// 240 characters a second, rounded down so that it is exactly two characters at 4800 baud.
  static constexpr Duration least_cost = 4'166'666ns;

  /// A character stops waiting when its service starts.
  std::size_t waiting(Time now) {
    while (first_waiting_ < next_ && at(first_waiting_).start <= now) ++first_waiting_;
    return next_ - first_waiting_;
  }
  /// Takes a character in. Its cost is given afterwards.
  Time admit(Time arrival) {
    const Time start = std::max(arrival, free_at_);
    at(next_++) = {arrival, start};
    return start;
  }
  void charge(Duration cost) {
    Entry& entry = at(next_ - 1);
    entry.cost = std::max(cost, least_cost);
    free_at_ = entry.start + entry.cost;
  }

  /// The number of the latest character.
  std::size_t latest() const { return next_ - 1; }
  Time free_at() const { return free_at_; }
  /// When the next place will come free; there must be one waiting.
  Time next_turn() { return at(first_waiting_).start; }

  /// The line has shown that this character was served at this time.
  void served_at(std::size_t number, Time start);
  /// The line has shown how many are waiting now.
  void observe_waiting(std::size_t count, Time now);

 private:
  struct Entry {
    Time arrival{};
    Time start{};
    Duration cost{};
  };

  Entry& at(std::size_t number) { return entries_[number % entries_.size()]; }

  /// Those already served are kept for a while, in case the line shows that they were not.
  std::array<Entry, 256> entries_{};
  std::size_t first_waiting_ = 0;
  std::size_t next_ = 0;
  Time free_at_{};
};

}  // namespace linetap::ti763
