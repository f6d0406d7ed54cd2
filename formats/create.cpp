#include <fmt/core.h>

#include <filesystem>

#include "formats/export/csv_writer.hpp"
#include "formats/export/raw_writer.hpp"
#include "formats/ltap/log_writer.hpp"
#include "formats/open.hpp"
#include "formats/sides.hpp"
#include "formats/trace/trace_writer.hpp"
#include "formats/validity.hpp"
#include "line/error.hpp"

namespace linetap {
namespace formats {
namespace {

FileFormat format_to_write(const std::string& path, const WriteOptions& options) {
  if (options.format) return *options.format;
  if (path == "-" && !options.live) return FileFormat::trace;
  const std::string extension = to_lower(std::filesystem::path(path).extension().string());
  if (extension.empty()) return FileFormat::ltap;
  if (extension == ".bin") return FileFormat::raw;
  if (extension == ".txt") return FileFormat::trace;
  if (const auto format = parse_name<FileFormat>(extension.substr(1))) return *format;
  throw Error(fmt::format("cannot tell which format to write from the name {}; end it in .{}",
                          printable(path), join(file_format_names, " or .")));
}

/// What all formats share: the file, the choice of side, and the refusal to write what could not be
/// read again.
class FileSink final : public EventSink {
 public:
  FileSink(const std::string& path, FileFormat format, const Header& header,
           const WriteOptions& options)
      : options_(options),
        output_(path, {.overwrite = options.overwrite,
                       .live = options.live,
                       .binary = format == FileFormat::ltap || format == FileFormat::raw}) {
    switch (format) {
      case FileFormat::ltap: writer_ = write_log(output_, header, options.live); break;
      case FileFormat::trace: writer_ = write_trace(output_, header); break;
      case FileFormat::raw: writer_ = write_raw(output_, header); break;
      case FileFormat::csv: writer_ = write_csv(output_, header); break;
    }
    if (options_.live) output_.flush();
  }

  void write(const Event& event) override {
    if (options_.side && side_of(event).value_or(*options_.side) != *options_.side) return;
    try {
      checker_.check(event);
    } catch (const Error& error) {
      throw Error(fmt::format("cannot write {}: {}", output_.name(), error.what()));
    }
    writer_->write(event);
    if (options_.live) output_.flush();
  }

  void finish() override {
    writer_->finish();
    output_.finish();
  }

 private:
  WriteOptions options_;
  Output output_;
  EventChecker checker_;
  std::unique_ptr<EventSink> writer_;
};

}  // namespace
}  // namespace formats

std::unique_ptr<EventSink> create_sink(const std::string& path, const Header& header,
                                       const WriteOptions& options) {
  using namespace formats;
  check_header(header);
  return std::make_unique<FileSink>(path, format_to_write(path, options),
                                    options.side ? only_side(header, *options.side) : header,
                                    options);
}

}  // namespace linetap
