// The half of Terminal that runs operator commands, at the manual's typical costs.
#include <fmt/core.h>

#include <algorithm>

#include "decoders/ti700/m763/terminal.hpp"

namespace linetap::ti763 {
namespace {

bool is_verb(std::string_view verbs, std::string_view word) {
  return std::ranges::count(split(verbs, ' '), word) > 0;
}

}  // namespace

Duration Terminal::refuse(std::string why) {
  refusal_ = std::move(why);
  return {};
}

Duration Terminal::execute(std::string_view line) {
  const std::vector<std::string_view> all = split(line, ' ');
  if (all.empty()) return {};
  const std::string verb = to_upper(all[0]);
  const Words words = std::span(all).subspan(1);
  if (is_verb("CREATE CF", verb)) {
    refusal_ = bubble_.create(words);
    return refusal_.empty() ? pick(260ms, 1460ms) : 0ms;
  }
  if (is_verb("CHANGE CG", verb)) return change(line, words);
  if (is_verb("DELETE ERASE LOCK FREE", verb)) return tend_file(verb, words);
  if (is_verb("COPY CP", verb)) return copy(words);
  if (verb == "RUN") {
    out_of_sight_ = words.size() == 1;
    return out_of_sight_ ? 0ms : refuse("RUN takes the name of a file");
  }
  if (is_verb("EDIT ED CATALOG CL STATUS ST TEST TS ONLINE ON OFFLINE OFF OF", verb))
    return refuse(verb + " is taken only from the keyboard");
  return refuse(ascii::visible(verb) + " is not a command");
}

Duration Terminal::change(std::string_view line, Words words) {
  if (words.empty() || (words.size() > 1 && to_upper(words[1]) != "TO"))
    return refuse("CHANGE takes a parameter, TO, and a value");
  const std::string_view value =
      words.size() > 2 ? trim(line.substr(static_cast<std::size_t>(words[2].data() - line.data())))
                       : "";
  const std::string name = to_upper(words[0]);
  if (!parameters_.set(name, value))
    return refuse(
        fmt::format("{} cannot be changed to '{}'", ascii::visible(name), ascii::visible(value)));
  return name == "ABM" ? 750ms : 520ms;
}

Duration Terminal::tend_file(const std::string& verb, Words words) {
  if (words.size() != 1 || !is_file_name(words[0]))
    return refuse(verb + " takes the name of a file");
  const std::string name = to_upper(words[0]);
  File& file = bubble_.use(name);
  if (verb == "LOCK" || verb == "FREE") {
    file.locked = verb == "LOCK";
  } else if (file.locked) {
    return refuse(name + " is locked");
  } else if (verb == "DELETE") {
    bubble_.remove(name);
  } else {
    file.rewind();
    file.content.clear();
  }
  return pick(520ms, 1000ms);
}

Duration Terminal::copy(Words words) {
  if (words.size() < 3 || words.size() > 4 || to_upper(words[1]) != "TO")
    return refuse("COPY takes a file, TO, and a file or PRINTER");
  const std::string target_name = to_upper(words[2]);
  const File source = bubble_.use(to_upper(words[0]));
  // How long it takes depends on what the file holds, and on the paper there is no telling.
  out_of_sight_ = !source.written || target_name == "PRINTER";
  if (target_name == "PRINTER") {
    for (const char letter : source.content) {
      if (letter == '\n') print(ascii::cr, Side::terminal, false);
      print(static_cast<std::uint8_t>(letter), Side::terminal, false);
    }
    paper_.move_to(0);
    return {};
  }
  File& target = bubble_.use(target_name);
  if (target.locked) return refuse(target_name + " is locked");
  if (words.size() == 3) target.rewind();
  if (target.record == 0) target.content.clear();
  constexpr std::size_t largest_file = 80'000;
  target.content +=
      source.content.substr(0, largest_file - std::min(largest_file, target.content.size()));
  target.record = std::min(target.record + source.record, largest_file);
  target.written = source.written;
  static constexpr Duration by_pages[] = {110ms, 150ms, 180ms, 220ms, 250ms};
  return by_pages[(source.length - 1) / page_size] * static_cast<std::int64_t>(source.record);
}

}  // namespace linetap::ti763
