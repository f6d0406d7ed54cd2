linetap_test(rig linetap_formats RUNNER ${CMAKE_CURRENT_SOURCE_DIR}/run-in-guest ${PROJECT_SOURCE_DIR})
add_dependencies(test_rig linetap)
set_tests_properties(rig PROPERTIES SKIP_RETURN_CODE 77 WORKING_DIRECTORY ${PROJECT_BINARY_DIR})
