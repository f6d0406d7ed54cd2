#include "formats/pcap/usb_serial.hpp"

#include <fmt/core.h>
#include <pcap/dlt.h>

#include <utility>

#include "line/logic/detection.hpp"

namespace linetap::formats {
namespace {

using Bytes = std::span<const std::uint8_t>;

// USB CDC PSTN subclass 1.2, section 6.3; and the requests of the Linux ftdi_sio driver.
constexpr std::uint8_t class_request = 0x21;
constexpr std::uint8_t vendor_request = 0x40;
enum CdcRequest : std::uint8_t {
  set_line_coding = 0x20,
  set_control_lines = 0x22,
  send_break = 0x23
};
enum FtdiRequest : std::uint8_t { modem_control = 1, set_baud_rate = 3, set_data = 4 };

std::uint32_t little_endian(Bytes bytes, std::size_t first, std::size_t count) {
  std::uint32_t value = 0;
  for (std::size_t i = 0; i < count; ++i) value |= std::uint32_t{bytes[first + i]} << (8 * i);
  return value;
}

/// CDC and FTDI number parities and stop bits alike.
std::optional<Framing> usb_framing(unsigned data_bits, unsigned parity, unsigned stop_bits) {
  static constexpr Parity parities[] = {Parity::none, Parity::odd, Parity::even, Parity::mark,
                                        Parity::space};
  static constexpr StopBits stops[] = {StopBits::one, StopBits::one_and_a_half, StopBits::two};
  if (data_bits < 5 || data_bits > 8 || parity >= std::size(parities) ||
      stop_bits >= std::size(stops))
    return std::nullopt;
  return Framing{static_cast<int>(data_bits), parities[parity], stops[stop_bits]};
}

Baud ftdi_rate(unsigned value, unsigned index, bool has_ports) {
  static constexpr double eighths[] = {0, 4, 2, 1, 3, 5, 6, 7};
  const unsigned high = has_ports ? index >> 8U : index;
  double divisor = (value & 0x3FFF) + eighths[value >> 14U | (high & 1) << 2U] / 8;
  if (divisor < 2) divisor = divisor == 0 ? 1 : 1.5;
  return nearest_usual_rate(((high & 2) != 0 ? 12e6 : 3e6) / divisor);
}

}  // namespace

bool is_usbmon(int link_type) {
  return link_type == DLT_USB_LINUX || link_type == DLT_USB_LINUX_MMAPPED;
}

std::optional<Transfer> Transfer::parse(const Packet& packet, int link_type) {
  const std::size_t header_size = link_type == DLT_USB_LINUX ? 48 : 64;
  const Bytes bytes = packet.bytes;
  if (bytes.size() < header_size || (bytes[8] != 'S' && bytes[8] != 'C') || bytes[9] > 3)
    return std::nullopt;
  Transfer transfer{.address = {little_endian(bytes, 12, 2), bytes[11]},
                    .type = static_cast<Type>(bytes[9]),
                    .submitted = bytes[8] == 'S',
                    .inward = (bytes[10] & 0x80) != 0,
                    .endpoint = bytes[10] & 0x7FU,
                    .data = bytes.subspan(header_size)};
  if (transfer.type == Type::control && transfer.submitted && bytes[14] == 0)
    transfer.setup = bytes.subspan(40, 8);
  const std::size_t length = little_endian(bytes, 32, 4);
  transfer.missing = length - std::min(length, transfer.data.size());
  return transfer;
}

std::optional<UsbChip> chip_shown_by(const Transfer& transfer) {
  if (!transfer.setup.empty() && transfer.setup[0] == class_request &&
      (transfer.setup[1] == set_line_coding || transfer.setup[1] == set_control_lines)) {
    return UsbChip::cdc_acm;
  }
  const bool is_device_descriptor = transfer.type == Transfer::Type::control &&
                                    transfer.data.size() == 18 &&
                                    little_endian(transfer.data, 0, 2) == 0x0112;
  if (is_device_descriptor && little_endian(transfer.data, 8, 2) == 0x0403) return UsbChip::ftdi;
  return std::nullopt;
}

bool has_ftdi_status(const Transfer& transfer) {
  const Bytes data = transfer.data;
  return data.size() >= 2 && ((data[0] & 0x0F) == 1 || (data[0] & 0x0F) == 2) &&
         (data[1] & 0x60) != 0x40;
}

std::vector<Channel> UsbSerial::channels(UsbChip chip, UsbAddress address) {
  const bool ftdi = chip == UsbChip::ftdi;
  Channel host{.side = Side::host,
               .port = "usb " + address.to_string(),
               .driver = ftdi ? "usbmon-ftdi" : "usbmon-cdc-acm",
               .uncertainty = 17ms,
               .errors = ErrorSight::none,
               .breaks = BreakSight::presence,
               .lead_uncertainty = 17ms};
  Channel terminal = host;
  terminal.side = Side::terminal;
  if (ftdi) terminal.errors = ErrorSight::packet;
  return {host, terminal};
}

bool UsbSerial::follow_settings(const Transfer& transfer) {
  if (transfer.setup.empty()) return false;
  LineSettings settings = settings_;
  const unsigned value = little_endian(transfer.setup, 2, 2);
  const unsigned index = little_endian(transfer.setup, 4, 2);
  const Bytes data = transfer.data;
  if (chip_ == UsbChip::cdc_acm && transfer.setup[0] == class_request &&
      transfer.setup[1] == set_line_coding && data.size() >= 7) {
    const std::int64_t rate = little_endian(data, 0, 4);
    if (rate > 0 && Baud{rate}.millibaud() <= Baud::max_millibaud) settings.baud = Baud{rate};
    settings.framing = usb_framing(data[6], data[5], data[4]).value_or(settings.framing);
  } else if (chip_ == UsbChip::ftdi && transfer.setup[0] == vendor_request) {
    // Chips with several ports name one in the low byte of the index; the FT232 has divisor bits
    // there.
    // libftdi names a port in SET_DATA even on an FT232, but a rate's index of 0 gives that away.
    if (transfer.setup[1] == set_baud_rate && index == 0) is_single_port_ = true;
    if (transfer.setup[1] == set_data) has_ports_ = (index & 0xFF) != 0;
    if (transfer.setup[1] == set_baud_rate)
      settings.baud = ftdi_rate(value, index, (has_ports_ && !is_single_port_) || index > 0xFF);
    if (transfer.setup[1] == set_data)
      settings.framing =
          usb_framing(value & 0xFF, value >> 8U & 7, value >> 11U & 7).value_or(settings.framing);
  }
  settings = options_.applied_to(settings);
  return std::exchange(settings_, settings) != settings;
}

void UsbSerial::take(const Transfer& transfer, Time time, PacketLayout& layout) {
  if (!transfer.setup.empty()) return take_control(transfer, time, layout);
  if (transfer.type == Transfer::Type::interrupt && chip_ == UsbChip::cdc_acm)
    return take_serial_state(transfer.data, time, layout);
  if (!transfer.carries_data() || (transfer.data.empty() && transfer.missing == 0) ||
      !is_our_port(transfer, time, layout))
    return;

  const Side side = transfer.inward ? Side::terminal : Side::host;
  if (!transfer.inward) {
    layout.add_characters(time, PacketLayout::Stamp::at_start, side, transfer.data);
  } else if (chip_ == UsbChip::cdc_acm) {
    layout.add_characters(time, PacketLayout::Stamp::at_end, side, transfer.data);
  } else if (transfer.data.size() >= 2) {
    const std::size_t size = (transfer.data[0] & 0x02) != 0 ? 512 : 64;
    for (std::size_t at = 0; at + 2 <= transfer.data.size(); at += size) {
      const Bytes rest = transfer.data.subspan(at);
      const Bytes packet = rest.first(std::min(size, rest.size()));
      const auto still_to_come = std::ssize(rest) - std::ssize(packet);
      take_ftdi_packet(packet, std::max(0ns, time - settings_.character_time() * still_to_come),
                       layout);
    }
  }
  if (transfer.missing > 0)
    layout.add({time, Loss{side, LossCause::overrun, transfer.missing,
                           "the capture cut this transfer short"}});
}

bool UsbSerial::is_our_port(const Transfer& transfer, Time time, PacketLayout& layout) {
  std::optional<unsigned>& ours = endpoints_.at(transfer.inward ? 1 : 0);
  const bool is_only_status =
      chip_ == UsbChip::ftdi && transfer.inward && transfer.data.size() <= 2;
  if (!ours && !is_only_status) ours = transfer.endpoint;
  if (!ours || ours == transfer.endpoint) return true;
  if (!is_only_status && !std::exchange(told_of_other_port_, true)) {
    layout.add(
        {time, Note{fmt::format("the adapter has another port, on endpoint {}, which is left out",
                                transfer.endpoint)}});
  }
  return false;
}

void UsbSerial::take_control(const Transfer& transfer, Time time, PacketLayout& layout) {
  if (follow_settings(transfer)) layout.add({time, SettingsChange{{}, settings_}});
  const bool ftdi = chip_ == UsbChip::ftdi;
  if (transfer.setup[0] != (ftdi ? vendor_request : class_request)) return;
  const unsigned request = transfer.setup[1];
  const unsigned value = little_endian(transfer.setup, 2, 2);
  if (request == (ftdi ? unsigned{modem_control} : unsigned{set_control_lines})) {
    if (!ftdi || (value & 0x100) != 0) layout.set_lead(time, Lead::dtr, (value & 1) != 0);
    if (!ftdi || (value & 0x200) != 0) layout.set_lead(time, Lead::rts, (value & 2) != 0);
  } else if (request == (ftdi ? unsigned{set_data} : unsigned{send_break})) {
    const bool on = ftdi ? (value & 0x4000) != 0 : value != 0;
    if (!std::exchange(sending_break_, on && (ftdi || value == 0xFFFF)) && on)
      layout.add({time, Break{Side::host}});
  }
}

void UsbSerial::take_serial_state(Bytes data, Time time, PacketLayout& layout) {
  if (data.size() < 10 || little_endian(data, 0, 2) != 0x20A1) return;
  const unsigned state = data[8];
  layout.set_lead(time, Lead::dcd, (state & 0x01) != 0);
  layout.set_lead(time, Lead::dsr, (state & 0x02) != 0);
  layout.set_lead(time, Lead::ri, (state & 0x08) != 0);
  if ((state & 0x04) != 0) layout.add({time, Break{Side::terminal}});
  if ((state & 0x30) != 0)
    layout.add(
        {time, Note{"the adapter reports a parity or framing error, but not in which character"}});
  if ((state & 0x40) != 0) layout.add({time, Loss{Side::terminal}});
}

void UsbSerial::take_ftdi_packet(Bytes packet, Time time, PacketLayout& layout) {
  const unsigned line = packet[1];
  Bytes data = packet.subspan(2);
  const bool is_break = (line & 0x10) != 0 && !data.empty() && data.back() == 0;
  if (is_break) data = data.first(data.size() - 1);
  for (Character& character :
       layout.add_characters(time, PacketLayout::Stamp::at_end, Side::terminal, data)) {
    character.parity_error = !is_break && (line & 0x04) != 0;
    character.framing_error = !is_break && (line & 0x08) != 0;
  }
  if (is_break) layout.add({time, Break{Side::terminal}});
  if ((line & 0x02) != 0) layout.add({time, Loss{Side::terminal}});
  for (const auto& [lead, bit] :
       {std::pair{Lead::cts, 0x10}, {Lead::dsr, 0x20}, {Lead::ri, 0x40}, {Lead::dcd, 0x80}}) {
    layout.set_lead(time, lead, (packet[0] & bit) != 0);
  }
}

}  // namespace linetap::formats
