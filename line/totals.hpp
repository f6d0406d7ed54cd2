#pragma once

#include <cstdint>

#include "line/stream.hpp"

namespace linetap {

/// Counts what passes by.
struct Totals final : EventSink {
  struct OfSide {
    std::uint64_t characters = 0;
    std::uint64_t damaged_characters = 0;
    std::uint64_t breaks = 0;
  };

  PerSide<OfSide> sides;
  std::uint64_t lead_changes = 0;
  std::uint64_t losses = 0;
  std::uint64_t notes = 0;
  Time end{};

  std::uint64_t characters() const;
  void write(const Event& event) override;
  void finish() override {}
};

}  // namespace linetap
