#pragma once

#include <compare>
#include <cstdint>
#include <string>
#include <string_view>

#include "line/time.hpp"

namespace linetap {

/// A bit rate, kept in thousandths so that 134.5 and 45.45 are exact.
class Baud {
 public:
  static constexpr std::int64_t min_millibaud = 1'000;
  static constexpr std::int64_t max_millibaud = 1'000'000'000'000;

  constexpr explicit Baud(std::int64_t whole) : millibaud_(whole * 1000) {}
  static constexpr Baud from_millibaud(std::int64_t millibaud) {
    Baud baud{0};
    baud.millibaud_ = millibaud;
    return baud;
  }
  /// Throws Error unless the text is a rate in range.
  static Baud parse(std::string_view text);

  constexpr std::int64_t millibaud() const { return millibaud_; }
  constexpr double per_second() const { return static_cast<double>(millibaud_) / 1000; }
  constexpr Duration time_of_half_bits(int count) const {
    return Duration{(count * 500'000'000'000 + millibaud_ / 2) / millibaud_};
  }
  constexpr Duration bit_time() const { return time_of_half_bits(2); }
  std::string to_string() const;
  constexpr auto operator<=>(const Baud&) const = default;

 private:
  std::int64_t millibaud_;
};

enum class Parity : std::uint8_t { none, even, odd, mark, space };

/// Valued in half bits. A synchronous character has no stop bit, and no start bit either.
enum class StopBits : std::uint8_t { synchronous = 0, one = 2, one_and_a_half = 3, two = 4 };

struct Framing {
  int data_bits = 8;  ///< 5 to 9, parity not counted
  Parity parity = Parity::none;
  StopBits stop_bits = StopBits::one;

  /// Reads "8N1", "5N1.5" or "sync8"; throws Error otherwise.
  static Framing parse(std::string_view text);

  constexpr bool synchronous() const { return stop_bits == StopBits::synchronous; }
  constexpr int half_bits() const {
    const int bits = (synchronous() ? 0 : 1) + data_bits + (parity == Parity::none ? 0 : 1);
    return 2 * bits + static_cast<int>(stop_bits);
  }
  std::string to_string() const;
  bool operator==(const Framing&) const = default;
};

struct LineSettings {
  Baud baud{9600};
  Framing framing;

  constexpr Duration character_time() const { return baud.time_of_half_bits(framing.half_bits()); }
  /// "134.5 baud 7N1"
  std::string to_string() const;
  bool operator==(const LineSettings&) const = default;
};

/// The parity bit that goes with these data bits.
constexpr bool parity_bit(unsigned data, Parity parity) {
  const bool odd_ones = __builtin_parity(data) != 0;
  if (parity == Parity::even) return odd_ones;
  if (parity == Parity::odd) return !odd_ones;
  return parity == Parity::mark;
}

}  // namespace linetap
