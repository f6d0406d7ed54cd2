#pragma once

#include <span>
#include <string>
#include <vector>

namespace linetap {

struct NamedContent {
  std::string name;  ///< Anything at all: it may have come from the line.
  std::string_view content;
};

/// Writes each into the folder, which is made if need be, and returns their paths. No name leads
/// outside it: all but letters, digits, "_", "-" and an inner "." become "%2F" and the like. Unless
/// `overwrite`, throws Error before writing anything if one exists.
std::vector<std::string> save_in_folder(const std::string& folder,
                                        std::span<const NamedContent> files, bool overwrite);

}  // namespace linetap
