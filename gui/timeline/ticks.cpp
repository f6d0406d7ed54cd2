#include "gui/timeline/ticks.hpp"

#include <fmt/core.h>

#include "gui/document/wording.hpp"

namespace linetap::gui {
namespace {

TickSpacing decimal_spacing(Duration at_least, Duration unit) {
  for (;; unit *= 10) {
    if (unit >= at_least) return {unit, unit / 5};
    if (2 * unit >= at_least) return {2 * unit, unit / 2};
    if (5 * unit >= at_least) return {5 * unit, unit};
  }
}

/// How many decimals of a second it takes to tell ticks apart.
int places_for(Duration step) {
  int places = 0;
  for (Duration unit = 1s; step % unit != 0ns; unit /= 10) ++places;
  return places;
}

}  // namespace

TickSpacing tick_spacing(Duration at_least) {
  if (at_least <= 10s) return decimal_spacing(at_least, 10ns);
  constexpr TickSpacing on_a_clock[] = {{30s, 10s},    {1min, 10s},   {2min, 30s}, {5min, 1min},
                                        {10min, 2min}, {30min, 5min}, {1h, 10min}, {2h, 30min},
                                        {6h, 1h},      {12h, 2h},     {24h, 6h}};
  for (const TickSpacing& spacing : on_a_clock) {
    if (spacing.major >= at_least) return spacing;
  }
  return decimal_spacing(at_least, 24h);
}

std::string tick_label(Time time, Duration step, Time latest) {
  const int places = places_for(step);
  if (latest < 1s) return fixed_seconds(time * 1000, std::max(places - 3, 0)) + " ms";
  if (step <= 10s) return fixed_seconds(time, places) + " s";
  const std::int64_t days = time / 24h;
  if (step >= 24h) return fmt::format("{}d", days);
  return fmt::format("{}{}:{:02}:{:02}", days > 0 ? fmt::format("{}d ", days) : "", time % 24h / 1h,
                     time % 1h / 1min, time % 1min / 1s);
}

}  // namespace linetap::gui
