find_package(Boost REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(re2 REQUIRED IMPORTED_TARGET re2)

linetap_library(decoders linetap_line)
target_link_libraries(linetap_decoders PRIVATE Boost::headers PkgConfig::re2)

# Decoding is a chain of small functions that run for each character. It gains from more inlining,
# and so from one batch for each discipline, and loses by vector copies of fresh small structs.
set(tuning -O3 -fno-tree-slp-vectorize)
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  # With this much inlining, GCC 12 sees overlaps inside std::string that are not there (bug 105329).
  list(APPEND tuning --param=inline-unit-growth=150 --param=max-inline-insns-auto=80 -Wno-restrict)
endif()
target_compile_options(linetap_decoders PRIVATE "$<$<CONFIG:Release>:${tuning}>")

set_target_properties(linetap_decoders PROPERTIES UNITY_BUILD_MODE GROUP)
get_target_property(sources linetap_decoders SOURCES)
foreach(source IN LISTS sources)
  file(RELATIVE_PATH below ${CMAKE_CURRENT_SOURCE_DIR} ${source})
  string(REGEX MATCH "^[^/]+" folder ${below})
  if(folder MATCHES "\\.cpp$|^(common|diff|filter|views)$")
    set(folder shared)
  endif()
  set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${folder})
endforeach()
