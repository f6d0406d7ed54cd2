#pragma once

#include "tests/decoders/decoded.hpp"

namespace linetap::test {

/// The properties that every dissector must have, tried on seeded wreckage of `traffic`: random
/// bytes, damage, cuts, overlaps, breaks, leads and losses.
///   - Every character lands in exactly one frame, and all that is reported has been declared.
///   - Neither the cutting of runs nor heartbeats change anything.
///   - The verdicts are the same whether or not detail is wanted.
///   - `clean`, which has the same header, decodes afterwards as it does alone.
void check_robustness(const Session& traffic, const Session& clean, unsigned seeds = 150);

}  // namespace linetap::test
