#pragma once

#include <functional>
#include <memory>

#include "line/excerpt.hpp"

namespace linetap {

/// Opens the recording afresh, at its start.
using Recording = std::function<std::unique_ptr<EventSource>()>;

enum class Cable : std::uint8_t { straight, null_modem };
inline constexpr std::string_view cable_names[] = {"straight", "null-modem"};
constexpr Names names_of(Cable) { return cable_names; }

/// Whether the line gives back what we send, as two wires do.
enum class Echo : std::uint8_t { automatic, on, off };
inline constexpr std::string_view echo_names[] = {"auto", "on", "off"};
constexpr Names names_of(Echo) { return echo_names; }

/// Which part of a recording to replay, and on what timing.
struct Pacing {
  /// A character is sent if it starts within this.
  TimeRange span;
  /// Scales the time from each character's start to the next. A UART still sends at its own rate.
  double speed = 1;
  std::uint64_t loops = 1;
  /// The longest that the whole line stays silent.
  std::optional<Duration> max_idle;
};

/// Throws Error unless the text is a number above 0.
double parse_speed(std::string_view text);

/// RTS is on only round each transmission.
struct Keying {
  Duration lead{};
  Duration tail{};
};

struct ReplayOptions {
  static constexpr Duration usual_patience = 3s;

  PerSide<bool> sides{{true, false, false}};
  Pacing pacing;
  /// Stretch the gaps in which the device would lose characters.
  bool safe = false;
  /// After a stall, shorten gaps to get back on the recording's clock.
  bool catch_up = false;

  /// Empty for null-modem when standing in for the host, and otherwise straight.
  std::optional<Cable> cable;
  std::optional<Keying> keying;
  bool await_cts = false;

  /// Wait for the other side's turns, and compare them with the recording.
  bool follow = false;
  bool keep_going = false;
  Echo echo = Echo::automatic;
  /// How much later than recorded an answer may be, and how long CTS may take.
  std::optional<Duration> patience;
};

}  // namespace linetap
