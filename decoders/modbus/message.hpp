#pragma once

#include <cstdint>
#include <span>
#include <string_view>

// A message is a frame's bytes: unit, function, data, and the CRC with its low byte first.
namespace linetap::modbus {

using Bytes = std::span<const std::uint8_t>;

inline constexpr std::size_t longest_frame = 256;
inline constexpr std::size_t shortest_frame = 4;
inline constexpr unsigned exception_bit = 0x80;

enum class Direction : std::uint8_t { request, reply };

inline unsigned word_at(Bytes bytes, std::size_t at) {
  return unsigned{bytes[at]} << 8U | bytes[at + 1];
}

/// What the start of a message says of its length.
struct Length {
  enum class Kind : std::uint8_t {
    impossible,
    at_least,  ///< It takes this many bytes to tell more.
    exact,
    open,  ///< Only its CRC and the silence after it show its end.
  };
  Kind kind = Kind::impossible;
  std::size_t bytes = 0;
};
Length length_of(Bytes start, Direction direction);

/// Empty for a code that is not public.
std::string_view function_name(unsigned code);
std::string_view exception_name(unsigned code);
std::string_view diagnostic_name(unsigned code);

/// Why a server must refuse this request, or nothing.
std::string_view objection_to(Bytes request);
/// Whether a reply has the unit, function, size and echo that a request calls for. It may be only
/// the start of one.
bool fits_request(Bytes reply, Bytes request);
bool calls_for_reply(Bytes request);

}  // namespace linetap::modbus
