#include "capture/ports/tty_port.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/stat.h>

#include <cerrno>

#include "capture/ports/descriptor_io.hpp"
#include "capture/ports/termios2.hpp"
#include "line/error.hpp"

namespace linetap::capture {
namespace {

Driver driver_at(const std::string& path) {
  struct stat status {};
  if (::stat(path.c_str(), &status) != 0) throw Error(advice_on_opening(path, errno));
  if (!S_ISCHR(status.st_mode)) throw Error(advice_on_opening(path, ENOTTY));
  return Driver::of_device(status.st_rdev);
}

}  // namespace

std::string advice_on_opening(const std::string& path, int error_number) {
  const std::string name = printable(path);
  switch (error_number) {
    case ENOENT:
    case ENODEV:
    case ENXIO:
      return fmt::format(
          "there is no port {0}; plug the adapter in and look in /dev/serial/by-id, or write "
          "pty:{0} to make a virtual line",
          name);
    case EBUSY:
    case EWOULDBLOCK:
      return fmt::format("{0} is busy; close the program that has it ('fuser -v {0}' names it)",
                         name);
    case EACCES:
    case EPERM:
      return fmt::format(
          "no permission to open {}; join the group that owns it, usually with 'sudo usermod -aG "
          "dialout $USER', and log in again",
          name);
    case ENOTTY:
      return fmt::format(
          "{} is not a serial port; give a device such as /dev/ttyUSB0, or pty:LINK to make a "
          "virtual line",
          name);
    default: return fmt::format("cannot open {}: {}", name, describe_errno(error_number));
  }
}

TtyPort::TtyPort(std::string path, const LineSettings& settings, PortAccess access)
    : path_(std::move(path)), settings_(settings), driver_(driver_at(path_)) {
  driver_.check(path_, settings);
  const int mode = access == PortAccess::transmit ? O_RDWR : O_RDONLY;
  device_ = FileDescriptor(::open(path_.c_str(), mode | O_NOCTTY | O_NONBLOCK | O_CLOEXEC));
  // A fresh port echoes, so it is configured at once; but never under the feet of its owner.
  if (!device_ || ::isatty(descriptor()) == 0 || ::flock(descriptor(), LOCK_EX | LOCK_NB) != 0 ||
      !start_marked_line(descriptor(), settings) || ::ioctl(descriptor(), TIOCEXCL) != 0) {
    throw Error(advice_on_opening(path_, errno));
  }
}

TtyPort::~TtyPort() {
  // Closing would wait up to 30 s for unsent output. On a pty this would take back what was sent.
  if (!is_virtual()) discard_output(descriptor());
  // The old settings are not restored, as they would echo on the line at the next open.
  make_raw(descriptor());
  ::ioctl(descriptor(), TIOCNXCL);
}

void TtyPort::read(Reading& reading) {
  read_waiting(descriptor(), reading, [&](auto bytes) { marks_.decode(bytes, reading); });
}

std::optional<std::size_t> TtyPort::write(std::span<const std::uint8_t> bytes) {
  return write_some(descriptor(), bytes);
}

void TtyPort::configure(const LineSettings& settings) {
  driver_.check(path_, settings);
  if (!change_line(descriptor(), settings)) {
    throw Error(fmt::format("cannot set {} to {}: {}", printable(path_), settings.to_string(),
                            describe_errno(errno)));
  }
  settings_ = settings;
}

bool TtyPort::has_unsent() {
  int queued = 0;
  return ::ioctl(descriptor(), TIOCOUTQ, &queued) == 0 && queued > 0;
}

}  // namespace linetap::capture
