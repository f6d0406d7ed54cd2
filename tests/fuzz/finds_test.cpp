#include <filesystem>

#include "tests/fuzz/targets.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/scratch.hpp"

namespace linetap::test {

BOOST_AUTO_TEST_CASE(every_target_takes_its_seeds_and_all_that_once_broke_it) {
  for (const fuzz::Target& target : fuzz::all_targets()) {
    const std::vector<std::string> seeds = target.seeds();
    BOOST_TEST(!seeds.empty(), target.name << " has seeds");
    for (const std::string& seed : seeds) BOOST_CHECK_NO_THROW(target.run(seed));
    for (const auto& file : std::filesystem::directory_iterator(source_path("tests/fuzz/finds"))) {
      if (file.path().extension() != "." + target.name) continue;
      BOOST_TEST_CONTEXT(file.path()) BOOST_CHECK_NO_THROW(target.run(read_file(file.path())));
    }
  }
}

}  // namespace linetap::test
