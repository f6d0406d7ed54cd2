#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "decoders/registry.hpp"
#include "packaging/reference.hpp"

namespace linetap::reference {
namespace {

std::string table_cell(std::string_view text) {
  std::string cell;
  for (const char c : text) {
    if (c == '|' || c == '<' || c == '*') cell += '\\';
    cell += c;
  }
  return cell;
}

using RuleUsers = std::map<const Rule*, std::vector<std::string_view>>;

std::string rule_row(const Rule& rule, const std::vector<std::string_view>& users,
                     std::size_t family_size) {
  std::string meaning(rule.description);
  if (!rule.limit.empty()) meaning += " " + describe_limit(rule);
  if (users.size() < family_size) meaning += fmt::format(" Only for {}.", join(users));
  return fmt::format("| `{}` | {}{} | {} | {} |\n", rule.name, name_of(rule.severity),
                     rule.cured_by_waiting ? " †" : "", table_cell(meaning),
                     table_cell(describe(rule.source)));
}

}  // namespace

std::string rule_reference() {
  RuleUsers users;
  std::map<std::string_view, std::vector<const Rule*>> families;
  for (const Discipline* discipline : all_disciplines()) {
    for (const Rule* rule : rules_of(*discipline)) {
      if (!users.contains(rule))
        families[rule->name.substr(0, rule->name.find('.'))].push_back(rule);
      users[rule].push_back(discipline->name);
    }
  }

  std::string text =
      "# Rules\n\n"
      "<!-- Made from the declarations by: build/packaging/linetap-reference rules > docs/rules.md "
      "-->\n\n"
      "`-o rule.NAME=off|info|warning|error` changes a rule's severity. A † marks a rule that\n"
      "[`replay --safe`](replay.md#--safe) cures by waiting. "
      "[Inspecting](inspecting.md#findings-and-verdicts)\n"
      "explains the verdicts.\n";
  for (const auto& [family, rules] : families) {
    std::vector<std::string_view> disciplines;
    for (const Rule* rule : rules) {
      for (const std::string_view name : users[rule]) {
        if (std::ranges::count(disciplines, name) == 0) disciplines.push_back(name);
      }
    }
    text += fmt::format(
        "\n## {}\n\nFor {}.\n\n| Rule | Severity | Meaning | Source |\n|---|---|---|---|\n", family,
        disciplines.size() == all_disciplines().size() ? "every discipline" : join(disciplines));
    for (const Rule* rule : rules) text += rule_row(*rule, users[rule], disciplines.size());
  }
  return text;
}

}  // namespace linetap::reference
