#include "formats/open.hpp"

#include <fmt/core.h>

#include "formats/io/line_reader.hpp"
#include "formats/trace/trace_reader.hpp"
#include "line/error.hpp"

namespace linetap {

std::unique_ptr<FileSource> open_source(const std::string& path, const ReadOptions& options) {
  formats::Input input = formats::Input::open(path);
  constexpr std::size_t sniffed_size = 1U << 20U;
  const std::string_view start = input.gather(sniffed_size);
  if (start.size() < sniffed_size && trim(start).empty() && !input.fill()) {
    throw Error(fmt::format("{} is empty; check the command that made it", input.name()));
  }
  if (formats::looks_like_text(input.buffered())) {
    return formats::read_trace(std::move(input), options);
  }
  throw Error(
      fmt::format("{} is not in a format that linetap reads; give a log (.ltap) or a text trace",
                  input.name()));
}

std::unique_ptr<FileSource> open_trace_text(std::string text, const std::string& name,
                                            const ReadOptions& options) {
  return formats::read_trace(formats::Input::from_memory(std::move(text), name), options);
}

}  // namespace linetap
