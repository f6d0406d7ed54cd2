#include "decoders/ibm274x/symbol.hpp"

#include <fmt/core.h>

#include "decoders/ibm274x/rules.hpp"

namespace linetap::ibm274x {

Symbol SymbolReader::read(const TimedCharacter& character) const {
  Symbol symbol{
      .character = character, .side = character.side, .no_stop_bit = character.framing_error};
  const Framing& framing = context_.line.settings[character.side].framing;
  if (framing.data_bits > code_bits) {
    symbol.value = storage_order_ ? mirrored(character.value) : character.value & 0x7F;
    if (storage_order_ && framing.data_bits > 7 && character.value > 0x7F) symbol.upper = true;
    symbol.no_stop_bit = symbol.no_stop_bit || character.unspecified_error;
  } else {
    // The UART has taken the C bit, and tells of it only by its error flag.
    const bool odd_one_out = parity_.bad_parity(character) || character.unspecified_error;
    symbol.value = with_check_bit(character.value) ^ (odd_one_out ? 0x40 : 0);
    const Channel* channel = context_.header.channel_for(character.side);
    symbol.check_bit_known = framing.parity != Parity::none && !character.unspecified_error &&
                             (channel == nullptr || channel->errors == ErrorSight::exact);
  }
  symbol.bad_parity = symbol.value != with_check_bit(symbol.value);
  return symbol;
}

void SymbolReader::check(const Symbol& symbol, bool is_lrc) const {
  const auto raise = [&](const Rule& rule, std::string_view fault) {
    context_.report.broken(rule, symbol.place(),
                           fmt::format("character {:02X} has {}", symbol.character.value, fault));
  };
  if (symbol.bad_parity && !is_lrc) raise(rules::parity, "even parity");
  if (symbol.no_stop_bit) raise(rules::stop_bit, "no stop bit");
}

void SymbolReader::score_clean(Side wire) const {
  parity_.score_clean(rules::parity, wire);
  context_.score_undamaged(rules::stop_bit, wire);
}

// Mirrored, {D} is a code that means nothing, and {C} is LC. So a message runs from 16 to 1F, and a
// poll or address from 1F to 01, where a true {D} or {C} is never seen.
void SymbolReader::watch_bit_order(const Symbol& symbol) {
  if (order_settled_) return;
  const std::uint32_t before = latest_values_;
  latest_values_ = before << 8U | symbol.value;
  const auto earlier = [&](unsigned count) { return (before >> (8 * (count - 1))) & 0xFF; };
  constexpr std::uint8_t end = mirrored(code::c);
  const bool call = symbol.value == mirrored(code::space) &&
                    ((earlier(2) == end && (earlier(3) == end || earlier(3) == 0)) ||
                     (earlier(3) == end && earlier(2) == mirrored(code::s)));
  const bool message =
      seen_mirrored_start_ && (symbol.value == end || symbol.value == mirrored(code::new_line));
  seen_mirrored_start_ = seen_mirrored_start_ || symbol.value == mirrored(code::d);
  if (call || message) {
    order_settled_ = true;
    context_.report.broken(rules::bit_order, symbol.place(),
                           storage_order_ ? "these characters are not mirrored, but in the wire's "
                                            "order: leave out -o bit-order=storage"
                                          : "these characters are in IBM's mirrored storage order, "
                                            "and are being misread: give -o bit-order=storage");
  } else if (symbol.value == code::d || (symbol.value == code::c && !seen_mirrored_start_)) {
    order_settled_ = true;
    context_.report.held(rules::bit_order);
  }
}

}  // namespace linetap::ibm274x
