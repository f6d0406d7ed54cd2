#pragma once

#include <deque>
#include <stop_token>

#include "capture/clock.hpp"
#include "capture/port.hpp"
#include "replay/schedule.hpp"

namespace linetap {

/// The port that each side is sent to, or null. Sides may share one.
using Routes = PerSide<Port*>;

/// What a replay sent. Lateness runs from a write's deadline to the call, so it leaves out what
/// the driver and the adapter add.
struct ReplayResult {
  std::uint64_t characters = 0;
  std::uint64_t writes = 0;
  Duration elapsed{};
  Duration total_lateness{};
  Duration worst_lateness{};

  Duration mean_lateness() const {
    return writes == 0 ? 0ns : total_lateness / static_cast<std::int64_t>(writes);
  }
};

/// Carries out cues at absolute deadlines from one origin, so lateness never adds up. Make it and
/// use it on one thread. Every wait ends soon after a stop is requested, and nothing more is sent.
class Player final : public CueSink {
 public:
  /// `settings` are those that the ports were opened with.
  Player(const Routes& routes, const LineSettings& settings, Clock& clock, std::stop_token stop);
  Player(const Player&) = delete;
  Player& operator=(const Player&) = delete;
  ~Player() override;

  /// Waits until a program has had the far end of each port open long enough to set it up.
  void await_peers();
  /// The first cue starts the clock. Throws Error if a port goes away.
  void on_cue(const Cue& cue) override;
  /// Sends what is still held, and waits for its last stop bit.
  void finish();

  enum class Delivery : std::uint8_t { done, pending, reader_left };
  /// Waits, for no longer than `patience`, until the ports can be closed without losing anything.
  Delivery await_delivery(Duration patience = latest_time);

  const ReplayResult& result() const { return result_; }

 private:
  struct Outlet {
    Port* port;
    LineSettings settings;
    Time wire_free{};  ///< When a UART will have sent all that was cued.
  };
  /// Characters for one write.
  struct Burst {
    Outlet* outlet;
    Time due;
    std::vector<std::uint8_t> bytes;
  };

  Time now() const { return clock_.now() - origin_.value_or(0ns); }
  bool can_grow(const Burst& burst, Time due) const;
  void add_character(Outlet& outlet, Time due, std::uint8_t byte);
  void send_all();
  void send_first();
  void await_room(Port& port);
  /// False if a stop was requested.
  bool wait_until(Time due);
  void discard_input();

  PerSide<Outlet*> routes_;
  std::deque<Outlet> outlets_;
  Clock& clock_;
  std::stop_token stop_;
  int old_timer_slack_;
  std::optional<Time> origin_;
  std::deque<Burst> bursts_;
  Reading input_;
  Time input_read_at_{};
  ReplayResult result_;
};

}  // namespace linetap
