#include "gui/arguments.hpp"

#include <fmt/core.h>
#include <getopt.h>

#include "decoders/registry.hpp"
#include "line/error.hpp"

namespace linetap::gui {
namespace {

enum LongOnly : int { baud_flag = 256, framing_flag, screenshot_flag, force_flag, version_flag };

constexpr ::option long_options[] = {
    {"discipline", required_argument, nullptr, 'd'},
    {"option", required_argument, nullptr, 'o'},
    {"baud", required_argument, nullptr, baud_flag},
    {"framing", required_argument, nullptr, framing_flag},
    {"screenshot", required_argument, nullptr, screenshot_flag},
    {"force", no_argument, nullptr, force_flag},
    {"help", no_argument, nullptr, 'h'},
    {"version", no_argument, nullptr, version_flag},
    {},
};

[[noreturn]] void fail_usage(std::string_view cause, std::string_view word) {
  throw Error(fmt::format("{} '{}'; see linetap-gui --help", cause, printable(word)));
}

}  // namespace

Arguments parse_arguments(int count, char** words) {
  Arguments arguments;
  Overrides& overrides = arguments.overrides;
  for (int key = 0; (key = ::getopt_long(count, words, ":d:o:h", long_options, nullptr)) != -1;) {
    switch (key) {
      case 'd': overrides.decode.discipline = find_discipline(optarg).name; break;
      case 'o': overrides.decode.options.emplace_back(optarg); break;
      case baud_flag: overrides.read.baud = Baud::parse(optarg); break;
      case framing_flag: overrides.read.framing = Framing::parse(optarg); break;
      case screenshot_flag: arguments.screenshot = optarg; break;
      case force_flag: arguments.force = true; break;
      case 'h': arguments.help = true; break;
      case version_flag: arguments.version = true; break;
      case ':': fail_usage("a value must follow", words[optind - 1]);
      default:
        const bool letter = optopt > 0 && optopt < baud_flag;
        fail_usage("unknown option",
                   letter ? std::string{'-', static_cast<char>(optopt)} : words[optind - 1]);
    }
  }
  if (optind < count) arguments.file = words[optind];
  if (optind + 1 < count) fail_usage("a window shows one file, so drop", words[optind + 1]);
  // Without a discipline, options cannot be checked until the file names its own.
  if (!overrides.decode.discipline.empty()) overrides.decode.resolve();
  return arguments;
}

std::string_view usage() {
  return R"(Show a capture as a timeline, with its frames and findings.

Usage: linetap-gui [FILE] [OPTION]...

  FILE                     Any format that linetap reads; - is standard input
  -d, --discipline NAME    Decode as this; 'linetap disciplines' lists them
  -o, --option KEY=VALUE   An option of the discipline; may be repeated
      --baud RATE          The line's rate, such as 134.5
      --framing FRAMING    Such as 8N1, 7E1 or sync8
      --screenshot OUT.png Save the window as an image and exit; needs no display
      --force              Let --screenshot replace a file
  -h, --help               Show this help
      --version            Show the version

A file remembers its discipline and line settings; these options override them.

Exit status: 0 done; 2 bad usage, no display, unreadable input or failed write;
3 damaged input, of which all that could be read was shown.

Example:
  linetap-gui samples/td830-turnaround.trace --screenshot window.png
)";
}

}  // namespace linetap::gui
