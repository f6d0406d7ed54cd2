#include "line/totals.hpp"

namespace linetap {

std::uint64_t Totals::characters() const {
  std::uint64_t sum = 0;
  for (const OfSide& side : sides) sum += side.characters;
  return sum;
}

void Totals::write(const Event& event) {
  end = std::max(end, event.end());
  std::visit(Overloaded{
                 [&](const Run& run) {
                   sides[run.side].characters += run.characters.size();
                   sides[run.side].damaged_characters += static_cast<std::uint64_t>(
                       std::ranges::count_if(run.characters, &Character::damaged));
                 },
                 [&](const Break& space) { ++sides[space.side].breaks; },
                 [&](const LeadChange&) { ++lead_changes; },
                 [&](const Loss&) { ++losses; },
                 [&](const Note&) { ++notes; },
                 [](const auto&) {},
             },
             event.what);
}

}  // namespace linetap
