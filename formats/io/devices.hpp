#pragma once

#include <linux/major.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>

namespace linetap::formats {

/// Any character device but /dev/null and its kin might have equipment on its far end.
inline bool may_be_port(const struct stat& status) {
  return S_ISCHR(status.st_mode) && major(status.st_rdev) != MEM_MAJOR;
}

}  // namespace linetap::formats
