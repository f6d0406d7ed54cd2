#pragma once

#include <optional>

#include "line/lead.hpp"

// A serial driver's own requests. Any of them may be missing from a driver, and a pty has none.

namespace linetap::capture {

/// Running totals, which wrap round.
struct LineCounts {
  unsigned parity = 0;
  unsigned framing = 0;
  unsigned breaks = 0;
  unsigned overruns = 0;
  std::array<unsigned, all_leads.size()> edges{};

  bool operator==(const LineCounts&) const = default;
};

inline constexpr std::array port_inputs{Lead::cts, Lead::dsr, Lead::dcd, Lead::ri};

std::optional<LineCounts> read_counts(int descriptor);
/// Of port_inputs.
std::optional<LeadLevels> read_inputs(int descriptor);
/// Blocks until an input changes after the call, or a signal comes. False if the driver cannot.
bool wait_for_inputs(int descriptor);
/// RTS or DTR.
void write_output(int descriptor, Lead output, bool on);
void write_break(int descriptor, bool on);
/// Whether the kernel or the chip still holds output.
bool is_sending(int descriptor);

/// Undoes another program's custom divisor, under which 38400 means some other rate, and asks for
/// low latency, which an FTDI adapter grants to any user. Returns the base rate, or 0.
int prepare_driver(int descriptor);

}  // namespace linetap::capture
