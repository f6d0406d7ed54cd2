linetap_library(line fmt::fmt)
