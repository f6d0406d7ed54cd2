#pragma once

#include "formats/io/output.hpp"
#include "line/stream.hpp"

namespace linetap::formats {

std::unique_ptr<EventSink> write_trace(Output& output, const Header& header);

}  // namespace linetap::formats
