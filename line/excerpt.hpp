#pragma once

#include <deque>
#include <memory>

#include "line/stream.hpp"

namespace linetap {

/// From one moment up to, but not including, another.
struct TimeRange {
  Time from{};
  Time to = Time::max();

  Duration length() const { return to - from; }
  Time middle() const { return from + length() / 2; }
  bool operator==(const TimeRange&) const = default;
};

/// What starts within a span of a capture, as a capture of its own: its times count from the start
/// of the span, and its header has the settings and lead levels that were in force there.
class Excerpt final : public EventSource {
 public:
  /// `additions` are merged in by their times in the source. None may be a Run.
  Excerpt(std::unique_ptr<EventSource> source, TimeRange span,
          std::span<const Event> additions = {});

  const Header& header() const override { return header_; }
  const Event* next() override;
  ReadProblems problems() const override { return source_->problems(); }

 private:
  struct Held {
    Event event;
    std::vector<Character> characters;
  };

  void hold(const Event& event);
  /// The part of an event that is within the span.
  std::optional<Event> clipped(Event event) const;

  std::unique_ptr<EventSource> source_;
  TimeRange span_;
  Header header_;
  std::deque<Held> held_;  ///< In order of time.
  Held given_;
  const Event* ahead_ = nullptr;
  bool ahead_given_ = false;
};

}  // namespace linetap
