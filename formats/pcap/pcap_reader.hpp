#pragma once

#include "formats/io/input.hpp"
#include "formats/open.hpp"

namespace linetap::formats {

/// A pcap or pcapng file of RTAC serial, of a user link type, or of usbmon.
std::unique_ptr<FileSource> read_pcap(Input input, const ReadOptions& options);

}  // namespace linetap::formats
