#include "capture/relay.hpp"

namespace linetap::capture {

void Relay::pass(const Reading& reading) {
  for (const Character character : reading.characters) {
    queue_.push_back(static_cast<std::uint8_t>(character.value));
  }
  lost_breaks_ += reading.breaks.size();
  pump();
  if (!sender_can_wait_) drop_beyond(capacity);
}

void Relay::pump() {
  if (queue_.empty()) return;
  if (const auto taken = target_.write(queue_)) {
    queue_.erase(queue_.begin(), queue_.begin() + static_cast<std::ptrdiff_t>(*taken));
  } else {
    abandon();
  }
}

void Relay::abandon() { drop_beyond(0); }

void Relay::drop_beyond(std::size_t size) {
  if (queue_.size() <= size) return;
  lost_characters_ += queue_.size() - size;
  queue_.resize(size);
}

std::optional<Loss> Relay::take_loss() {
  Loss loss{.side = sender_, .cause = LossCause::not_relayed};
  if (lost_characters_ > 0) {
    loss.characters = lost_characters_;
    loss.detail = target_.channel().port + " did not take them";
    lost_characters_ = 0;
  } else if (lost_breaks_ > 0) {
    loss.detail = counted(lost_breaks_, "break") + "; the bridge passes on only characters";
    lost_breaks_ = 0;
  } else {
    return std::nullopt;
  }
  return loss;
}

}  // namespace linetap::capture
