#include "line/stream.hpp"

#include <exception>

namespace linetap {

void FanOut::write(const Event& event) {
  for (EventSink* sink : sinks_) sink->write(event);
}

void FanOut::finish() {
  std::exception_ptr first_failure;
  for (EventSink* sink : sinks_) {
    try {
      sink->finish();
    } catch (...) {
      if (!first_failure) first_failure = std::current_exception();
    }
  }
  if (first_failure) std::rethrow_exception(first_failure);
}

void copy_events(EventSource& source, EventSink& sink) {
  while (const Event* event = source.next()) sink.write(*event);
  sink.finish();
}

void copy_events(EventSource& source, std::initializer_list<EventSink*> sinks) {
  FanOut all;
  for (EventSink* sink : sinks) all.add(*sink);
  copy_events(source, all);
}

}  // namespace linetap
