// libFuzzer's way in. LINETAP_FUZZ_TARGET names the target; without it, they are listed.
// LINETAP_FUZZ_SEEDS names a folder to put its seeds in first.

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>
#include <fstream>

#include "tests/fuzz/targets.hpp"

namespace linetap::fuzz {
namespace {

Target chosen_target() {
  const std::vector<Target> targets = all_targets();
  const char* name = std::getenv("LINETAP_FUZZ_TARGET");
  const auto found = std::ranges::find(targets, name == nullptr ? "" : name, &Target::name);
  if (found != targets.end()) return *found;
  for (const Target& target : targets) fmt::print("{}\n", target.name);
  std::exit(name == nullptr ? 0 : 2);
}

}  // namespace
}  // namespace linetap::fuzz

extern "C" int LLVMFuzzerInitialize(int* /*count*/, char*** /*words*/) {
  const linetap::fuzz::Target target = linetap::fuzz::chosen_target();
  const char* folder = std::getenv("LINETAP_FUZZ_SEEDS");
  if (folder == nullptr) return 0;
  int number = 0;
  for (const std::string& seed : target.seeds())
    std::ofstream(fmt::format("{}/seed-{}", folder, ++number), std::ios::binary) << seed;
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
  static const linetap::fuzz::Target target = linetap::fuzz::chosen_target();
  target.run({reinterpret_cast<const char*>(bytes), size});
  return 0;
}
