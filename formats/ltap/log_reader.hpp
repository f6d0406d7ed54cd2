#pragma once

#include "formats/io/input.hpp"
#include "formats/open.hpp"

namespace linetap::formats {

std::unique_ptr<FileSource> read_log(Input input, const ReadOptions& options);

}  // namespace linetap::formats
