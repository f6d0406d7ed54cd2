#include "capture/open_port.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "capture/ports/pty_port.hpp"
#include "capture/ports/tty_port.hpp"
#include "line/error.hpp"

namespace linetap {
namespace {

constexpr std::string_view pty_prefix = "pty:";

}  // namespace

PortAddress PortAddress::parse(std::string_view text) {
  const bool is_pty = text.starts_with(pty_prefix);
  const std::string_view path = text.substr(is_pty ? pty_prefix.size() : 0);
  if (path.empty() || path.find("://") != std::string_view::npos) {
    throw Error(fmt::format(
        "'{}' is not a port; give a device such as /dev/ttyUSB0, or pty:LINK such as pty:/tmp/host",
        printable(text)));
  }
  return {is_pty ? Kind::pty : Kind::device, std::string(path)};
}

std::string PortAddress::to_string() const {
  return kind == Kind::pty ? std::string(pty_prefix) + path : path;
}

std::unique_ptr<Port> open_port(const PortAddress& address, const LineSettings& settings,
                                PortAccess access) {
  if (settings.framing.data_bits > 8 && address.kind != PortAddress::Kind::device) {
    throw Error(fmt::format("{} cannot carry {}: a port has at most 8 data bits",
                            printable(address.to_string()), settings.framing.to_string()));
  }
  if (address.kind == PortAddress::Kind::pty) return std::make_unique<capture::PtyPort>(address);
  return std::make_unique<capture::TtyPort>(address.path, settings, access);
}

Ports open_ports(const PortAddresses& addresses, const LineSettings& settings, PortAccess access) {
  for (const auto& address : addresses) {
    if (!address) continue;
    if (std::ranges::count(addresses, address) > 1) {
      throw Error(fmt::format("{} is named twice; give each side its own port",
                              printable(address->to_string())));
    }
    // Before any pty is made: a new one may reuse the number that a stale link points to.
    if (address->kind == PortAddress::Kind::pty) capture::remove_stale_link(address->path);
  }
  Ports ports;
  for (const Side side : all_sides) {
    if (addresses[side]) ports[side] = open_port(*addresses[side], settings, access);
  }
  return ports;
}

}  // namespace linetap
