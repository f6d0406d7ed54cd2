#pragma once

#include "formats/io/output.hpp"
#include "formats/open.hpp"

namespace linetap::formats {

/// Link type 250, with a record for each frame that the framer finds.
std::unique_ptr<EventSink> write_pcap(Output& output, const Header& header, const Framer& framer);

}  // namespace linetap::formats
