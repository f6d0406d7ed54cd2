#pragma once

#include <cstdint>
#include <utility>

#include "line/lead.hpp"

// Link type 250, RTAC serial. Each record opens with 12 bytes: seconds and microseconds,
// big-endian; an event; the leads; and two of zero.
namespace linetap::formats::rtac {

inline constexpr int link_type = 250;
inline constexpr std::size_t header_size = 12;
inline constexpr std::size_t event_at = 8;
inline constexpr std::size_t leads_at = 9;

enum Kind : std::uint8_t {
  status = 0,
  sent = 1,
  received = 2,
  sent_end = 3,
  received_end = 4,
  lost = 5,
  complete = 6,
  framing_error = 7,
  parity_error = 8,
  line_break = 9,
  overflow = 10,
};

inline constexpr std::pair<Lead, unsigned> lead_bits[] = {{Lead::cts, 0x01}, {Lead::dcd, 0x02},
                                                          {Lead::dsr, 0x04}, {Lead::rts, 0x08},
                                                          {Lead::dtr, 0x10}, {Lead::ri, 0x20}};

}  // namespace linetap::formats::rtac
