#include "gui/timeline/bits.hpp"

namespace linetap::gui {

std::vector<Bit> bits_of(const Character& character, const Framing& framing) {
  constexpr std::string_view names[] = {"b0", "b1", "b2", "b3", "b4", "b5", "b6", "b7", "b8"};
  std::vector<Bit> bits;
  if (!framing.synchronous()) bits.push_back({"start", "S"});
  for (int i = 0; i < framing.data_bits; ++i) {
    bits.push_back({names[i], names[i].substr(1), 2, ((character.value >> i) & 1) != 0});
  }
  // Where the port did not say which of these two was wrong, both are suspect.
  if (framing.parity != Parity::none) {
    bits.push_back({"parity", "P", 2,
                    parity_bit(character.value, framing.parity) != character.parity_error,
                    character.parity_error || character.unspecified_error});
  }
  if (!framing.synchronous()) {
    bits.push_back({"stop", "■", static_cast<int>(framing.stop_bits), !character.framing_error,
                    character.framing_error || character.unspecified_error});
  }
  return bits;
}

}  // namespace linetap::gui
