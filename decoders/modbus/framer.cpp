#include "decoders/modbus/framer.hpp"

#include <algorithm>

#include "decoders/modbus/crc.hpp"

namespace linetap::modbus {
namespace {

Direction other_than(Direction direction) {
  return direction == Direction::request ? Direction::reply : Direction::request;
}

}  // namespace

bool Framer::silence_before(std::size_t index) const {
  return characters_[index].start - characters_[index - 1].end > frame_gap_ / 2 ||
         (characters_[index].uncertainty > frame_gap_ &&
          characters_[index].start != characters_[index - 1].end);
}

bool Framer::holds_whole_frame() const {
  const Length length = length_of(held(), owner_.likelier(held(), characters_[0]));
  if (length.kind == Length::Kind::exact) return length.bytes == size_;
  return size_ >= shortest_frame && crc_of(held()) == 0;
}

std::optional<std::size_t> Framer::match(Direction direction, bool final) {
  const Bytes rest = held().subspan(junk_);
  const Length length = length_of(rest, direction);
  if (length.kind == Length::Kind::impossible) return 0;
  if (length.kind == Length::Kind::open) return match_open(rest, length.bytes, final);
  if (length.kind == Length::Kind::exact && length.bytes <= rest.size())
    return crc_of(rest.first(length.bytes)) == 0 ? length.bytes : 0;
  if (final) return 0;
  needed_ = junk_ + length.bytes;
  return std::nullopt;
}

std::optional<std::size_t> Framer::match_open(Bytes rest, std::size_t usual, bool final) {
  // Any bytes will do for such a message, so it is looked for only where a frame may start.
  if (junk_ > 0 && !silence_before(junk_)) return 0;
  if (usual > 0 && rest.size() >= usual && crc_of(rest.first(usual)) == 0) return usual;
  const std::size_t most = std::min(rest.size(), longest_frame);
  for (std::size_t count = shortest_frame; count <= most; ++count) {
    const bool may_end =
        count == rest.size()
            ? final
            : silence_before(junk_ + count) ||
                  (count + 1 < rest.size() && rest[count] == rest[0] && rest[count + 1] == rest[1]);
    if (may_end && crc_of(rest.first(count)) == 0) return count;
  }
  if (final || rest.size() > longest_frame) return 0;
  needed_ = size_ + 1;
  return std::nullopt;
}

void Framer::examine(bool final) {
  while (junk_ + shortest_frame <= size_) {
    Direction direction = owner_.likelier(held().subspan(junk_), characters_[junk_]);
    auto length = match(direction, final);
    if (length == 0U) length = match(direction = other_than(direction), final);
    if (!length) return;
    if (*length > 0 && junk_ == 0) {
      release(*length, direction, Piece::Quality::good);
    } else if (*length > 0 || ++junk_ > 2 * longest_frame) {
      // A good frame is then matched anew, since what goes before may change what it is taken for.
      release_junk();
    }
  }
  if (final) {
    junk_ = size_;
    release_junk();
  }
  needed_ = junk_ + shortest_frame;
}

void Framer::release_junk() {
  while (junk_ > 0) {
    std::size_t count = 1;
    while (count < junk_ && !silence_before(count)) ++count;
    const Bytes start = Bytes(bytes_).first(junk_);
    Direction direction = owner_.likelier(start, characters_[0]);
    Piece::Quality quality = Piece::Quality::junk;
    for (const Direction tried : {direction, other_than(direction)}) {
      const Length length = length_of(start, tried);
      if (length.kind != Length::Kind::exact || length.bytes > junk_ ||
          (length.bytes < junk_ && !silence_before(length.bytes)))
        continue;
      count = length.bytes;
      direction = tried;
      quality = Piece::Quality::bad_crc;
      break;
    }
    junk_ -= count;
    release(count, direction, quality);
  }
}

void Framer::release(std::size_t count, Direction direction, Piece::Quality quality) {
  owner_.take(
      {std::span(characters_).first(count), Bytes(bytes_).first(count), direction, quality});
  std::shift_left(characters_.data(), characters_.data() + size_,
                  static_cast<std::ptrdiff_t>(count));
  std::shift_left(bytes_.data(), bytes_.data() + size_, static_cast<std::ptrdiff_t>(count));
  size_ -= count;
}

}  // namespace linetap::modbus
