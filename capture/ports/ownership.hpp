#pragma once

#include <string>

// Who else has a port, and what to do about one that cannot be opened.

namespace linetap::capture {

/// Another process that has the device open, as "minicom (process 123)"; empty if none is seen.
std::string other_user_of(const std::string& path);

/// Whether a living process holds the device's LCK.. file, as minicom and UUCP use.
bool has_lock_file(const std::string& path, const std::string& lock_folder = "/run/lock");

/// What to tell a user whose port could not be opened, given errno.
std::string advice_on_opening(const std::string& path, int error_number);

}  // namespace linetap::capture
