#include "line/excerpt.hpp"

#include <algorithm>
#include <utility>

#include "line/line_state.hpp"

namespace linetap {

Excerpt::Excerpt(std::unique_ptr<EventSource> source, TimeRange span,
                 std::span<const Event> additions)
    : source_(std::move(source)), span_(span), header_(source_->header()) {
  LineState state(header_);
  // A lead's change at time 0 would be read as its starting level, so it is made that.
  const auto precedes = [&](const Event& event) {
    return event.time < span.from ||
           (event.time == span.from && span.from > 0ns && event.as<LeadChange>() != nullptr);
  };
  while ((ahead_ = source_->next()) != nullptr && precedes(*ahead_)) {
    state.apply(*ahead_);
    if (ahead_->as<Run>() != nullptr) hold(*ahead_);
  }
  header_.starting_levels = state.leads;
  header_.settings = state.settings[Side::host];
  if (header_.started_at) *header_.started_at += span.from;
  for (const Side side : {Side::terminal, Side::unknown}) {
    if (state.settings[side] != header_.settings) {
      hold({span.from, SettingsChange{side, state.settings[side]}});
    }
  }
  for (const Event& event : additions) hold(event);
}

std::optional<Event> Excerpt::clipped(Event event) const {
  if (auto* run = std::get_if<Run>(&event.what)) {
    const auto count_before = [&](Time time) -> std::size_t {
      if (time <= event.time) return 0;
      if (time >= event.end()) return run->characters.size();
      return static_cast<std::size_t>((time - event.time + run->step - 1ns) / run->step);
    };
    const std::size_t first = count_before(span_.from);
    const std::size_t last = count_before(span_.to);
    if (first >= last) return std::nullopt;
    event.time += run->step * static_cast<std::int64_t>(first);
    run->characters = run->characters.subspan(first, last - first);
  }
  if (event.time < span_.from || event.time >= span_.to) return std::nullopt;
  return shifted(std::move(event), -span_.from);
}

void Excerpt::hold(const Event& event) {
  const std::optional<Event> part = clipped(event);
  if (!part) return;
  Held held{*part};
  if (const auto* run = part->as<Run>()) {
    held.characters.assign(run->characters.begin(), run->characters.end());
  }
  const auto time_of = [](const Held& other) { return other.event.time; };
  held_.insert(std::ranges::upper_bound(held_, part->time, {}, time_of), std::move(held));
}

const Event* Excerpt::next() {
  if (std::exchange(ahead_given_, false)) ahead_ = source_->next();
  if (ahead_ != nullptr && ahead_->time >= span_.to) {
    // The line was being watched up to the end of the span, which a time-out may depend on.
    held_.push_back({{span_.length(), Idle{}}});
    ahead_ = nullptr;
  }
  if (!held_.empty() && (ahead_ == nullptr || held_[0].event.time <= ahead_->time - span_.from)) {
    given_ = std::move(held_.front());
    held_.pop_front();
    if (auto* run = std::get_if<Run>(&given_.event.what)) run->characters = given_.characters;
    return &given_.event;
  }
  if (ahead_ == nullptr) return nullptr;
  ahead_given_ = true;
  given_.event = clipped(*ahead_).value();
  return &given_.event;
}

}  // namespace linetap
