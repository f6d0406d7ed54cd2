#pragma once

#include <string>
#include <string_view>

namespace linetap {

/// Text as one cell of a CSV file: quoted, free of control codes, and with an apostrophe before
/// anything that a spreadsheet would take for a formula.
std::string csv_cell(std::string_view text);

}  // namespace linetap
