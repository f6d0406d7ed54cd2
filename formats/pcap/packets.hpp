#pragma once

#include <memory>
#include <span>

#include "formats/io/input.hpp"
#include "line/time.hpp"

struct pcap;

namespace linetap::formats {

bool starts_like_pcap(std::string_view start);

struct Packet {
  WallTime time;
  std::span<const std::uint8_t> bytes;
  std::size_t missing = 0;  ///< What the snapshot length cut off.
};

/// The packets of a file or of a live interface, through libpcap. Failures throw Error.
class Packets {
 public:
  explicit Packets(Input input);
  /// A live one, which never waits for more than a few milliseconds.
  explicit Packets(const std::string& interface);

  const std::string& name() const { return name_; }
  int link_type() const;
  /// "294 (USB_2_0_FULL_SPEED)".
  std::string describe_link_type() const;
  std::optional<double> progress() const { return input_ ? input_->progress() : std::nullopt; }

  /// Empty at the end of a file, or when a live interface has nothing yet.
  std::optional<Packet> next();
  /// Why the file ended early; empty if it did not.
  const std::string& failure() const { return failure_; }
  /// How many packets usbmon has dropped since the last call: unlike other sources, it starts
  /// afresh.
  unsigned dropped() const;

 private:
  std::string name_;
  std::unique_ptr<Input> input_;
  std::unique_ptr<pcap, void (*)(pcap*)> handle_;
  std::string failure_;
};

}  // namespace linetap::formats
