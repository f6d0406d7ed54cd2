#include <csignal>

#include "cli/command_line.hpp"

int main(int argc, char** argv) {
  // As errors from write(), these can be explained; as signals they would end a capture unsaved.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);

  linetap::cli::Console console;
  return static_cast<int>(linetap::cli::run_command_line(argc, argv, console));
}
