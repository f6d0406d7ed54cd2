#pragma once

#include "formats/io/input.hpp"
#include "formats/logic/edge_source.hpp"

namespace linetap::formats {

/// Whether one of its first lines is a VCD declaration.
bool looks_like_vcd(Input preview);

std::unique_ptr<EdgeSource> read_vcd(Input input);

}  // namespace linetap::formats
