#pragma once

#include "formats/logic/edge_source.hpp"

namespace linetap::formats {

/// Runs a logic capture's channels through receivers, and merges what they find.
std::unique_ptr<FileSource> read_logic(std::unique_ptr<EdgeSource> edges,
                                       const ReadOptions& options);

}  // namespace linetap::formats
