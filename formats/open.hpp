#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "line/stream.hpp"

// The door to every file format. A path of "-" is standard input or output.
namespace linetap {

enum class FileFormat : std::uint8_t { ltap, trace, raw, csv };
inline constexpr std::string_view file_format_names[] = {"ltap", "trace", "raw", "csv"};
constexpr Names names_of(FileFormat) { return file_format_names; }

struct ReadOptions {
  /// These win over what the file says.
  std::optional<Baud> baud;
  std::optional<Framing> framing;
  /// The settings for a file that states none, given the discipline that it names (or "").
  std::function<LineSettings(std::string_view discipline)> default_settings;

  LineSettings applied_to(const LineSettings& stated) const {
    return {baud.value_or(stated.baud), framing.value_or(stated.framing)};
  }
};

class FileSource : public EventSource {
 public:
  virtual FileFormat format() const = 0;
  /// The share of the input read so far, from 0 to 1; empty for a pipe.
  virtual std::optional<double> progress() const = 0;
};

/// Opens a file in any readable format, found from its content.
std::unique_ptr<FileSource> open_source(const std::string& path, const ReadOptions& options = {});

/// Reads a trace that is already in memory; `name` is for error messages.
std::unique_ptr<FileSource> open_trace_text(std::string text, const std::string& name,
                                            const ReadOptions& options = {});

struct WriteOptions {
  std::optional<FileFormat> format;  ///< Empty to go by the extension; see docs/formats.md.
  bool overwrite = false;
  /// The events are happening now: they go to `path` as they come, and are synced to disk.
  /// Otherwise the file appears whole at finish(), or not at all.
  bool live = false;
  /// Keeps only what this side sent, and what belongs to the whole line.
  std::optional<Side> side;
};

std::unique_ptr<EventSink> create_sink(const std::string& path, const Header& header,
                                       const WriteOptions& options = {});

}  // namespace linetap
