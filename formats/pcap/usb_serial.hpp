#pragma once

#include <array>

#include "formats/open.hpp"
#include "formats/pcap/layout.hpp"
#include "formats/pcap/packets.hpp"

// What a USB serial adapter and its driver say to each other, as Linux's usbmon records it.
namespace linetap::formats {

bool is_usbmon(int link_type);

/// One submission or completion.
struct Transfer {
  enum class Type : std::uint8_t { isochronous, interrupt, control, bulk };

  UsbAddress address;
  Type type = Type::bulk;
  bool submitted = false;
  bool inward = false;
  unsigned endpoint = 0;
  std::span<const std::uint8_t> setup;  ///< Of a control request that is submitted.
  std::span<const std::uint8_t> data;
  std::size_t missing = 0;

  /// Empty if the packet is too short to be one.
  static std::optional<Transfer> parse(const Packet& packet, int link_type);
  /// Outward data is recorded when it is submitted, and inward data when it is complete.
  bool carries_data() const { return type == Type::bulk && submitted != inward; }
};

enum class UsbChip : std::uint8_t { cdc_acm, ftdi };

/// What a request shows of the adapter that it goes to.
std::optional<UsbChip> chip_shown_by(const Transfer& transfer);
/// Whether inward data opens with the two status bytes of an FTDI chip.
bool has_ftdi_status(const Transfer& transfer);

class UsbSerial {
 public:
  UsbSerial(UsbChip chip, const LineSettings& settings, ReadOptions options)
      : chip_(chip), settings_(settings), options_(std::move(options)) {}

  static std::vector<Channel> channels(UsbChip chip, UsbAddress address);
  void take(const Transfer& transfer, Time time, PacketLayout& layout);
  /// Returns whether the request changed the line's settings.
  bool follow_settings(const Transfer& transfer);
  const LineSettings& settings() const { return settings_; }

 private:
  void take_control(const Transfer& transfer, Time time, PacketLayout& layout);
  void take_serial_state(std::span<const std::uint8_t> data, Time time, PacketLayout& layout);
  void take_ftdi_packet(std::span<const std::uint8_t> packet, Time time, PacketLayout& layout);
  bool is_our_port(const Transfer& transfer, Time time, PacketLayout& layout);

  UsbChip chip_;
  LineSettings settings_;
  ReadOptions options_;
  std::array<std::optional<unsigned>, 2> endpoints_;
  bool sending_break_ = false;
  bool is_single_port_ = false;
  bool has_ports_ = false;
  bool told_of_other_port_ = false;
};

}  // namespace linetap::formats
