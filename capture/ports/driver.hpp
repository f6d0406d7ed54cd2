#pragma once

#include <sys/types.h>

#include <string>

#include "line/header.hpp"

namespace linetap::capture {

/// What a tty's kernel driver can do. The defaults claim nothing, and suit an unknown driver.
struct Driver {
  std::string name;
  bool is_virtual = false;
  ErrorSight errors = ErrorSight::none;
  BreakSight breaks = BreakSight::none;
  /// The driver accepts a lower rate, and then runs at a different one.
  Baud lowest_baud{1};
  /// A character can wait this long in the adapter, plus this many character times.
  Duration latency = 16ms;
  int latency_characters = 0;

  static Driver named(std::string name);
  static Driver of_device(dev_t device);
  static Driver pseudo_terminal();

  /// Throws Error if the port would not run at these settings.
  void check(const std::string& port, const LineSettings& settings) const;
  Channel channel(const std::string& port, const LineSettings& settings) const;
};

}  // namespace linetap::capture
