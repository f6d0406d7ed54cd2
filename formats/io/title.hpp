#pragma once

#include <span>
#include <string>
#include <string_view>

namespace linetap::formats {

/// Whether the first row of a typed file is a title. A row that could be a mistyped setting or
/// event is not, so that the mistake is reported. `keywords` are the words that start a real row.
bool is_title(std::string_view row, std::span<const std::string_view> keywords);

/// `place` is "FILE:LINE".
std::string title_warning(const std::string& place);

}  // namespace linetap::formats
