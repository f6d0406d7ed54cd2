#pragma once

#include "capture/ports/driver.hpp"

// Linux takes a whole number of baud, reports success, and programs what the chip's divider allows.
// Most drivers then read back the request, so the real rate has to be worked out.

namespace linetap::capture {

/// The rate that the chip runs at when the driver is asked for `request`; empty if unknown.
std::optional<Baud> programmed_rate(const Driver& driver, std::int64_t request);

struct RatePlan {
  std::int64_t request = 0;
  std::optional<Baud> actual;
};

/// The request that comes closest to `nominal`. Throws Error if that is not close enough.
RatePlan plan_rate(const Driver& driver, const std::string& port, Baud nominal);

/// Throws Error, naming adapters that would do, if `actual` is over 2 % from `nominal`.
void check_rate(const std::string& port, Baud nominal, Baud actual);

/// "184 to 3000000"; empty if unknown.
std::string describe_rates(const Driver& driver);

}  // namespace linetap::capture
