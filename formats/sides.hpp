#pragma once

#include "line/event.hpp"
#include "line/header.hpp"

namespace linetap::formats {

/// Empty for an event that belongs to the whole line.
std::optional<Side> side_of(const Event& event);

/// The header of a capture cut down to one side. The others now count as not tapped, so that no
/// rule takes their absence for silence.
Header only_side(Header header, Side side);

}  // namespace linetap::formats
