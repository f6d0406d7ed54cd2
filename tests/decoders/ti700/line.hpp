#pragma once

#include "tests/decoders/decoded.hpp"

// Synthetic exchanges at 7E1, so that they can be typed without their parity bits.
namespace linetap::test::ti {

inline std::string m733(int baud, const std::string& options = "") {
  return "line framing=7E1 baud=" + std::to_string(baud) + "\ndiscipline ti-733 " + options;
}
inline std::string m763(int baud, const std::string& options = "") {
  return "line framing=7E1 baud=" + std::to_string(baud) + "\ndiscipline ti-763 " + options;
}
inline Decoded decode(const std::string& directives, std::string_view steps) {
  return Decoded(script(directives, steps));
}
inline std::string found(const std::string& directives, std::string_view steps) {
  return decode(directives, steps).graded_findings();
}
inline std::string paper(const Decoded& decoded) { return rows_of(decoded.sheet(View::paper)); }

}  // namespace linetap::test::ti
