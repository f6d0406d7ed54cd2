#pragma once

#include <functional>

#include "capture/port.hpp"

// Reading and writing that every kind of port shares. Descriptors are non-blocking.
namespace linetap::capture {

/// Clears `reading`, then passes `decode` the waiting bytes, for it to add to `reading`.
void read_waiting(int descriptor, Reading& reading,
                  const std::function<void(std::span<const std::uint8_t>)>& decode);

/// As Port::write.
std::optional<std::size_t> write_some(int descriptor, std::span<const std::uint8_t> bytes);

}  // namespace linetap::capture
