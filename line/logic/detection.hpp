#pragma once

#include <optional>
#include <vector>

#include "line/settings.hpp"

namespace linetap {

/// The start of what one wire did.
struct Waveform {
  bool starts_high = true;
  std::vector<Time> edges;
  Time end{};
  Duration resolution{};
};

/// One way to read a waveform as asynchronous characters.
struct LineGuess {
  LineSettings settings;
  bool inverted = false;
  /// The share of characters whose edges and stop bit fall where they should.
  double fit = 0;
  std::size_t characters = 0;
};

struct KnownSettings {
  std::optional<Baud> baud;
  std::optional<Framing> framing;
  std::optional<bool> inverted;
};

/// The likeliest reading first, then any that fit as well. Empty if it does not look like a serial
/// line.
std::vector<LineGuess> guess_line(const Waveform& waveform, const KnownSettings& known = {});

/// Whether a shorter framing fits too, as it does when the guess's top bits are only the pause
/// after each character.
bool reads_as_well(const Waveform& waveform, const LineGuess& guess, const Framing& shorter);

/// The true bit rate, to four digits; empty if there are too few edges to tell it to 0.2 %.
std::optional<Baud> measure_rate(const Waveform& waveform, const LineSettings& settings,
                                 bool inverted);

/// The usual rate that is within 3 % of this one, or else this one to four digits.
Baud nearest_usual_rate(double per_second);

}  // namespace linetap
