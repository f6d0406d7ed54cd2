find_package(Protobuf REQUIRED)
find_package(ZLIB REQUIRED)

# Generated code has a target of its own, which keeps our warnings and the unity build off it.
protobuf_generate_cpp(schema_source schema_header linetap.proto)
add_library(linetap_schema STATIC ${schema_source} ${schema_header})
set_target_properties(linetap_schema PROPERTIES UNITY_BUILD OFF EXPORT_COMPILE_COMMANDS OFF)
target_include_directories(linetap_schema SYSTEM PUBLIC ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(linetap_schema PUBLIC protobuf::libprotobuf-lite)

linetap_library(formats linetap_line Threads::Threads)
target_link_libraries(linetap_formats PRIVATE linetap_schema ZLIB::ZLIB)

find_package(PkgConfig REQUIRED)
pkg_check_modules(capture_files REQUIRED IMPORTED_TARGET libpcap libzip)
target_link_libraries(linetap_formats PRIVATE PkgConfig::capture_files)
