#pragma once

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
  bool empty() const { return bytes_.empty(); }
  Time end() const { return characters_.back().end; }
  void push(const TimedCharacter& character) {
    characters_.push_back(character);
    bytes_.push_back(static_cast<std::uint8_t>(character.value));
    if (bytes_.size() >= needed_) examine(false);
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

  Owner& owner_;
  Duration frame_gap_{};
  std::vector<TimedCharacter> characters_;
  std::vector<std::uint8_t> bytes_;
  /// No good frame starts before this offset.
  std::size_t junk_ = 0;
  std::size_t needed_ = shortest_frame;
};

}  // namespace linetap::modbus
