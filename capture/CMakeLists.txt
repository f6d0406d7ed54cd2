linetap_library(capture linetap_line Threads::Threads)
# The kernel's termios header clashes with the C library's.
set_source_files_properties(ports/termios2.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
