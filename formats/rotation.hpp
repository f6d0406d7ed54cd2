#pragma once

#include "formats/open.hpp"

namespace linetap {

struct Rotation {
  std::optional<std::uint64_t> bytes;
  std::optional<Duration> interval;
  std::optional<std::uint64_t> ring;  ///< How many files to keep; empty keeps all.

  bool wanted() const { return bytes || interval; }
};

/// Reads a size such as "500000", "64k", "10M" or "2GiB", in powers of 1024. Throws Error.
std::uint64_t parse_file_size(std::string_view text);

/// The name of one file of a series: "watch.ltap" and 3 give "watch-00003.ltap".
std::string rotated_path(const std::string& path, std::uint64_t number);

/// Throws Error if a series cannot be written under this name.
void check_rotation(const std::string& path, const WriteOptions& options);

/// Writes a live capture as a series of files. Each stands alone: its time starts at 0, and its
/// header has the wall clock, settings and lead levels of that moment. Files change at a heartbeat,
/// and at a quiet one if that comes within a tenth of the limit.
std::unique_ptr<EventSink> create_rotating_sink(const std::string& path, const Header& header,
                                                const WriteOptions& options,
                                                const Rotation& rotation);

}  // namespace linetap
