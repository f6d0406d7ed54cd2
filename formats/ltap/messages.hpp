#pragma once

#include <linetap.pb.h>

#include <vector>

#include "line/line_state.hpp"

// Our types to and from those of the schema. Loading throws Error on a value out of range.
namespace linetap::formats {

void store_header(const Header& header, v1::Header& message);
Header load_header(const v1::Header& message);

void store_state(const LineState& state, v1::LineState& message);
/// What is in force at the start of a chunk.
LineState load_state(const v1::Body& body, const Header& header);

/// The events of one chunk, in one direction. Each is stored relative to those before it.
class EventCoder {
 public:
  void start_chunk(Time base_time) {
    time_ = base_time;
    steps_ = {};
  }
  void store(const Event& event, v1::Event& message);
  /// A run's characters are valid until the next call.
  void load(const v1::Event& message, Event& event);

 private:
  void store_run(const Run& run, v1::Event& message);
  Run load_run(const v1::Event& message);

  Time time_{};
  PerSide<std::optional<Duration>> steps_;
  std::vector<Character> characters_;
};

Duration load_duration(std::uint64_t nanoseconds);

}  // namespace linetap::formats
