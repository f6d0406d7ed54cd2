find_package(Boost REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(re2 REQUIRED IMPORTED_TARGET re2)

linetap_library(decoders linetap_line)
target_link_libraries(linetap_decoders PRIVATE Boost::headers PkgConfig::re2)

# Decoding is a chain of small functions that run for each character, and gains from more inlining.
target_compile_options(linetap_decoders PRIVATE $<$<CONFIG:Release>:-O3>)
