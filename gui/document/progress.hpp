#pragma once

#include <atomic>
#include <memory>
#include <stop_token>

#include "line/stream.hpp"

namespace linetap::gui {

/// What long work shares with whoever started it.
class Progress {
 public:
  /// Thrown through the work, once it has been cancelled.
  struct Cancelled {};

  void cancel() { stopper_.request_stop(); }
  bool cancelled() const { return stopper_.stop_requested(); }
  std::stop_token token() const { return stopper_.get_token(); }
  double share() const { return share_; }

  /// Work calls this often. It throws Cancelled.
  void reach(double done, double all) {
    if (cancelled()) throw Cancelled{};
    share_.store(all > 0 ? done / all : 0, std::memory_order_relaxed);
  }

 private:
  std::stop_source stopper_;
  std::atomic<double> share_ = 0;
};

/// A source that reports how near its events have come to `end`, and so can be cancelled.
class WatchedSource final : public EventSource {
 public:
  WatchedSource(std::unique_ptr<EventSource> source, Time end, Progress& progress)
      : source_(std::move(source)), end_(end), progress_(progress) {}

  const Header& header() const override { return source_->header(); }
  const Event* next() override {
    const Event* event = source_->next();
    if (event != nullptr) progress_.reach(to_seconds(event->time), to_seconds(end_));
    return event;
  }

 private:
  std::unique_ptr<EventSource> source_;
  Time end_;
  Progress& progress_;
};

}  // namespace linetap::gui
