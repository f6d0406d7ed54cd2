#include "line/logic/uart.hpp"

#include <algorithm>
#include <utility>

namespace linetap {
namespace {

/// A longer space is reported without its length, so that a dead wire holds up nothing else.
constexpr Duration longest_measured_break = 10s;

}  // namespace

Uart::Uart(const LineSettings& settings, bool starts_at_mark)
    : framing_(settings.framing),
      half_bit_(std::max(1ns, settings.baud.time_of_half_bits(1))),
      stop_bit_(static_cast<std::size_t>(1 + framing_.data_bits +
                                         (framing_.parity == Parity::none ? 0 : 1))),
      mark_(starts_at_mark) {
  whole_frame_ = settings.baud.time_of_half_bits(2 * static_cast<int>(stop_bit_) + 2);
  for (std::size_t bit = 0; bit <= stop_bit_; ++bit) {
    windows_.at(bit) = settings.baud.time_of_half_bits(4 * static_cast<int>(bit) + 1) / 2;
  }
}

void Uart::settle() {
  if (break_began_ && !edges_.empty()) {
    const Time start = *std::exchange(break_began_, {});
    const Duration length = edges_.front() - start;
    if (length >= whole_frame_) {
      found().push_back({start, {}, Break{.length = length}});
    } else {
      found().push_back({start, {.framing_error = true}});
    }
  }
  if (!edges_.empty() && !first_edge_falls()) edges_.erase(edges_.begin());
  due_ = break_began_     ? *break_began_ + longest_measured_break
         : edges_.empty() ? Time::max()
                          : edges_.front() + windows_[stop_bit_] + half_bit_;
}

void Uart::advance(Time now) {
  while (due_ <= now && due_ != Time::max()) {
    if (break_began_) {
      found().push_back({*std::exchange(break_began_, {}), {}, Break{}});
    } else {
      decide();
    }
    settle();
  }
}

unsigned Uart::vote() const {
  unsigned bits = 0;
  std::size_t next = 1;  // The level before an edge of even index is mark.
  for (std::size_t bit = 0; bit <= stop_bit_; ++bit) {
    Time from = edges_[0] + windows_[bit];
    const Time to = from + half_bit_;
    while (next < edges_.size() && edges_[next] <= from) ++next;
    Duration at_mark{};
    for (; next < edges_.size() && edges_[next] < to; from = edges_[next++]) {
      if (next % 2 == 0) at_mark += edges_[next] - from;
    }
    if (next % 2 == 0) at_mark += to - from;
    bits |= static_cast<unsigned>(2 * at_mark > half_bit_) << bit;
    if (bits == 1 && bit == 0) break;
  }
  return bits;
}

void Uart::decide() {
  const Time start = edges_[0];
  const unsigned bits = vote();
  if ((bits & 1) != 0) {
    found().push_back({start, {}, Break{.length = std::min(edges_[1] - start, half_bit_ - 1ns)}});
    return drop_before(start + 1ns);
  }
  const Time stop_centre = start + windows_[stop_bit_] + half_bit_ / 2;
  drop_before(stop_centre);
  if (bits == 0 && !first_edge_falls()) {
    break_began_ = start;
    return;
  }
  const auto value = static_cast<std::uint16_t>(bits >> 1U & ((1U << framing_.data_bits) - 1));
  const bool parity = (bits >> (stop_bit_ - 1) & 1) != 0;
  found().push_back({start,
                     {.value = value,
                      .parity_error = framing_.parity != Parity::none &&
                                      parity != parity_bit(value, framing_.parity),
                      .framing_error = (bits >> stop_bit_ & 1) == 0}});
}

void Uart::drop_before(Time time) {
  edges_.erase(edges_.begin(),
               std::ranges::find_if(edges_, [&](Time edge) { return edge >= time; }));
}

bool Uart::finish(Time end) {
  advance(end);
  if (!edges_.empty()) {
    if (end <
        edges_[0] + windows_.at(static_cast<std::size_t>(framing_.data_bits)) + half_bit_ / 2) {
      edges_.clear();
      return true;
    }
    // Its data is whole. What was not captured of the rest is not held against it.
    const bool saw_stop = end >= edges_[0] + windows_[stop_bit_] + half_bit_ / 2;
    if (!saw_stop && !mark_) toggle(end);
    const std::size_t before = found().size();
    decide();
    if (!saw_stop && found().size() > before)
      found().back().character = {found().back().character.value};
    edges_.clear();
  }
  if (break_began_) found().push_back({*std::exchange(break_began_, {}), {}, Break{}});
  return false;
}

}  // namespace linetap
