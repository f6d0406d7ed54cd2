#pragma once

#include "line/logic/receiver.hpp"

namespace linetap {

/// Receives a clocked line of 8-bit characters. Two SYN, in ASCII or EBCDIC, give it the character
/// phase, which it finds afresh after each trailing pad.
class SyncReceiver final : public Receiver {
 public:
  explicit SyncReceiver(Baud baud) : bit_time_(baud.bit_time()) {}

  /// The clock says that the wire holds this bit, whose middle is now.
  void sample(Time time, bool mark);
  void advance(Time now) override;
  bool finish(Time end) override;
  Time undecided_from() const override;

 private:
  struct Bit {
    Time start;
    bool mark;
  };

  void step();
  void drain();
  unsigned byte_at(std::size_t first) const;
  bool syns_at(std::size_t first) const;
  void drop(std::size_t count);

  Duration bit_time_;
  std::deque<Bit> bits_;
  bool in_phase_ = false;
  bool after_pad_ = false;
  /// All-mark characters after the first, which are idle line unless text goes on after them.
  std::vector<Time> marks_;
};

}  // namespace linetap
