#pragma once

#include "cli/command.hpp"

namespace linetap::cli {

/// Parses the arguments, runs the command that they name, and reports what went wrong.
ExitStatus run_command_line(int argc, const char* const* argv, Console& console);

}  // namespace linetap::cli
