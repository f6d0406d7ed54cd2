find_package(Boost REQUIRED COMPONENTS unit_test_framework)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(linetap_test_support STATIC ${support_sources})
set_source_files_properties(support/main.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_link_libraries(linetap_test_support PUBLIC linetap_line Boost::unit_test_framework)
target_compile_definitions(linetap_test_support PUBLIC
  BOOST_BIND_GLOBAL_PLACEHOLDERS  # Or Boost.Test 1.74 prints a warning about itself.
  LINETAP_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
  LINETAP_BIN_DIR="${CMAKE_RUNTIME_OUTPUT_DIRECTORY}")
# Optimising the test macros would treble the build time and gain nothing.
target_compile_options(linetap_test_support PUBLIC -O0)

file(GLOB suites CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */CMakeLists.txt)
list(TRANSFORM suites REPLACE "/CMakeLists.txt" "")
if(NOT LINETAP_GUI)
  list(REMOVE_ITEM suites gui)
endif()
foreach(suite IN LISTS suites)
  add_subdirectory(${suite})
endforeach()
