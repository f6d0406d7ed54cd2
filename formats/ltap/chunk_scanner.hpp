#pragma once

#include <linetap.pb.h>

#include "formats/io/input.hpp"

namespace linetap::formats {

/// Finds the whole chunks of a log, passing over whatever lies between them.
class ChunkScanner {
 public:
  explicit ChunkScanner(Input input) : input_(std::move(input)) {}

  /// Finds the next chunk whose checksum holds; false at the end of the input.
  bool next();
  /// Reused for each chunk, so that reading allocates nothing once it is under way.
  const v1::Body& body() const { return body_; }
  /// The offset at which the chunk starts; it ends at input().offset().
  std::uint64_t start() const { return start_; }
  /// The offset of the first chunk that runs past the end of the input.
  std::optional<std::uint64_t> cut_off_at() const { return cut_off_at_; }
  const Input& input() const { return input_; }

 private:
  bool take_chunk();

  Input input_;
  v1::Body body_;
  std::uint64_t start_ = 0;
  std::optional<std::uint64_t> cut_off_at_;
  std::uint64_t checked_in_vain_ = 0;
};

}  // namespace linetap::formats
