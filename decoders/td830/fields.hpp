#pragma once

#include "decoders/declaration.hpp"

// The link layer's fields. Those of ESC sequences and control codes are in terminal/commands.hpp.
namespace linetap::td830::fields {

inline constexpr FieldSpec address{"address", FieldType::text,
                                   "The address that is polled or selected."};
inline constexpr FieldSpec function{
    "function", FieldType::text, "The character that says how: POL, SEL, FSL, BSL or a group's."};
inline constexpr FieldSpec block_address{"block_address", FieldType::text,
                                         "The address in a block's heading."};
inline constexpr FieldSpec number{"transmission_number", FieldType::text,
                                  "What stands between the address and STX."};
inline constexpr FieldSpec text_length{"text_length", FieldType::integer,
                                       "The characters of text, fill not counted."};
inline constexpr FieldSpec check{"block_check", FieldType::text,
                                 "The BCC or CRC as received, in hex."};
inline constexpr FieldSpec good{"block_good", FieldType::flag,
                                "The block was whole at the tap, with good parity and check."};
inline constexpr FieldSpec retry{"retry", FieldType::flag,
                                 "It repeats something that did not get through."};
inline constexpr FieldSpec leading_syn{"leading_syn", FieldType::integer,
                                       "The SYN characters that open the transmission."};

}  // namespace linetap::td830::fields
