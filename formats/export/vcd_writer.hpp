#pragma once

#include "formats/io/output.hpp"
#include "line/stream.hpp"

namespace linetap::formats {

/// Draws characters as bits, at the levels on a UART's pins: mark is high, and a lead that is on
/// low.
std::unique_ptr<EventSink> write_vcd(Output& output, const Header& header);

}  // namespace linetap::formats
