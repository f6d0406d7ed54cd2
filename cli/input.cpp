#include "cli/input.hpp"

namespace linetap::cli {

void LineArguments::declare(Arguments& arguments) {
  arguments.option(
      "--baud", "RATE", [this](const std::string& text) { baud = Baud::parse(text); },
      "Bit rate, such as 9600 or 134.5");
  arguments.option(
      "--framing", "FRAMING", [this](const std::string& text) { framing = Framing::parse(text); },
      "Data bits, parity and stop bits, such as 8N1 or 7E2; or sync8");
  arguments.text("-d,--discipline", "NAME", request.discipline,
                 "The line's protocol; see `linetap disciplines`");
  arguments.repeated("-o,--option", "KEY=VALUE", request.options,
                     "An option of the discipline, or rule.NAME=off|info|warning|error");
}

Header LineArguments::new_header() const {
  const DecodeSetup setup = request.resolve();
  const LineSettings& defaults = setup.discipline().default_settings;
  Header header;
  header.settings = {baud.value_or(defaults.baud), framing.value_or(defaults.framing)};
  if (!request.discipline.empty() || !request.options.empty()) {
    header.discipline = setup.discipline().name;
  }
  header.options = setup.values();
  return header;
}

ExitStatus report_problems(Console& console, const EventSource& source, ExitStatus status) {
  console.out.flush();
  const ReadProblems problems = source.problems();
  for (const std::string& warning : problems.warnings) console.warning(warning);
  for (const std::string& damage : problems.damage) console.warning(damage);
  return problems.damage.empty() ? status : ExitStatus::damaged_input;
}

void InputArguments::declare(Arguments& arguments, std::string_view name) {
  arguments.positional(name, path, "A capture in any readable format, or - for a pipe", true);
  line.declare(arguments);
}

Input InputArguments::open() const {
  const DecodeRequest& request = line.request;
  const auto defaults = [request](std::string_view named) {
    return request.default_settings(named);
  };
  auto source =
      open_source(path, {.baud = line.baud, .framing = line.framing, .default_settings = defaults});
  Header header = source->header();
  DecodeSetup setup = request.resolve(header);
  if (!request.discipline.empty() || !request.options.empty()) {
    header.discipline = setup.discipline().name;
    header.options = setup.values();
  }
  return {std::move(source), std::move(setup), std::move(header)};
}

}  // namespace linetap::cli
