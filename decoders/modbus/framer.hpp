#pragma once

#include <array>
#include <vector>

#include "decoders/modbus/message.hpp"
#include "line/character_sink.hpp"

namespace linetap::modbus {

/// A stretch of one wire's characters.
struct Piece {
  enum class Quality : std::uint8_t { good, bad_crc, junk };

  std::span<const TimedCharacter> characters;
  Bytes bytes;
  Direction direction = Direction::request;
  Quality quality = Quality::junk;
};

/// Finds frames on one wire by their length and CRC, since adapters batch and split characters.
/// Silence is used only where those cannot tell.
class Framer {
 public:
  class Owner {
   public:
    virtual ~Owner() = default;
    /// Which to try first, for a message that starts so.
    virtual Direction likelier(Bytes start, const TimedCharacter& first) const = 0;
    virtual void take(const Piece& piece) = 0;
  };

  explicit Framer(Owner& owner) : owner_(owner) {}

  void set_frame_gap(Duration gap) { frame_gap_ = gap; }
  bool empty() const { return size_ == 0; }
  Time end() const { return characters_[size_ - 1].end; }
  /// Whether what is held, good or not, needs no more characters. It must not be empty.
  bool holds_whole_frame() const;
  void push(const TimedCharacter& character) {
    characters_[size_] = character;
    bytes_[size_] = static_cast<std::uint8_t>(character.value);
    if (++size_ >= needed_ || size_ == capacity) examine(size_ == capacity);
  }
  /// No more is coming.
  void flush() {
    if (!empty()) examine(true);
  }

 private:
  /// The length of a good frame at the current offset; 0 for none; empty to wait for `needed_`.
  std::optional<std::size_t> match(Direction direction, bool final);
  std::optional<std::size_t> match_open(Bytes rest, std::size_t usual, bool final);
  void examine(bool final);
  void release_junk();
  void release(std::size_t count, Direction direction, Piece::Quality quality);
  bool silence_before(std::size_t index) const;

  Bytes held() const { return Bytes(bytes_).first(size_); }

  /// More than the junk that is kept, and a frame after it.
  static constexpr std::size_t capacity = 4 * longest_frame;

  Owner& owner_;
  Duration frame_gap_{};
  std::array<TimedCharacter, capacity> characters_;
  std::array<std::uint8_t, capacity> bytes_{};
  std::size_t size_ = 0;
  /// No good frame starts before this offset.
  std::size_t junk_ = 0;
  std::size_t needed_ = shortest_frame;
};

}  // namespace linetap::modbus
