#pragma once

#include "session/request.hpp"

namespace linetap {

/// A bench set-up that was typed once; see docs/profiles.md.
struct Profile {
  LineRequest line;
  /// For capture and replay, as they would be typed on the command line.
  PerSide<std::string> ports;
  std::string replay_port;
  std::vector<std::string> leads;
  std::vector<std::string> warnings;

  /// Throws Error, naming the line.
  static Profile read(const std::string& path);
  static Profile parse(std::string_view text, const std::string& name);

  /// Fills in whatever the request leaves open.
  void complete(LineRequest& request) const;
};

}  // namespace linetap
