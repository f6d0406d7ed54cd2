linetap_library(formats linetap_line Threads::Threads)
