#include "formats/pcap/layout.hpp"

#include <algorithm>
#include <utility>

namespace linetap::formats {

void PacketLayout::settle(Time next_start) {
  if (settled_ == count_) return;
  Held& held = slots_[settled_++];
  Run& run = std::get<Run>(held.event.what);
  if (next_start < held.event.time + run.length()) {
    run.step = std::max(1ns, (next_start - held.event.time) / std::ssize(held.characters));
  }
  free_at_ = held.event.time + run.length();
}

std::span<Character> PacketLayout::add_characters(Time time, Stamp stamp, Side side,
                                                  std::span<const std::uint8_t> bytes) {
  if (bytes.empty()) return {};
  for (; bytes.size() > max_run_length; bytes = bytes.subspan(max_run_length))
    add_characters(time, stamp, side, bytes.first(max_run_length));
  const Duration length = character_time_ * std::ssize(bytes);
  settle(stamp == Stamp::at_start || settled_ == count_
             ? time
             : std::max(time - length, (slots_[settled_].event.time + time) / 2));
  const Time start = std::max(free_at_, stamp == Stamp::at_start ? time : time - length);
  if (slots_.size() == count_) slots_.emplace_back();
  Held& held = slots_[count_++];
  held.characters.resize(bytes.size());
  for (std::size_t i = 0; i < bytes.size(); ++i) held.characters[i] = {bytes[i]};
  // Nothing says where in the packet's time its characters really lay.
  held.event.time = start;
  held.event.what.emplace<Run>(Run{side, held.characters, character_time_, std::nullopt, length});
  if (stamp == Stamp::at_end) settle(time);
  return held.characters;
}

void PacketLayout::add(Event event) {
  const Time latest = count_ == 0 ? latest_ : slots_[count_ - 1].event.time;
  // A heartbeat is no reason to squeeze a packet.
  if (event.as<Idle>() != nullptr && settled_ < count_ && event.time < slots_[settled_].event.end())
    return;
  settle(event.time > latest ? event.time : Time::max());
  event.time = std::max(event.time, latest);
  free_at_ = std::max(free_at_, event.time);
  if (const auto* change = event.as<SettingsChange>())
    character_time_ = change->settings.character_time();
  if (slots_.size() == count_) slots_.emplace_back();
  slots_[count_++].event = std::move(event);
  settled_ = count_;
}

void PacketLayout::set_lead(Time time, Lead lead, bool on) {
  if (std::exchange(levels_[lead], on) != on) add({time, LeadChange{lead, on}});
}

Character* PacketLayout::character_at(Time time) {
  if (settled_ == count_) return nullptr;
  Held& held = slots_[settled_];
  const auto index = (time - held.event.time + character_time_ / 2) / character_time_;
  return &held.characters[static_cast<std::size_t>(
      std::clamp<std::int64_t>(index, 0, std::ssize(held.characters) - 1))];
}

const Event* PacketLayout::next() {
  if (taken_ < settled_) {
    latest_ = slots_[taken_].event.time;
    return &slots_[taken_++].event;
  }
  if (taken_ > 0 && settled_ < count_) std::swap(slots_[0], slots_[settled_]);
  count_ -= settled_;
  taken_ = settled_ = 0;
  return nullptr;
}

}  // namespace linetap::formats
