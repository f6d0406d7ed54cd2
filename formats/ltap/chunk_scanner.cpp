#include "formats/ltap/chunk_scanner.hpp"

#include "formats/ltap/envelope.hpp"

namespace linetap::formats {

bool ChunkScanner::next() {
  while (!input_.peek(longest_chunk_head).empty()) {
    start_ = input_.offset();
    if (take_chunk()) return true;
    const std::string_view bytes = input_.buffered();
    input_.consume(std::min(bytes.find(first_byte_of_chunk, 1), bytes.size()));
  }
  return false;
}

bool ChunkScanner::take_chunk() {
  Envelope envelope(input_.buffered());
  if (envelope.fit == Envelope::Fit::cut_off) envelope = Envelope(input_.peek(envelope.size));
  if (envelope.fit == Envelope::Fit::cut_off && !cut_off_at_) cut_off_at_ = start_;
  if (envelope.fit != Envelope::Fit::whole) return false;

  // A file packed with false heads, each claiming a large body, must not take quadratic time.
  if (checked_in_vain_ > 16 * (start_ + largest_body)) return false;
  if (!envelope.checksum_holds() ||
      !body_.ParseFromArray(envelope.body.data(), static_cast<int>(envelope.body.size()))) {
    checked_in_vain_ += envelope.size;
    return false;
  }
  input_.consume(envelope.size);
  return true;
}

}  // namespace linetap::formats
