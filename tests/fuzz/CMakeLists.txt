add_library(linetap_fuzz_targets STATIC targets.cpp parsers.cpp dissectors.cpp)
target_link_libraries(linetap_fuzz_targets PUBLIC linetap_session linetap_capture linetap_test_support)

linetap_test(fuzz linetap_fuzz_targets SOURCES finds_test.cpp)

# Every build compiles the fuzzer's entry, so that it stays sound; only libFuzzer can link it.
add_library(linetap_fuzzer_entry OBJECT fuzzer.cpp)
target_link_libraries(linetap_fuzzer_entry PUBLIC linetap_fuzz_targets)
if(CMAKE_CXX_FLAGS MATCHES "fuzzer-no-link")
  add_executable(fuzzer)
  target_link_libraries(fuzzer PRIVATE linetap_fuzzer_entry -fsanitize=fuzzer)
endif()
