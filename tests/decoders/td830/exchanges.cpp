#include "tests/decoders/td830/exchanges.hpp"

#include <fmt/core.h>

#include <bit>

namespace linetap::test::td830 {

std::string wire(std::string_view text) {
  std::string bytes;
  for (const char letter : text) {
    const auto code = unsigned{static_cast<std::uint8_t>(letter)};
    bytes += fmt::format(" {:02X}", std::popcount(code) % 2 == 0 ? code : code | 0x80U);
  }
  return bytes + " ";
}

std::string block(std::string_view heading, std::string_view text) {
  const std::string body = fmt::format("{}{}\2{}\3", heading.empty() ? "" : "\1", heading, text);
  char bcc = 0;
  for (const char code : body.substr(1)) bcc = static_cast<char>(bcc ^ code);
  return wire(body + bcc);
}

}  // namespace linetap::test::td830
