#pragma once

#include <string_view>
#include <vector>

#include "line/event.hpp"

namespace linetap::gui {

struct Bit {
  std::string_view name;
  std::string_view short_name;
  int half_bits = 2;
  bool mark = false;
  bool faulty = false;
};

/// What must have been on the wire, in order, for a UART to read this character.
std::vector<Bit> bits_of(const Character& character, const Framing& framing);

}  // namespace linetap::gui
