#pragma once

#include <filesystem>

// Where the rest of linetap is. The build tree and an installed copy are laid out alike.

namespace linetap {

inline std::filesystem::path program_folder() {
  return std::filesystem::read_symlink("/proc/self/exe").parent_path();
}

inline std::filesystem::path samples_folder() {
  return program_folder().parent_path() / "share/linetap/samples";
}

}  // namespace linetap
