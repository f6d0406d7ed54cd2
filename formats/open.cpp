#include "formats/open.hpp"

#include <fmt/core.h>

#include "formats/io/line_reader.hpp"
#include "formats/ltap/envelope.hpp"
#include "formats/ltap/log_reader.hpp"
#include "formats/trace/trace_reader.hpp"
#include "line/error.hpp"

namespace linetap {

std::unique_ptr<FileSource> open_source(const std::string& path, const ReadOptions& options) {
  using namespace formats;
  Input input = Input::open(path);
  // A format with a signature is known at once, which matters on a pipe that is fed live.
  if (starts_like_log(input.peek(longest_chunk_head))) return read_log(std::move(input), options);

  // Guesses come after every signature, because any capture may hold a log that crossed the line.
  const std::string_view start = input.gather(largest_body);
  if (holds_log_marker(start)) return read_log(std::move(input), options);
  if (trim(start).empty() && !input.fill()) {
    throw Error(fmt::format("{} is empty; check the command that made it", input.name()));
  }
  if (looks_like_text(input.buffered())) return read_trace(std::move(input), options);
  throw Error(
      fmt::format("{} is not in a format that linetap reads; give a log (.ltap) or a text trace",
                  input.name()));
}

std::unique_ptr<FileSource> open_trace_text(std::string text, const std::string& name,
                                            const ReadOptions& options) {
  return formats::read_trace(formats::Input::from_memory(std::move(text), name), options);
}

}  // namespace linetap
