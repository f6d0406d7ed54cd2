#include "decoders/frame.hpp"

#include <algorithm>

namespace linetap {

void Frame::add(const FieldSpec& spec, FieldValue value, CharacterRange range) {
  fields.push_back({&spec, std::move(value), range});
}

void Frame::clear() {
  number = 0;
  start = end = {};
  side = Side::unknown;
  inferred = false;
  kind = {};
  station.clear();
  characters.clear();
  text.clear();
  summary.clear();
  fields.clear();
  role = Role::other;
  retry = false;
  request.reset();
  response_time.reset();
}

std::string hex_of(std::span<const TimedCharacter> characters, std::string_view separator) {
  const bool wide = std::ranges::any_of(characters, [](const auto& c) { return c.value > 0xFF; });
  std::string hex;
  hex.reserve(characters.size() * (2 + separator.size()));
  for (const TimedCharacter& character : characters) {
    if (!hex.empty()) hex += separator;
    for (int shift = wide ? 12 : 4; shift >= 0; shift -= 4) {
      hex += "0123456789abcdef"[(character.value >> shift) & 0xF];
    }
  }
  return hex;
}

std::string describe(const FieldValue& value) {
  return std::visit(Overloaded{
                        [](bool flag) { return std::string(flag ? "yes" : "no"); },
                        [](std::int64_t number) { return std::to_string(number); },
                        [](Duration duration) { return describe(duration); },
                        [](const std::string& text) { return printable(text); },
                    },
                    value);
}

}  // namespace linetap
