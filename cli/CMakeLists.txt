find_package(CLI11 REQUIRED)
find_path(RAPIDJSON_INCLUDE_DIR rapidjson/writer.h REQUIRED)

linetap_library(cli linetap_session linetap_capture linetap_replay CLI11::CLI11)
target_include_directories(linetap_cli SYSTEM PRIVATE ${RAPIDJSON_INCLUDE_DIR})
target_compile_definitions(linetap_cli PRIVATE LINETAP_VERSION="${PROJECT_VERSION}")
# RapidJSON 1.1.0 adds to a null pointer when it first grows a buffer.
if(CMAKE_CXX_FLAGS MATCHES "sanitize=[a-z,-]*undefined")
  target_compile_options(linetap_cli PRIVATE -fno-sanitize=pointer-overflow)
endif()
# CLI11 is slow to compile, and its speed does not matter.
set_source_files_properties(command_line.cpp PROPERTIES
  SKIP_UNITY_BUILD_INCLUSION ON COMPILE_OPTIONS -O0)

add_executable(linetap main.cpp)
target_link_libraries(linetap PRIVATE linetap_cli)

# The demo finds its sample beside the program, in the build tree as in an installed one.
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/share/linetap)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/samples ${PROJECT_BINARY_DIR}/share/linetap/samples SYMBOLIC)
