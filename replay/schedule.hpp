#pragma once

#include <stop_token>

#include "line/stream.hpp"

namespace linetap {

/// Which part of a recording to replay, and how fast.
struct ReplayOptions {
  PerSide<bool> sides{{true, false, false}};
  /// Scales the time from each character's start to the next. A UART still sends at its own rate.
  double speed = 1;
  /// A character is sent if it starts at or after `from`, and before `until`.
  Time from{};
  Time until = Time::max();
};

/// One thing to do at one port.
struct Cue {
  Time due{};  ///< From the start of the replay.
  Side side = Side::host;
  std::variant<std::uint8_t, LineSettings> what;

  bool operator==(const Cue&) const = default;
};

class CueSink {
 public:
  virtual ~CueSink() = default;
  /// Cues come in order of time.
  virtual void on_cue(const Cue& cue) = 0;
};

/// What the chosen part of a recording holds.
struct ReplayContents {
  PerSide<std::uint64_t> characters;  ///< Of every side, chosen or not.
  std::uint64_t chosen_characters = 0;
  Time last_due{};  ///< Of the last chosen character.
  /// What a replay does not reproduce.
  std::uint64_t damaged_characters = 0;
  std::uint64_t breaks = 0;
  std::uint64_t lead_changes = 0;
  std::uint64_t losses = 0;
};

/// Turns recordings into cues as it reads them. It knows no clock and no port.
class Schedule {
 public:
  Schedule(const ReplayOptions& options, CueSink& sink) : options_(options), sink_(sink) {}

  /// Each recording begins where the one before it ended, which is how a replay loops.
  ReplayContents add(EventSource& source, const std::stop_token& stop = {});

 private:
  ReplayOptions options_;
  CueSink& sink_;
  /// In the recording's time, so that rounding does not add up over many loops.
  Duration played_{};
};

/// Reads a recording as a replay would, and sends nothing.
ReplayContents survey(EventSource& source, const ReplayOptions& options);

}  // namespace linetap
