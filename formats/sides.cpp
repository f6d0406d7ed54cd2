#include "formats/sides.hpp"

namespace linetap::formats {

std::optional<Side> side_of(const Event& event) {
  if (const auto* run = event.as<Run>()) return run->side;
  if (const auto* space = event.as<Break>()) return space->side;
  if (const auto* change = event.as<SettingsChange>()) return change->side;
  if (const auto* loss = event.as<Loss>()) return loss->side;
  return std::nullopt;
}

Header only_side(Header header, Side side) {
  const Channel* heard = header.channel_for(side);
  if (heard == nullptr) {
    header.channels.clear();
    return header;
  }
  Channel kept = *heard;
  kept.side = side;
  // Every lead stays, and so does the doubt about its times.
  for (const Channel& other : header.channels) {
    for (const Lead lead : other.leads) {
      if (std::ranges::count(kept.leads, lead) == 0) kept.leads.push_back(lead);
      kept.lead_uncertainty = std::max(kept.lead_uncertainty, other.lead_uncertainty);
    }
  }
  header.channels = {kept};
  return header;
}

}  // namespace linetap::formats
