#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "line/event.hpp"
#include "line/header.hpp"

namespace linetap {

/// What one look at a port found.
struct Reading {
  std::vector<Character> characters;
  /// For each break, the number of characters that came before it.
  std::vector<std::size_t> breaks;
  bool more = false;     ///< It stopped at max_run_length, not because the port was empty.
  bool hung_up = false;  ///< The port is gone, and nothing will follow.

  bool empty() const { return characters.empty() && breaks.empty(); }
  void clear() {
    characters.clear();
    breaks.clear();
    more = hung_up = false;
  }
};

/// One end of a line, real or virtual. Reading and writing never block.
class Port {
 public:
  virtual ~Port() = default;

  /// Its name and what it can observe. The side is left for the tap to fill in, and the
  /// uncertainty is the driver's alone.
  virtual Channel channel() const = 0;
  /// A virtual line has no UART: nothing paces its output, input arrives in bursts, and a sender
  /// waits while we do not read.
  virtual bool is_virtual() const = 0;
  /// For poll().
  virtual int descriptor() const = 0;

  /// Replaces `reading` with what has arrived.
  virtual void read(Reading& reading) = 0;
  /// How many bytes it took, which may be none. Empty if the port is gone.
  virtual std::optional<std::size_t> write(std::span<const std::uint8_t> bytes) = 0;
  /// Changes rate and framing, once what was written has been sent.
  virtual void configure(const LineSettings& settings) = 0;

  /// Whether a program has the far end open; true where that cannot be known.
  virtual bool has_peer() { return true; }
  /// Whether closing the port now would discard bytes that were written to it.
  virtual bool has_unsent() = 0;
};

}  // namespace linetap
