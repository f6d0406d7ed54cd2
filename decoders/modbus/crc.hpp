#pragma once

#include <boost/crc.hpp>
#include <cstdint>
#include <span>

namespace linetap::modbus {

/// Over a message and its own CRC, it comes to 0.
inline std::uint16_t crc_of(std::span<const std::uint8_t> bytes) {
  boost::crc_optimal<16, 0x8005, 0xFFFF, 0, true, true> crc;
  crc.process_bytes(bytes.data(), bytes.size());
  return crc.checksum();
}

}  // namespace linetap::modbus
