#define BOOST_TEST_MODULE linetap
#include <boost/test/unit_test.hpp>
