#pragma once

#include <string>
#include <vector>

#include "line/event.hpp"
#include "line/header.hpp"

namespace linetap {

/// What a source has to say about its input, once it has been read.
struct ReadProblems {
  /// The input is whole as far as it goes, but the user should know this.
  std::vector<std::string> warnings;
  /// Parts that had to be skipped. Each is also a Loss among the events.
  std::vector<std::string> damage;
};

class EventSource {
 public:
  virtual ~EventSource() = default;
  virtual const Header& header() const = 0;
  /// The next event, valid until the next call; null at the end. Throws Error on bad input.
  virtual const Event* next() = 0;
  virtual ReadProblems problems() const { return {}; }
};

/// A sink is given its Header when it is made.
class EventSink {
 public:
  virtual ~EventSink() = default;
  virtual void write(const Event& event) = 0;
  /// Called once, after the last event. It can fail, which is why the destructor does not do it.
  virtual void finish() = 0;
};

/// Passes every event to several sinks, in order.
class FanOut final : public EventSink {
 public:
  void add(EventSink& sink) { sinks_.push_back(&sink); }
  void write(const Event& event) override;
  /// Finishes every sink even if one throws, then throws the first failure.
  void finish() override;

 private:
  std::vector<EventSink*> sinks_;
};

/// Copies all events, then finishes the sink.
void copy_events(EventSource& source, EventSink& sink);
void copy_events(EventSource& source, std::initializer_list<EventSink*> sinks);

}  // namespace linetap
