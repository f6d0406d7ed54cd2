#pragma once

#include <functional>
#include <string>
#include <vector>

namespace linetap::fuzz {

/// Something that takes bytes from outside. Bad input may end in an Error, which `run` swallows;
/// anything else that it throws is a fault.
struct Target {
  std::string name;
  std::function<void(std::string_view input)> run;
  /// Good inputs to start from, made from the samples.
  std::function<std::vector<std::string>()> seeds;
};

std::vector<Target> parser_targets();
std::vector<Target> dissector_targets();
std::vector<Target> all_targets();

std::vector<std::string> sample_paths();
/// Throws std::logic_error unless the claim holds.
void insist(bool holds, const char* claim);

}  // namespace linetap::fuzz
