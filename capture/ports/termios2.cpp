#include "capture/ports/termios2.hpp"

#include <asm/termbits.h>
#include <sys/ioctl.h>

#include <algorithm>

namespace linetap::capture {
namespace {

tcflag_t parity_flags(Parity parity) {
  switch (parity) {
    case Parity::none: return 0;
    case Parity::even: return PARENB;
    case Parity::odd: return PARENB | PARODD;
    case Parity::mark: return PARENB | CMSPAR | PARODD;
    case Parity::space: return PARENB | CMSPAR;
  }
  return 0;
}

void set_line(termios2& terminal, const LineSettings& settings) {
  constexpr tcflag_t sizes[] = {CS5, CS6, CS7, CS8};
  const Framing& framing = settings.framing;
  // Without CLOCAL, losing carrier would hang the port up.
  terminal.c_cflag = (terminal.c_cflag & HUPCL) | CLOCAL | CREAD | BOTHER |
                     sizes[std::min(framing.data_bits, 8) - 5] | parity_flags(framing.parity);
  if (framing.stop_bits > StopBits::one) terminal.c_cflag |= CSTOPB;
  terminal.c_ispeed = terminal.c_ospeed = static_cast<speed_t>(settings.baud.millibaud() / 1000);
}

void set_raw(termios2& terminal) {
  terminal.c_iflag = terminal.c_oflag = terminal.c_lflag = 0;
  terminal.c_cc[VMIN] = 1;
  terminal.c_cc[VTIME] = 0;
}

template <typename Edit>
bool edit_terminal(int descriptor, unsigned long request, const Edit& edit) {
  termios2 terminal{};
  if (::ioctl(descriptor, TCGETS2, &terminal) != 0) return false;
  edit(terminal);
  return ::ioctl(descriptor, request, &terminal) == 0;
}

}  // namespace

bool start_marked_line(int descriptor, const LineSettings& settings) {
  const auto edit = [&](termios2& terminal) {
    set_raw(terminal);
    set_line(terminal, settings);
    // Framing errors need INPCK too, even on a line without parity.
    terminal.c_iflag = PARMRK | INPCK;
  };
  return edit_terminal(descriptor, TCSETS2, edit) && ::ioctl(descriptor, TCFLSH, TCIFLUSH) == 0;
}

bool change_line(int descriptor, const LineSettings& settings) {
  return edit_terminal(descriptor, TCSETSW2,
                       [&](termios2& terminal) { set_line(terminal, settings); });
}

std::optional<LineSettings> read_line(int descriptor) {
  termios2 terminal{};
  if (::ioctl(descriptor, TCGETS2, &terminal) != 0) return std::nullopt;
  LineSettings settings{Baud{terminal.c_ospeed}};
  settings.framing.data_bits = 5 + static_cast<int>((terminal.c_cflag & CSIZE) / CS6);
  settings.framing.stop_bits = (terminal.c_cflag & CSTOPB) != 0 ? StopBits::two : StopBits::one;
  for (const Parity parity : {Parity::even, Parity::odd, Parity::mark, Parity::space}) {
    if ((terminal.c_cflag & parity_flags(Parity::mark)) == parity_flags(parity)) {
      settings.framing.parity = parity;
    }
  }
  return settings;
}

bool make_raw(int descriptor) { return edit_terminal(descriptor, TCSETS2, set_raw); }

bool discard_output(int descriptor) { return ::ioctl(descriptor, TCFLSH, TCOFLUSH) == 0; }

}  // namespace linetap::capture
