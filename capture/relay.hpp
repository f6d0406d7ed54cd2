#pragma once

#include "capture/port.hpp"

namespace linetap::capture {

/// One direction of the bridge: passes on what one side sent, and queues what its target cannot
/// take yet.
class Relay {
 public:
  static constexpr std::size_t capacity = 65'536;

  /// `sender_can_wait` promises that nothing is passed while it is full(), so nothing need be
  /// dropped. A UART's sender cannot be made to wait.
  Relay(Side sender, Port& target, bool sender_can_wait)
      : sender_(sender), target_(target), sender_can_wait_(sender_can_wait) {}

  void pass(const Reading& reading);
  /// Writes as much of the queue as the target takes.
  void pump();
  /// Counts what is still queued as lost.
  void abandon();

  bool waiting() const { return !queue_.empty(); }
  bool full() const { return queue_.size() >= capacity; }
  /// What could not be passed on since the last call.
  std::optional<Loss> take_loss();

 private:
  void drop_beyond(std::size_t size);

  Side sender_;
  Port& target_;
  bool sender_can_wait_;
  std::vector<std::uint8_t> queue_;
  std::uint64_t lost_characters_ = 0;
  std::uint64_t lost_breaks_ = 0;
};

}  // namespace linetap::capture
