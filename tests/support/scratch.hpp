#pragma once

#include <string>
#include <string_view>

namespace linetap::test {

/// A temporary folder that is removed with all it holds.
class Scratch {
 public:
  Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch();

  std::string path(std::string_view name = {}) const;
  /// Makes a file and returns its path.
  std::string write(std::string_view name, std::string_view content) const;

 private:
  std::string folder_;
};

std::string read_file(const std::string& path);

/// The path of a file in the source tree.
std::string source_path(std::string_view relative);

}  // namespace linetap::test
