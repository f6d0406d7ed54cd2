#pragma once

#include <string>
#include <vector>

namespace linetap {

/// A whole file that a person typed, as UTF-8 with LF line ends, however their editor saved it.
struct TextFile {
  static constexpr std::size_t largest = 16U << 20U;

  std::string name;  ///< Safe to show.
  std::string text;
  std::vector<std::string> warnings;

  /// A path of "-" is standard input. Throws Error.
  static TextFile read(const std::string& path);
};

}  // namespace linetap
