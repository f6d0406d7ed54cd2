#pragma once

#include "formats/open.hpp"

namespace linetap {

/// The same source, read a little ahead on a thread of its own, which starts at the first event.
/// A pipe is given back as it is, since its events must not wait for a batch to fill.
std::unique_ptr<FileSource> prefetched(std::unique_ptr<FileSource> source);

}  // namespace linetap
