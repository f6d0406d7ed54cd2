#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "line/time.hpp"

namespace linetap::gui {

/// Stretches of time in order of their start, each standing for some item. Every query is a
/// binary search, which is what lets drawing cost pixels and not items.
class TimeIndex {
 public:
  struct Entry {
    Time start{};
    Time end{};
    std::size_t item = 0;
    Time reach{};     ///< The latest end up to and including this entry.
    Duration busy{};  ///< The time covered up to and including this entry.
  };

  /// Quick when items come in order, or nearly so.
  void add(Time start, Time end, std::size_t item);

  bool empty() const { return entries_.empty(); }
  std::size_t size() const { return entries_.size(); }
  const Entry& operator[](std::size_t position) const { return entries_[position]; }

  /// These give a position, or size() if there is none.
  std::size_t first_reaching(Time time) const;
  std::size_t first_starting_from(Time time) const;
  /// The time covered by the entries from `first` up to, but not including, `last`.
  Duration busy(std::size_t first, std::size_t last) const;
  /// The entry that covers `time`, or else the nearest that is no further off than `slack`.
  const Entry* nearest(Time time, Duration slack) const;

 private:
  std::vector<Entry> entries_;
};

}  // namespace linetap::gui
