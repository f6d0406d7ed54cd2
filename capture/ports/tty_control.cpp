#include "capture/ports/tty_control.hpp"

#include <linux/serial.h>
#include <sys/ioctl.h>

#include <cerrno>

namespace linetap::capture {
namespace {

int modem_bit(Lead lead) {
  constexpr int bits[] = {TIOCM_RTS, TIOCM_CTS, TIOCM_DSR, TIOCM_CD, TIOCM_DTR, TIOCM_RI, 0, 0};
  return bits[index_of(lead)];
}

}  // namespace

std::optional<LineCounts> read_counts(int descriptor) {
  serial_icounter_struct kernel{};
  if (::ioctl(descriptor, TIOCGICOUNT, &kernel) != 0) return std::nullopt;
  const auto total = [](int count) { return static_cast<unsigned>(count); };
  LineCounts counts{total(kernel.parity), total(kernel.frame), total(kernel.brk),
                    total(kernel.overrun) + total(kernel.buf_overrun)};
  counts.edges[index_of(Lead::cts)] = total(kernel.cts);
  counts.edges[index_of(Lead::dsr)] = total(kernel.dsr);
  counts.edges[index_of(Lead::dcd)] = total(kernel.dcd);
  counts.edges[index_of(Lead::ri)] = total(kernel.rng);
  return counts;
}

std::optional<LeadLevels> read_inputs(int descriptor) {
  int bits = 0;
  if (::ioctl(descriptor, TIOCMGET, &bits) != 0) return std::nullopt;
  LeadLevels levels;
  for (const Lead input : port_inputs) levels[input] = (bits & modem_bit(input)) != 0;
  return levels;
}

bool wait_for_inputs(int descriptor) {
  const unsigned long inputs = TIOCM_CTS | TIOCM_DSR | TIOCM_CD | TIOCM_RI;
  return ::ioctl(descriptor, TIOCMIWAIT, inputs) == 0 || errno == EINTR;
}

// A port that has gone refuses these, and the next read says so.
void write_output(int descriptor, Lead output, bool on) {
  const int bit = modem_bit(output);
  ::ioctl(descriptor, on ? TIOCMBIS : TIOCMBIC, &bit);
}

void write_break(int descriptor, bool on) { ::ioctl(descriptor, on ? TIOCSBRK : TIOCCBRK); }

bool is_sending(int descriptor) {
  if (int queued = 0; ::ioctl(descriptor, TIOCOUTQ, &queued) == 0 && queued > 0) return true;
  int status = 0;
  return ::ioctl(descriptor, TIOCSERGETLSR, &status) == 0 && (status & TIOCSER_TEMT) == 0;
}

int prepare_driver(int descriptor) {
  serial_struct serial{};
  if (::ioctl(descriptor, TIOCGSERIAL, &serial) != 0) return 0;
  const auto flags = static_cast<unsigned>(serial.flags);
  serial.flags = static_cast<int>((flags & ~ASYNC_SPD_MASK) | ASYNC_LOW_LATENCY);
  ::ioctl(descriptor, TIOCSSERIAL, &serial);
  return serial.baud_base;
}

}  // namespace linetap::capture
