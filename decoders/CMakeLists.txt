find_package(Boost REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(re2 REQUIRED IMPORTED_TARGET re2)

linetap_library(decoders linetap_line)
target_link_libraries(linetap_decoders PRIVATE Boost::headers PkgConfig::re2)
