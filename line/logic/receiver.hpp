#pragma once

#include <deque>

#include "line/event.hpp"

namespace linetap {

/// What a receiver found on a wire: a character, or a space that is none.
struct Received {
  Time start{};
  Character character;
  std::optional<Break> space;
};

/// Turns the levels of one wire into characters. `true` is mark.
class Receiver {
 public:
  virtual ~Receiver() = default;

  /// Nothing else changes before `now`.
  virtual void advance(Time now) = 0;
  /// Returns whether a character was cut off.
  virtual bool finish(Time end) = 0;
  /// Nothing that is still to be found starts before this.
  virtual Time undecided_from() const = 0;

  /// In order of time, for the caller to take.
  std::deque<Received>& found() { return found_; }

 private:
  std::deque<Received> found_;
};

}  // namespace linetap
