#pragma once

#include "decoders/declaration.hpp"

namespace linetap::td830 {

/// Burroughs TD730 and TD830 terminals, in their own procedures.
extern const Discipline discipline;

}  // namespace linetap::td830
