#include "line/character_sink.hpp"

namespace linetap {

CharacterSink::CharacterSink(const Header& header) {
  for (const Side side : all_sides) {
    if (const Channel* channel = header.channel_for(side)) {
      waiting_[side].channel_uncertainty = channel->uncertainty;
    }
  }
}

void CharacterSink::write(const Event& event) {
  release_before(event.time);
  if (const auto* run = event.as<Run>()) {
    hold(event.time, *run);
  } else {
    on_event(event);
  }
}

void CharacterSink::finish() {
  release_before(Time::max());
  on_finish();
}

void CharacterSink::hold(Time start, const Run& run) {
  Waiting& waiting = waiting_[run.side];
  auto& held = waiting.characters;
  held.erase(held.begin(), held.begin() + static_cast<std::ptrdiff_t>(waiting.next));
  waiting.next = 0;

  const Duration uncertainty = waiting.channel_uncertainty + run.extra_uncertainty;
  for (const Character character : run.characters) {
    held.push_back({character, run.side, start, start + run.step, uncertainty});
    start += run.step;
  }
}

void CharacterSink::release_before(Time time) {
  for (;;) {
    Waiting& first = *std::ranges::min_element(waiting_.values, {}, &Waiting::next_start);
    if (first.next_start() >= time) return;
    on_character(first.characters[first.next++]);
  }
}

}  // namespace linetap
