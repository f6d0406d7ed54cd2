#include "line/logic/sync_receiver.hpp"

namespace linetap {
namespace {

constexpr unsigned all_mark = 0xFF;
constexpr std::size_t longest_run_of_marks = 256;
/// The rest of an idle character, a leading pad, and two SYN.
constexpr std::size_t look_ahead = 32;

}  // namespace

void SyncReceiver::sample(Time time, bool mark) {
  advance(time);
  bits_.push_back({std::max(0ns, time - bit_time_ / 2), mark});
  if (bits_.size() >= look_ahead) step();
}

void SyncReceiver::advance(Time now) {
  const bool clock_has_stopped = !bits_.empty() && now - bits_.back().start > 4 * bit_time_;
  if (clock_has_stopped) drain();
}

void SyncReceiver::drain() {
  while (bits_.size() >= (in_phase_ ? 8U : 16U)) step();
  if (in_phase_ && !after_pad_) return;
  in_phase_ = after_pad_ = false;
  bits_.clear();
  marks_.clear();
}

unsigned SyncReceiver::byte_at(std::size_t first) const {
  unsigned value = 0;
  for (std::size_t i = 0; i < 8; ++i) value |= static_cast<unsigned>(bits_[first + i].mark) << i;
  return value;
}

bool SyncReceiver::syns_at(std::size_t first) const {
  if (first + 16 > bits_.size()) return false;
  const unsigned value = byte_at(first);
  return (value == 0x16 || value == 0x32) && byte_at(first + 8) == value;
}

void SyncReceiver::drop(std::size_t count) {
  bits_.erase(bits_.begin(), bits_.begin() + static_cast<std::ptrdiff_t>(count));
}

void SyncReceiver::step() {
  if (!in_phase_) {
    in_phase_ = syns_at(0);
    if (!in_phase_) return drop(1);
  }
  // A new transmission is idle line, perhaps a leading pad of 55, and then SYN SYN.
  for (std::size_t idle = 0; after_pad_ && idle < 8 && (idle == 0 || bits_[idle - 1].mark);
       ++idle) {
    const bool padded = idle + 24 <= bits_.size() && byte_at(idle) == 0x55 && syns_at(idle + 8);
    if (!padded && !syns_at(idle)) continue;
    drop(idle + (padded ? 8 : 0));
    marks_.clear();
    after_pad_ = false;
  }

  const auto value = static_cast<std::uint16_t>(byte_at(0));
  const Time start = bits_.front().start;
  drop(8);
  if (value == all_mark && after_pad_) {
    marks_.push_back(start);
    if (marks_.size() < longest_run_of_marks) return;
    in_phase_ = after_pad_ = false;
  } else {
    for (const Time mark : marks_) found().push_back({mark, {all_mark}});
    found().push_back({start, {value}});
    after_pad_ = value == all_mark;
  }
  marks_.clear();
}

bool SyncReceiver::finish(Time) {
  drain();
  const bool cut_off = !bits_.empty();
  bits_.clear();
  return cut_off;
}

Time SyncReceiver::undecided_from() const {
  if (!marks_.empty()) return marks_.front();
  return bits_.empty() ? Time::max() : bits_.front().start;
}

}  // namespace linetap
