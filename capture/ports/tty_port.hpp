#pragma once

#include "capture/open_port.hpp"
#include "capture/ports/driver.hpp"
#include "capture/ports/mark_decoder.hpp"
#include "line/file_descriptor.hpp"

namespace linetap::capture {

/// A serial device, or the far end of another program's pseudo-terminal, locked while it is open.
class TtyPort final : public Port {
 public:
  TtyPort(std::string path, const LineSettings& settings, PortAccess access);
  ~TtyPort() override;

  Channel channel() const override { return driver_.channel(path_, settings_); }
  bool is_virtual() const override { return driver_.is_virtual; }
  int descriptor() const override { return device_.get(); }
  void read(Reading& reading) override;
  std::optional<std::size_t> write(std::span<const std::uint8_t> bytes) override;
  void configure(const LineSettings& settings) override;
  bool has_unsent() override;

 private:
  std::string path_;
  LineSettings settings_;
  Driver driver_;
  FileDescriptor device_;
  MarkDecoder marks_;
};

/// What to tell a user whose port could not be opened, given errno.
std::string advice_on_opening(const std::string& path, int error_number);

}  // namespace linetap::capture
