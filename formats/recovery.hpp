#pragma once

#include "formats/open.hpp"
#include "line/totals.hpp"

namespace linetap {

/// Writes all that `source` gives as a finished log, reads that back, and compares. Returns what
/// the log holds; throws Error if it is not the same.
Totals write_verified_log(EventSource& source, const std::string& path, bool overwrite);

}  // namespace linetap
