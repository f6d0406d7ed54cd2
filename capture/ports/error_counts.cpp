#include "capture/ports/error_counts.hpp"

#include <fmt/core.h>

#include <utility>

namespace linetap::capture {
namespace {

void breaks_to_bad_zeros(Reading& reading) {
  for (; !reading.breaks.empty(); reading.breaks.pop_back()) {
    const auto place = static_cast<std::ptrdiff_t>(reading.breaks.back());
    reading.characters.insert(reading.characters.begin() + place, {.unspecified_error = true});
  }
}

void use_up(unsigned& count, std::size_t used) {
  count -= static_cast<unsigned>(std::min<std::size_t>(count, used));
}

}  // namespace

void ErrorCounts::apply(const LineCounts& counts, Reading& reading) {
  const LineCounts before = std::exchange(seen_, counts);
  if (const unsigned overruns = counts.overruns - before.overruns; overruns > 0) {
    reading.losses.push_back({.cause = LossCause::overrun,
                              .detail = "the driver counted " + counted(overruns, "overrun")});
  }
  const unsigned parity = counts.parity - before.parity;
  const unsigned framing = counts.framing - before.framing;
  const unsigned breaks = counts.breaks - before.breaks;
  if (sight_ == ErrorSight::none) {
    if (parity + framing == 0) return;
    reading.notes.push_back(fmt::format("counted {} and {}, but cannot say on which characters",
                                        counted(parity, "parity error"),
                                        counted(framing, "framing error")));
    return;
  }
  // A whole look without data or counts shows that no mark is still on its way.
  if (reading.empty() && parity + framing + breaks == 0) unexplained_ = {};
  unexplained_.parity += parity;
  unexplained_.framing += framing;
  unexplained_.breaks += breaks;
  name_marks(reading);
}

void ErrorCounts::name_marks(Reading& reading) {
  const bool parity = unexplained_.parity > 0;
  const bool framing = unexplained_.framing > 0;
  // The mark of a break is also that of a bad 00.
  if (unexplained_.breaks == 0 && (parity || framing)) breaks_to_bad_zeros(reading);
  use_up(unexplained_.breaks, reading.breaks.size());
  if (!parity && !framing) return;

  std::size_t marks = 0;
  for (Character& character : reading.characters) {
    if (!character.unspecified_error) continue;
    ++marks;
    if (parity != framing) character = {character.value, parity, framing};
  }
  if (parity != framing) {
    use_up(parity ? unexplained_.parity : unexplained_.framing, marks);
  } else if (marks >= unexplained_.parity + unexplained_.framing) {
    unexplained_.parity = unexplained_.framing = 0;
  }
}

void marks_to_ninth_bits(Reading& reading) {
  for (Character& character : reading.characters) {
    if (!character.parity_error && !character.unspecified_error) continue;
    character = {static_cast<std::uint16_t>(character.value | 0x100)};
  }
}

}  // namespace linetap::capture
