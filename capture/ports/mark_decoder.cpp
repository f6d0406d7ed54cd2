#include "capture/ports/mark_decoder.hpp"

#include <utility>

namespace linetap::capture {

void MarkDecoder::decode(std::span<const std::uint8_t> bytes, Reading& reading) {
  constexpr std::uint8_t escape = 0xFF;
  auto& characters = reading.characters;
  for (const std::uint8_t byte : bytes) {
    switch (std::exchange(state_, State::plain)) {
      case State::plain:
        if (byte == escape) {
          state_ = State::after_escape;
        } else {
          characters.push_back({byte});
        }
        break;
      case State::after_escape:
        if (byte == 0) {
          state_ = State::after_mark;
          break;
        }
        characters.push_back({escape});
        // A lone FF means that another program turned marking off; both bytes are then data.
        if (byte != escape) characters.push_back({byte});
        break;
      case State::after_mark:
        if (byte == 0) {
          reading.breaks.push_back(characters.size());
        } else {
          characters.push_back({.value = byte, .unspecified_error = true});
        }
        break;
    }
  }
}

}  // namespace linetap::capture
