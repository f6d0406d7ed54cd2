#pragma once

#include <stop_token>

#include "formats/open.hpp"

namespace linetap {

struct Rotation {
  std::optional<std::uint64_t> bytes;
  std::optional<Duration> interval;
  std::optional<std::uint64_t> ring;  ///< How many files to keep; empty keeps all.

  /// Once this is set, the ring deletes nothing more.
  std::stop_token hold;

  bool wanted() const { return bytes || interval; }
};

/// Tells what is left of a series. Ask only while nothing is being written.
class SeriesSink : public EventSink {
 public:
  struct Location {
    std::string path;
    Time time{};  ///< In that file.
  };

  virtual std::string first_path() const = 0;
  virtual std::string last_path() const = 0;
  /// Empty if the ring has dropped that moment of the capture.
  virtual std::optional<Location> locate(Time time) const = 0;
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
std::unique_ptr<SeriesSink> create_rotating_sink(const std::string& path, const Header& header,
                                                 const WriteOptions& options,
                                                 const Rotation& rotation);

}  // namespace linetap
