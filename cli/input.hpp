#pragma once

#include "cli/command.hpp"
#include "decoders/setup.hpp"
#include "formats/open.hpp"

// The groups of arguments that several commands share.
namespace linetap::cli {

/// --baud, --framing, -d and -o.
struct LineArguments {
  std::optional<Baud> baud;
  std::optional<Framing> framing;
  DecodeRequest request;

  void declare(Arguments& arguments);
  /// The header of a new session, channels aside: these arguments over the discipline's defaults.
  Header new_header() const;
};

/// Call after reading: tells the user what was wrong with the file. Damage outranks `status`.
ExitStatus report_problems(Console& console, const EventSource& source,
                           ExitStatus status = ExitStatus::done);

/// An open file, and how to decode it.
struct Input {
  std::unique_ptr<FileSource> source;
  DecodeSetup setup;
  /// The file's header, with the discipline and options that are in force.
  Header header;

  ExitStatus conclude(Console& console, ExitStatus status = ExitStatus::done) const {
    return report_problems(console, *source, status);
  }
};

/// FILE, and all that says how to read it.
struct InputArguments {
  std::string path;
  LineArguments line;

  void declare(Arguments& arguments, std::string_view name = "FILE");
  Input open() const;
};

}  // namespace linetap::cli
