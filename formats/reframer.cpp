#include "formats/reframer.hpp"

namespace linetap::formats {

Reframer::Reframer(const Framing& stated, const Header& header) : wanted_(header.settings.framing) {
  if (stated.parity != Parity::none || wanted_.parity == Parity::none ||
      stated.data_bits != wanted_.data_bits + 1)
    return;
  // A virtual line has no framing of its own, so its top bit may never have been parity.
  for (const Side side : all_sides) {
    const Channel* channel = header.channel_for(side);
    active_[side] = channel == nullptr || channel->errors != ErrorSight::none;
  }
}

void Reframer::reframe(Event& event) {
  if (const auto* change = event.as<SettingsChange>()) {
    for (const Side side : all_sides)
      active_[side] = active_[side] && change->side.value_or(side) != side;
  }
  auto* run = std::get_if<Run>(&event.what);
  if (run == nullptr || !active_[run->side]) return;
  characters_.assign(run->characters.begin(), run->characters.end());
  const unsigned top = 1U << static_cast<unsigned>(wanted_.data_bits);
  for (Character& character : characters_) {
    const bool bit = (character.value & top) != 0;
    character.value = static_cast<std::uint16_t>(character.value & ~top);
    if (bit != parity_bit(character.value, wanted_.parity)) character.parity_error = true;
  }
  run->characters = characters_;
}

}  // namespace linetap::formats
