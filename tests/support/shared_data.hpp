#pragma once

#include <boost/test/unit_test.hpp>
#include <filesystem>

#include "tests/support/scratch.hpp"

// Reference data that may not be redistributed lives beside the checkout, if anywhere.
namespace linetap::test {

inline std::string shared_path(const std::string& relative) {
  return source_path("../shared/" + relative);
}

/// A precondition for the tests that need it.
inline boost::test_tools::assertion_result has_shared_data(boost::unit_test::test_unit_id) {
  boost::test_tools::assertion_result found(std::filesystem::exists(shared_path("corpus")));
  found.message() << "the reference data is not beside this checkout";
  return found;
}

}  // namespace linetap::test
