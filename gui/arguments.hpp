#pragma once

#include "gui/main_window.hpp"

namespace linetap::gui {

struct Arguments {
  std::optional<std::string> file;
  LineRequest line;
  std::vector<std::string> warnings;

  /// What to show once the file has been read.
  std::optional<Appearance> theme;
  std::optional<Pane> pane;
  std::optional<FrameNumber> frame;
  std::optional<Time> from;
  std::optional<Time> until;
  std::string filter;

  std::optional<std::string> screenshot;
  bool force = false;
  bool help = false;
  bool version = false;
};

/// Throws Error for bad usage. It needs no display. Call it once in a process.
Arguments parse_arguments(int count, char** words);

std::string usage();

}  // namespace linetap::gui
