#include "gui/document/time_index.hpp"

#include <algorithm>

namespace linetap::gui {

void TimeIndex::add(Time start, Time end, std::size_t item) {
  auto place = entries_.end();
  if (!empty() && start < entries_.back().start) {
    place = std::ranges::upper_bound(entries_, start, {}, &Entry::start);
  }
  for (auto entry = entries_.insert(place, {start, end, item}); entry != entries_.end(); ++entry) {
    const Entry before = entry == entries_.begin() ? Entry{.reach = entry->start} : *(entry - 1);
    entry->reach = std::max(before.reach, entry->end);
    entry->busy = before.busy + entry->reach - std::max(before.reach, entry->start);
  }
}

std::size_t TimeIndex::first_reaching(Time time) const {
  return static_cast<std::size_t>(std::ranges::lower_bound(entries_, time, {}, &Entry::reach) -
                                  entries_.begin());
}

std::size_t TimeIndex::first_starting_from(Time time) const {
  return static_cast<std::size_t>(std::ranges::lower_bound(entries_, time, {}, &Entry::start) -
                                  entries_.begin());
}

Duration TimeIndex::busy(std::size_t first, std::size_t last) const {
  if (first >= last) return {};
  return entries_[last - 1].busy - (first == 0 ? Duration{} : entries_[first - 1].busy);
}

const TimeIndex::Entry* TimeIndex::nearest(Time time, Duration slack) const {
  const Entry* best = nullptr;
  const auto consider = [&](std::size_t position) {
    if (position >= size()) return;
    const Entry& entry = entries_[position];
    const Duration distance = std::max({entry.start - time, time - entry.end, Duration{}});
    if (distance > slack) return;
    slack = distance;
    best = &entry;
  };
  // Of equals, the last wins: it is the one drawn on top.
  const std::size_t after = first_starting_from(time + 1ns);
  consider(after);
  consider(first_reaching(time));
  if (after > 0) consider(after - 1);
  return best;
}

}  // namespace linetap::gui
