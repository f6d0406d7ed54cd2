#pragma once

#include <deque>
#include <vector>

#include "line/event.hpp"
#include "line/header.hpp"

namespace linetap::formats {

/// Makes events of packets, which have one time for many characters. The characters are laid out at
/// the line's pace, and squeezed where the next packet would otherwise overlap them.
class PacketLayout {
 public:
  enum class Stamp : std::uint8_t { at_start, at_end };

  explicit PacketLayout(const Header& header)
      : character_time_(header.settings.character_time()), levels_(header.starting_levels) {}

  /// Returns the characters, which may be marked until the next call.
  std::span<Character> add_characters(Time time, Stamp stamp, Side side,
                                      std::span<const std::uint8_t> bytes);
  void add(Event event);
  /// Adds an event only if that is a change.
  void set_lead(Time time, Lead lead, bool on);
  /// Marks the latest packet's character that was on the line at this time, or else its last.
  Character* character_at(Time time);
  /// Lets go of the latest packet.
  void flush() { settle(Time::max()); }

  /// Valid until the next call of anything; null if more packets are needed.
  const Event* next();

 private:
  struct Held {
    Event event;
    std::vector<Character> characters;
  };

  void settle(Time next_start);

  Duration character_time_;
  LeadLevels levels_;
  /// Only the first `count_` are in use; the rest keep their memory.
  std::vector<Held> slots_;
  std::size_t count_ = 0;
  std::size_t taken_ = 0;
  std::size_t settled_ = 0;
  Time free_at_{};
  Time latest_{};
};

}  // namespace linetap::formats
