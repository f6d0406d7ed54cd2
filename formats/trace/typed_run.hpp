#pragma once

#include <vector>

#include "formats/trace/words.hpp"
#include "line/event.hpp"

namespace linetap::formats {

/// The characters of one trace line. Repeats are expanded only as runs are taken, so memory
/// depends on the length of the line and not on its counts.
class TypedRun {
 public:
  static constexpr std::int64_t most_characters = 100'000'000;

  /// Reads the rest of a line. `step` and `data_bits` hold unless the line gives its own.
  void parse(Words& words, Time start, Side side, Duration step, int data_bits);

  Side side() const { return run_.side; }
  Duration step() const { return run_.step; }
  std::int64_t remaining() const { return remaining_; }
  /// That of the next character; Time::max() when there is none.
  Time next_start() const { return remaining_ > 0 ? start_ : Time::max(); }
  /// The next run, of at most max_run_length characters, which are kept in `storage`.
  Event take(std::vector<Character>& storage);

 private:
  /// A value or a text: part of `typed_`, and how often it is still to be given.
  struct Item {
    std::size_t begin = 0;
    std::size_t end = 0;
    std::int64_t times = 1;
  };

  void add_item(std::string_view word);
  void add_characters(std::string_view word, Character marks);
  void check_width(int data_bits) const;

  Time start_{};
  Run run_;
  std::vector<Character> typed_;
  std::vector<Item> items_;
  std::int64_t remaining_ = 0;
  std::size_t item_ = 0;
  std::size_t position_ = 0;  ///< In `typed_`.
};

}  // namespace linetap::formats
