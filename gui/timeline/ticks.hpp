#pragma once

#include <string>

#include "line/time.hpp"

namespace linetap::gui {

struct TickSpacing {
  Duration major{};  ///< Labelled.
  Duration minor{};  ///< Divides the major evenly.
};

/// The smallest round spacing of at least this much: 1, 2 or 5 times a power of ten up to ten
/// seconds, then as on a clock.
TickSpacing tick_spacing(Duration at_least);

/// "250 ms", "1.25 s", "2:30:00" or "3d 12:00:00". `latest` is the last time on the axis, so that
/// all its labels share a unit.
std::string tick_label(Time time, Duration step, Time latest);

}  // namespace linetap::gui
