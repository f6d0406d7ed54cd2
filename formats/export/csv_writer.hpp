#pragma once

#include "formats/io/output.hpp"
#include "line/stream.hpp"

namespace linetap::formats {

/// A row for each character and each other event, in order of time.
std::unique_ptr<EventSink> write_csv(Output& output, const Header& header);

}  // namespace linetap::formats
