#pragma once

#include <string>
#include <vector>

#include "decoders/ti700/m763/parameters.hpp"

namespace linetap::ti763 {

/// The answer to ESC 1: an error code of two hex digits, then four of flags.
struct Status {
  static constexpr std::size_t digits = 6;

  unsigned error = 0;
  unsigned flags = 0;

  /// Empty unless it is six upper-case hex digits.
  static std::optional<Status> parse(std::string_view text);

  bool printer_off() const { return (flags & 0x0200) != 0; }
  bool obeys_commands() const { return (flags & 0x0020) != 0; }
  bool has_playback_file() const { return (flags & 0x8000) != 0; }
  std::string describe_error() const;
  /// Each with the index of its digit.
  std::vector<std::pair<std::string_view, std::size_t>> statements() const;
  void apply_to(Parameters& parameters) const;
};

}  // namespace linetap::ti763
