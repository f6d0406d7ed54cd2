#pragma once

#include "gui/document/loader.hpp"

namespace linetap::gui {

struct Arguments {
  std::optional<std::string> file;
  Overrides overrides;
  std::optional<std::string> screenshot;
  bool force = false;
  bool help = false;
  bool version = false;
};

/// Throws Error for bad usage. It needs no Qt, and so no display. Call it once in a process.
Arguments parse_arguments(int count, char** words);

std::string_view usage();

}  // namespace linetap::gui
