#include "cli/command.hpp"

#include <fmt/core.h>

namespace linetap::cli {

void Arguments::text(std::string_view names, std::string_view value_name, std::string& target,
                     std::string_view help) {
  const auto parser = [&target](const std::string& value) { target = value; };
  option(names, value_name, parser, help);
}

void Arguments::seconds(std::string_view names, std::optional<Duration>& target,
                        std::string_view help) {
  const auto parser = [&target](const std::string& value) {
    target = parse_seconds(value);
    if (!target) {
      throw Error(fmt::format("'{}' is not a number of seconds, such as 2.5", printable(value)));
    }
  };
  option(names, "SECONDS", parser, help);
}

}  // namespace linetap::cli
