#pragma once

#include <optional>

#include "line/settings.hpp"

// Terminal settings through the kernel's termios2, which takes any whole rate. Raw means no echo,
// no flow control and no translation. Each function returns false, with errno set, if it fails.
namespace linetap::capture {

/// Raw, with bad characters and breaks marked as MarkDecoder expects. Input that came earlier is
/// discarded, since it was read under other settings.
bool start_marked_line(int descriptor, const LineSettings& settings);

/// Changes rate and framing after pending output has gone.
bool change_line(int descriptor, const LineSettings& settings);

/// The rate and framing that the driver says it has.
std::optional<LineSettings> read_line(int descriptor);

/// Raw and without marks, at the rate and framing that it has.
bool make_raw(int descriptor);

bool discard_output(int descriptor);

}  // namespace linetap::capture
