#pragma once

#include <vector>

#include "line/line_state.hpp"

namespace linetap::formats {

/// Reads a line that was captured as 8N1, and is now said to be 7E1 or the like, as that UART would
/// have: the top bit is checked as parity, and removed.
class Reframer {
 public:
  Reframer() = default;
  /// `header` has the framing that is wanted.
  Reframer(const Framing& stated, const Header& header);

  bool active() const { return active_ != PerSide<bool>{}; }

  /// A run's characters are valid until the next call.
  void apply(Event& event) {
    if (active()) reframe(event);
  }

 private:
  void reframe(Event& event);

  Framing wanted_;
  /// Until the file changes that side's settings.
  PerSide<bool> active_;
  std::vector<Character> characters_;
};

}  // namespace linetap::formats
