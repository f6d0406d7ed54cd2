#include "replay/schedule.hpp"

#include <fmt/core.h>

#include <cmath>

#include "line/character_sink.hpp"
#include "line/error.hpp"

namespace linetap {
namespace {

/// One trip through a recording.
class SchedulePass final : public CharacterSink {
 public:
  SchedulePass(const Header& header, const ReplayOptions& options, Duration played, CueSink& sink)
      : CharacterSink(header), options_(options), played_(played), sink_(sink), end_(options.from) {
    cue_settings({}, {.settings = header.settings});
  }

  const ReplayContents& contents() const { return contents_; }
  Duration length() const { return end_ - options_.from; }
  void extend_to(Time time) { end_ = std::max(end_, time); }

 private:
  Time due(Time recorded) const {
    const Duration elapsed = played_ + std::max(0ns, recorded - options_.from);
    const long double scaled = static_cast<long double>(elapsed.count()) / options_.speed;
    return Time{std::llround(std::min<long double>(scaled, latest_time.count()))};
  }

  void cue_settings(Time time, const SettingsChange& change) {
    for (const Side side : all_sides) {
      if (options_.sides[side] && change.side.value_or(side) == side) {
        sink_.on_cue({due(time), side, change.settings});
      }
    }
  }

  void on_character(const TimedCharacter& character) override {
    if (character.start < options_.from || character.start >= options_.until) return;
    extend_to(character.end);
    ++contents_.characters[character.side];
    if (!options_.sides[character.side]) return;
    if (character.value > 0xFF) {
      throw Error(fmt::format(
          "the character at {} s has 9 bits, and a port has at most 8; leave it out of the replay",
          format_seconds(character.start)));
    }
    ++contents_.chosen_characters;
    if (character.damaged()) ++contents_.damaged_characters;
    contents_.last_due = due(character.start);
    sink_.on_cue({contents_.last_due, character.side, static_cast<std::uint8_t>(character.value)});
  }

  void on_event(const Event& event) override {
    // A change before the chosen part is still in force during it.
    if (const auto* change = event.as<SettingsChange>()) cue_settings(event.time, *change);
    if (event.time < options_.from) return;
    extend_to(event.end());
    if (const auto* space = event.as<Break>()) {
      if (options_.sides[space->side]) ++contents_.breaks;
    } else if (const auto* loss = event.as<Loss>()) {
      if (loss->hides_characters() && (!loss->side || options_.sides[*loss->side])) {
        ++contents_.losses;
      }
    } else if (event.as<LeadChange>() != nullptr) {
      ++contents_.lead_changes;
    }
  }

  void on_finish() override {}

  const ReplayOptions& options_;
  Duration played_;
  CueSink& sink_;
  Time end_;
  ReplayContents contents_;
};

}  // namespace

ReplayContents Schedule::add(EventSource& source, const std::stop_token& stop) {
  SchedulePass pass(source.header(), options_, played_, sink_);
  while (const Event* event = stop.stop_requested() ? nullptr : source.next()) {
    if (event->time >= options_.until) {
      pass.extend_to(options_.until);
      break;
    }
    pass.write(*event);
  }
  pass.finish();
  played_ = std::min(played_ + pass.length(), latest_time);
  return pass.contents();
}

ReplayContents survey(EventSource& source, const ReplayOptions& options) {
  struct Nowhere final : CueSink {
    void on_cue(const Cue&) override {}
  } nowhere;
  return Schedule(options, nowhere).add(source);
}

}  // namespace linetap
