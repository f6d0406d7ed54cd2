#include "formats/io/title.hpp"

#include <algorithm>

#include "line/text.hpp"

namespace linetap::formats {

bool is_title(std::string_view row, std::span<const std::string_view> keywords) {
  row = trim(row);
  const std::string word = to_lower(row.substr(0, row.find_first_of(" \t;,:")));
  // Single letters are sides, and a word that starts with a digit may be a time.
  if (word.size() <= 1 || word.find_first_of("0123456789#[+-.") == 0 ||
      row.find('=') != std::string_view::npos || std::ranges::count(keywords, word) > 0)
    return false;
  const bool is_capitalised = row[0] != word[0] && row[1] == word[1];
  return is_capitalised || suggestion(word, keywords).empty();
}

std::string title_warning(const std::string& place) {
  return place + ": this row was taken for a title and skipped; start it with # to say so";
}

}  // namespace linetap::formats
