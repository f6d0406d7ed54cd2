#pragma once

#include "formats/io/output.hpp"
#include "line/stream.hpp"

namespace linetap::formats {

/// The characters alone, in order of time.
std::unique_ptr<EventSink> write_raw(Output& output, const Header& header);

}  // namespace linetap::formats
