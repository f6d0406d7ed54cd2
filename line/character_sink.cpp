#include "line/character_sink.hpp"

#include <algorithm>
#include <utility>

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
  // Nearly always nothing is left, unless characters share a start.
  if (waiting.next > 0)
    std::copy(held.data() + waiting.next, held.data() + waiting.end, held.data());
  const std::size_t left = waiting.end - std::exchange(waiting.next, 0);
  waiting.end = left + run.characters.size();
  if (held.size() <= waiting.end) held.resize(waiting.end + 1);

  // Filling each in place is much quicker than copying a new one there.
  const Duration uncertainty = waiting.channel_uncertainty + run.extra_uncertainty;
  TimedCharacter* place = &held[left];
  for (const Character& character : run.characters) {
    static_cast<Character&>(*place) = character;
    place->side = run.side;
    place->start = start;
    place->end = start += run.step;
    place->uncertainty = uncertainty;
    ++place;
  }
  place->start = Time::max();
  waiting.next_start = held[0].start;
}

void CharacterSink::release_before(Time time) {
  for (;;) {
    Waiting& first = *std::ranges::min_element(waiting_.values, {}, &Waiting::next_start);
    if (first.next_start >= time) return;
    // It goes on by itself until another side has something to say.
    Time limit = time;
    for (const Waiting& other : waiting_) {
      if (&other != &first) limit = std::min(limit, other.next_start);
    }
    do {
      const TimedCharacter& character = first.characters[first.next++];
      first.next_start = first.characters[first.next].start;
      on_character(character);
    } while (first.next_start < limit);
  }
}

}  // namespace linetap
