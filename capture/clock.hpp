#pragma once

#include <poll.h>

#include <span>

#include "line/time.hpp"

namespace linetap {

/// All that capture and replay know of time, so that tests can put in a fake.
class Clock {
 public:
  virtual ~Clock() = default;
  /// Monotonic, from an arbitrary origin.
  virtual Time now() const = 0;
  virtual WallTime wall_time() const = 0;
  /// Waits for the deadline, or until a watched descriptor is ready. It may return early.
  virtual void wait_until(Time deadline, std::span<pollfd> watched) = 0;

  void sleep_until(Time deadline) { wait_until(deadline, {}); }
};

/// CLOCK_MONOTONIC. It has no state, so threads may share one.
class SteadyClock final : public Clock {
 public:
  Time now() const override;
  WallTime wall_time() const override;
  void wait_until(Time deadline, std::span<pollfd> watched) override;
};

}  // namespace linetap
