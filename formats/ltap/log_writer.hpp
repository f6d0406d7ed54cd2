#pragma once

#include "formats/io/output.hpp"
#include "line/stream.hpp"

namespace linetap::formats {

/// With `live`, chunks are closed by time as well as by size.
std::unique_ptr<EventSink> write_log(Output& output, const Header& header, bool live);

}  // namespace linetap::formats
