#pragma once

#include <string>
#include <vector>

#include "line/header.hpp"

namespace linetap::capture {

/// The chips whose way of dividing their clock is known.
enum class Chip : std::uint8_t {
  unknown,
  uart_8250,
  ftdi,
  ftdi_high_speed,
  cp210x,
  ch341,
  pl2303,
  pl2303_g,
};

/// What a tty's kernel driver can do. The defaults claim nothing, and suit an unknown driver.
struct Driver {
  std::string name;
  Chip chip = Chip::unknown;
  bool is_virtual = false;
  ErrorSight errors = ErrorSight::none;
  BreakSight breaks = BreakSight::none;
  bool counts_overruns = false;
  bool sees_cts = true;
  /// It can wake a reader when an input changes; otherwise inputs are polled.
  bool announces_inputs = false;
  /// A character can wait this long in the adapter, plus this many character times.
  Duration latency = 16ms;
  int latency_characters = 0;
  /// The rate of an 8250 whose divisor is 1; 0 until it is known.
  std::int64_t base_rate = 0;

  /// `is_uart` is for a port that is built in, whose drivers share their handling of errors.
  static Driver named(std::string name, bool is_uart = false);
  static Driver pseudo_terminal();
  /// Tells the chips of one driver apart by their USB product and release numbers.
  void refine(std::uint16_t product, std::uint16_t release);

  /// Throws Error if the port cannot carry this framing.
  void check(const std::string& port, const Framing& framing) const;
  Channel channel(const std::string& port, const LineSettings& settings) const;
  /// A few words for each thing that it can observe.
  std::vector<std::string_view> abilities() const;
};

}  // namespace linetap::capture
