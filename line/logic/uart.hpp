#pragma once

#include <array>
#include <vector>

#include "line/logic/receiver.hpp"

namespace linetap {

/// A UART that works on edges, so its cost does not grow with the sample rate. Each bit is the
/// level that holds for most of its middle half. Only the first stop bit is checked, as in
/// hardware.
class Uart final : public Receiver {
 public:
  Uart(const LineSettings& settings, bool starts_at_mark);

  /// The wire changes its level.
  void toggle(Time time) {
    if (time >= due_) advance(time);
    edges_.push_back(time);
    mark_ = !mark_;
    if (edges_.size() == 1 || break_began_) settle();
  }
  void advance(Time now) override;
  bool finish(Time end) override;
  Time undecided_from() const override {
    return break_began_.value_or(edges_.empty() ? Time::max() : edges_.front());
  }

 private:
  /// Drops edges until the first is a start bit's, and works out when that character is due.
  void settle();
  void decide();
  /// For each bit from the start bit to the first stop bit, from bit 0 up.
  unsigned vote() const;
  void drop_before(Time time);
  bool first_edge_falls() const { return mark_ == (edges_.size() % 2 == 0); }

  Framing framing_;
  Duration half_bit_;
  Duration whole_frame_;
  std::size_t stop_bit_;
  /// Where the middle half of each bit begins, from the start bit's edge.
  std::array<Duration, 12> windows_{};
  std::vector<Time> edges_;
  bool mark_;
  Time due_ = Time::max();
  std::optional<Time> break_began_;
};

}  // namespace linetap
