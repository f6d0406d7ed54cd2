#pragma once

#include <string>

#include "formats/open.hpp"
#include "tests/support/scratch.hpp"

namespace linetap::test {

/// 26 frames. The 13th starts at 1933 ms, too soon after the 12th, a lone character at 1888 ms.
inline std::string turnaround_sample() { return source_path("samples/td830-turnaround.trace"); }

/// A trace of `count` host bursts, 100 ms apart.
inline std::string bursts(int count) {
  std::string text = "line baud=9600 framing=8N1\ndiscipline raw\n";
  for (int i = 0; i < count; ++i) text += std::to_string(i * 100) + " H \"burst\"\n";
  return text;
}

/// A log with a hole in its middle.
inline std::string damaged_log(const Scratch& scratch) {
  const auto source = open_trace_text(bursts(20'000), "bursts");
  copy_events(*source, *create_sink(scratch.path("whole.ltap"), source->header()));
  std::string bytes = read_file(scratch.path("whole.ltap"));
  bytes.replace(bytes.size() / 2, 8, "DAMAGED!");
  return scratch.write("damaged.ltap", bytes);
}

}  // namespace linetap::test
