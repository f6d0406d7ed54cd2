#include "capture/ports/descriptor_io.hpp"

#include <unistd.h>

#include <array>
#include <cerrno>

namespace linetap::capture {

void read_waiting(int descriptor, Reading& reading, const ByteDecoder& decode) {
  reading.clear();
  read_more(descriptor, max_run_length, reading, decode);
}

void read_bytes(int descriptor, Reading& reading) {
  read_waiting(descriptor, reading, [&](auto bytes) {
    for (const std::uint8_t byte : bytes) reading.characters.push_back({byte});
  });
}

void read_more(int descriptor, std::size_t most, Reading& reading, const ByteDecoder& decode) {
  reading.more = false;
  std::array<std::uint8_t, 4096> buffer;
  for (std::size_t total = 0; total + buffer.size() < most;) {
    const ssize_t count = ::read(descriptor, buffer.data(), buffer.size());
    if (count < 0 && errno == EINTR) continue;
    if (count <= 0) {
      reading.hung_up = count == 0 || errno != EAGAIN;
      return;
    }
    decode(std::span(buffer).first(static_cast<std::size_t>(count)));
    total += static_cast<std::size_t>(count);
  }
  reading.more = true;
}

std::optional<std::size_t> write_some(int descriptor, std::span<const std::uint8_t> bytes) {
  const ssize_t count = ::write(descriptor, bytes.data(), bytes.size());
  if (count >= 0) return static_cast<std::size_t>(count);
  if (errno == EAGAIN || errno == EINTR) return 0;
  return std::nullopt;
}

}  // namespace linetap::capture
