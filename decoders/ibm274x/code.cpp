#include "decoders/ibm274x/code.hpp"

#include <algorithm>

namespace linetap::ibm274x {
namespace {

/// Lower and upper shift for each table, by the six bits of the code. "·" is not a glyph.
constexpr std::u32string_view glyph_tables[][2] = {
    {U" -@&8qyh4mud····2ksb0···6owf····1j/a9rzi5nve····3ltc#$,.7pxg····",
     U" _¢+*QYH:MUD····<KSB)···'OWF····=J?A(RZI%NVE····;LTC\"!|¬>PXG····"},
    {U" -@&8qyh4mud····2ksb0···6owf····1j/a9rzi5nve····3ltc#$,.7pxg····",
     U" _¢+*QYH:MUD····¬KSB)···'OWF····=J?A(RZI%NVE····;LTC|!,.\"PXG····"},
    {U" !tj4ol/5'ep····2.n=z···6ikq····1mxg0shy7rd;····3vuf9wb-8ac,····",
     U" >TJ$OL?%\"EP····@.N+Z···<IKQ····|MXG)SHY&RD:····#VUF(WB_*AC,····"},
    {U" +←×8QYH4MUD····2KSB0···6OWF····1J/A9RZI5NVE····3LTC][,.7PXG····",
     U" -→÷≠?↑∆≤|↓⌊····¯'⌈⊥∧···≥○⍵_····¨∘\\⍺∨⍴⊂⍳=⊤∪∊····<⎕~∩)(;:>*⊃∇····"},
    {U" ←TJ4OL/5]EP····2.N×Z···6IKQ····1MXG0SHY7RD[····3VUF9WB+8AC,····",
     U" →~∘≤○⎕\\=)∊*····¯:⊤÷⊂···≥⍳'?····¨|⊃∇∧⌈∆↑>⍴⌊(····<∪↓_∨⍵⊥-≠⍺∩;····"},
};

/// The symbol, then its two parts.
constexpr std::u32string_view apl_symbols[] = {
    U"⌽○|", U"⊖○-",  U"⍉○\\", U"⍟○*", U"⍋∆|", U"⍒∇|", U"⍝∩∘", U"⍞⎕'", U"⌹⎕÷", U"!'.",
    U"⌿/-", U"⍀\\-", U"⍱∨~",  U"⍲∧~", U"⍫∇~", U"⌶⊥⊤", U"⍎⊥∘", U"⍕⊤∘", U"⍙∆_"};

}  // namespace

std::string_view function_name(unsigned value) {
  static constexpr std::string_view names[] = {"PN", "RES", "BYP", "PF", "UC",  "BS", "EOB", "LC",
                                               "RS", "NL",  "LF",  "HT", "EOT", "IL", "PRE", "DEL"};
  return is_function(value) ? names[(value & 0x30) >> 2 | (value & 3)] : "";
}

char32_t glyph_of(Table table, unsigned value, bool upper) {
  const char32_t glyph = glyph_tables[index_of(table)][upper ? 1 : 0][value & code_mask];
  return glyph == U'·' ? 0 : glyph;
}

CharacterCode::Meaning meaning_of(Table table, unsigned value, std::optional<bool> upper) {
  CharacterCode::Meaning meaning{std::string(function_name(value))};
  if (is_shift(value) || value == code::c) meaning.shifts = value == code::upper_case;
  if (glyph_of(table, value, false) != 0) {
    append_utf8(meaning.plain, glyph_of(table, value, upper.value_or(false)));
    append_utf8(meaning.shifted, glyph_of(table, value, upper.value_or(true)));
  }
  return meaning;
}

std::optional<Key> key_for(Table table, char32_t glyph) {
  for (const bool upper : {false, true}) {
    const std::size_t bits = glyph_tables[index_of(table)][upper ? 1 : 0].find(glyph);
    if (bits == std::u32string_view::npos || glyph == U'·') continue;
    const std::uint8_t value = with_check_bit(static_cast<unsigned>(bits));
    return Key{value,
               glyph_of(table, value, !upper) == glyph ? std::nullopt : std::optional(upper)};
  }
  return std::nullopt;
}

char32_t apl_overstrike(char32_t first, char32_t second) {
  for (const std::u32string_view symbol : apl_symbols) {
    if (std::minmax(symbol[1], symbol[2]) == std::minmax(first, second)) return symbol[0];
  }
  return 0;
}

std::u32string_view apl_parts(char32_t symbol) {
  for (const std::u32string_view entry : apl_symbols) {
    if (entry[0] == symbol) return entry.substr(1);
  }
  return {};
}

}  // namespace linetap::ibm274x
