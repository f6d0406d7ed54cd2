#include "decoders/ibm274x/optical.hpp"

#include <fmt/core.h>

#include "decoders/ibm274x/code.hpp"
#include "decoders/ibm274x/fields.hpp"

namespace linetap::ibm274x {
namespace {

/// The bits A, B, 1, 2 and 4 weigh 1, 2, 4, 8 and 16.
std::int64_t film_number(std::span<const std::uint8_t> pair) {
  const auto weight = [](unsigned value) {
    return (value >> 1 & 1) | (value & 1) << 1 | (value >> 5 & 1) << 2 | (value >> 4 & 1) << 3 |
           (value >> 3 & 1) << 4;
  };
  return 32 * weight(pair[0]) + weight(pair[1]);
}

}  // namespace

std::string_view optical_fault(std::span<const std::uint8_t> content, bool from_host) {
  if (std::ranges::any_of(content, is_shift)) return "holds a shift";
  if (!from_host) {
    return content.size() >= 4 && content.size() % 2 == 0
               ? ""
               : "is not an image number and pairs of V and H";
  }
  if (content.size() != 3) return "does not have just a function and two characters of amount";
  return (content[0] & 0x04) != 0 ? "has the 8 bit in its function character" : "";
}

void add_optical_fields(Frame& frame, std::span<const std::uint8_t> content, std::size_t first) {
  if (content.size() == 3) {
    const unsigned function = content[0];
    frame.add(fields::film_mode,
              fmt::format("{} EOM, local move {}", (function & 0x10) != 0 ? "manual" : "auto",
                          (function & 0x08) != 0 ? "on" : "off"),
              {first, 1});
    frame.add(fields::film_move,
              film_number(content.subspan(1)) * ((function & 0x20) != 0 ? 1 : -1), {first + 1, 2});
    return;
  }
  bool image_is_next = true;
  for (std::size_t i = 0; i + 1 < content.size(); i += 2) {
    if (content[i] == code::prefix && content[i + 1] == code::optical_unit) {
      image_is_next = true;
    } else if (std::exchange(image_is_next, false)) {
      frame.add(fields::image, film_number(content.subspan(i)), {first + i, 2});
    } else {
      frame.add(fields::point, fmt::format("{:02X} {:02X}", content[i], content[i + 1]),
                {first + i, 2});
    }
  }
}

}  // namespace linetap::ibm274x
