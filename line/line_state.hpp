#pragma once

#include "line/event.hpp"
#include "line/header.hpp"

namespace linetap {

/// The settings and lead levels in force at one point of a capture.
struct LineState {
  PerSide<LineSettings> settings;
  LeadLevels leads;

  explicit LineState(const Header& header) : leads(header.starting_levels) {
    settings.values.fill(header.settings);
  }

  void apply(const Event& event) {
    if (const auto* edge = event.as<LeadChange>()) {
      leads[edge->lead] = edge->on;
    } else if (const auto* change = event.as<SettingsChange>()) {
      for (const Side side : all_sides) {
        if (change->side.value_or(side) == side) settings[side] = change->settings;
      }
    }
  }

  bool operator==(const LineState&) const = default;
};

}  // namespace linetap
