#pragma once

#include "line/event_batch.hpp"
#include "session/request.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/scratch.hpp"

namespace linetap::test {

/// Writes a source in another format, and returns the path.
inline std::string converted(const Scratch& scratch, const std::string& name, EventSource& source,
                             const WriteOptions& options = {}) {
  WriteOptions overwriting = options;
  overwriting.overwrite = true;
  copy_events(source, *create_sink(scratch.path(name), source.header(), overwriting));
  return scratch.path(name);
}

/// What `convert --to raw` gives.
inline std::string raw_bytes(EventSource& source, std::optional<Side> side = {}) {
  const Scratch scratch;
  return read_file(converted(scratch, "out.raw", source, {.side = side}));
}

inline std::string as_trace(EventSource& source) {
  const Scratch scratch;
  return read_file(converted(scratch, "out.trace", source));
}

inline ReadOptions on_channel(const std::string& channel, const std::string& baud = "",
                              const std::string& framing = "") {
  ReadOptions options;
  options.logic.channels[Side::unknown] = channel;
  if (!baud.empty()) options.baud = Baud::parse(baud);
  if (!framing.empty()) options.framing = Framing::parse(framing);
  return options;
}

}  // namespace linetap::test
