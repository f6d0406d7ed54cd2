#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "cli/commands.hpp"
#include "cli/input.hpp"
#include "cli/interrupts.hpp"
#include "cli/live_capture.hpp"
#include "line/decimal.hpp"
#include "replay/player.hpp"

namespace linetap::cli {
namespace {

enum class ReplaySides : std::uint8_t { host, terminal, both };
constexpr std::string_view replay_sides_names[] = {"host", "terminal", "both"};
constexpr Names names_of(ReplaySides) { return replay_sides_names; }

double parse_speed(const std::string& text) {
  const auto millionths = parse_decimal(text, 6);
  if (millionths.value_or(0) == 0) {
    throw Error(fmt::format("'{}' is not a number above 0, such as 0.5 or 2", printable(text)));
  }
  return static_cast<double>(*millionths) / 1e6;
}

std::uint64_t parse_loop_count(const std::string& text) {
  const auto count = parse_unsigned(text);
  if (count.value_or(0) == 0) {
    throw Error(fmt::format("'{}' is not a whole number from 1", printable(text)));
  }
  return *count;
}

void warn_of_omissions(const ReplayContents& contents, Console& console) {
  const auto warn = [&](std::uint64_t count, std::string_view noun, std::string_view fate) {
    if (count > 0) console.warning(fmt::format("{}: {}", counted(count, noun), fate));
  };
  warn(contents.breaks, "break", "not sent");
  warn(contents.lead_changes, "lead change", "not sent");
  warn(contents.damaged_characters, "damaged character", "sent without the error");
  warn(contents.losses, "gap", "the recording lacks what was on the line there");
}

class ReplayCommand final : public Command {
 public:
  CommandHelp help() const override {
    return {
        "replay", "Send a capture to a port, on its original timing",
        "linetap replay bench.ltap --port /dev/ttyUSB0\n"
        "linetap replay bench.ltap --port pty:/tmp/line --side terminal --from 12 --until 20\n"
        "linetap replay bench.ltap --host-port pty:/tmp/host --terminal-port pty:/tmp/terminal"};
  }

  void declare(Arguments& arguments) override {
    input_.declare(arguments);
    declare_port(arguments, "--port", shared_port_,
                 "Where to send: a device, or pty:LINK for a virtual line");
    arguments.choice<ReplaySides>("--side", sides_, "What to send to --port (default: host)");
    declare_port(arguments, "--host-port", addresses_[Side::host],
                 "A port for the host's side alone");
    declare_port(arguments, "--terminal-port", addresses_[Side::terminal],
                 "A port for the terminal's side alone");
    arguments.option(
        "--speed", "X", [this](const std::string& text) { options_.speed = parse_speed(text); },
        "2 is twice as fast; the baud rate stays the same");
    arguments.seconds("--from", from_, "Start at this time of the capture");
    arguments.seconds("--until", until_, "Stop at this time of the capture");
    arguments.option(
        "--loop", "N", [this](const std::string& text) { loops_ = parse_loop_count(text); },
        "Play it N times");
    arguments.flag("--dry-run", dry_run_, "Say what would be sent, and open no port");
  }

  ExitStatus run(Console& console) override {
    settle_options();
    OpenCapture input = input_.open(console, OpenCapture::Guessing::off);
    std::error_code not_a_file;
    const bool rereadable =
        input_.path != "-" && std::filesystem::is_regular_file(input_.path, not_a_file);
    if (loops_ > 1 && !rereadable) {
      throw Error("--loop cannot read a pipe twice; save it to a file first");
    }
    // Reading it through first finds a bad line before half a message has gone to the device.
    if (rereadable || dry_run_) {
      const ReplayContents contents = survey(*input.source, options_);
      review(contents, console);
      if (dry_run_) {
        print_plan(contents, input.header, console.out);
        return report_problems(console, *input.source);
      }
      input.source = open_source(input_.path, input_.line.request().read_options());
    }
    const ReplayContents sent = play(input, console);
    if (!rereadable && !interrupted_) review(sent, console);
    return report_problems(console, *input.source);
  }

 private:
  void settle_options() {
    const bool port_per_side = addresses_[Side::host] || addresses_[Side::terminal];
    if (port_per_side && shared_port_) {
      throw Error(
          "--port takes every chosen side; give it alone, or use --host-port and --terminal-port");
    }
    if (!port_per_side && !shared_port_ && !dry_run_) {
      throw Error("there is no port to send to; give --port, or --dry-run to send nothing");
    }
    const ReplaySides sides =
        sides_.value_or(port_per_side ? ReplaySides::both : ReplaySides::host);
    for (const Side side : all_sides) {
      const bool chosen = sides == ReplaySides::both || name_of(sides) == name_of(side);
      if (addresses_[side] && !chosen) {
        throw Error(fmt::format("--side {} leaves nothing for --{}-port; drop one of them",
                                name_of(sides), name_of(side)));
      }
      options_.sides[side] = chosen && (!port_per_side || addresses_[side]);
    }
    options_.from = from_.value_or(options_.from);
    options_.until = until_.value_or(options_.until);
    if (options_.until <= options_.from) throw Error("--until must be later than --from");
  }

  void review(const ReplayContents& contents, Console& console) const {
    if (contents.chosen_characters == 0) throw Error(why_nothing(contents));
    if (const auto unknown = contents.characters[Side::unknown];
        unknown > 0 && !options_.sides[Side::unknown]) {
      console.warning(counted(unknown, "character") +
                      " of unknown side: not sent; --port with --side both sends everything");
    }
    warn_of_omissions(contents, console);
  }

  std::string why_nothing(const ReplayContents& contents) const {
    const std::string part = printable(input_.path) + (from_ || until_ ? " in that span" : "");
    if (std::ranges::max(contents.characters.values) == 0) {
      return fmt::format("there are no characters in {}; `linetap info` shows what it holds", part);
    }
    std::vector<std::string_view> chosen;
    for (const Side side : all_sides) {
      if (options_.sides[side]) chosen.push_back(name_of(side));
    }
    return fmt::format(
        "there is nothing from the {} side in {}; to send what there is, use --port with --side "
        "both",
        join(chosen, " or "), part);
  }

  void print_plan(const ReplayContents& contents, const Header& header, TextOutput& out) const {
    out.line(fmt::format("Would send {} at {}, the last after {}{}.",
                         counted(contents.chosen_characters, "character"),
                         header.settings.to_string(), describe(contents.last_due),
                         loops_ > 1 ? fmt::format(", and play that {} times", loops_) : ""));
  }

  ReplayContents play(OpenCapture& input, Console& console) {
    const Interrupts interrupts;
    const std::stop_token stop = interrupts.token();
    if (shared_port_) addresses_[Side::host] = shared_port_;
    const Ports ports = open_ports(addresses_, input.header.settings, PortAccess::transmit);
    Routes routes;
    for (const Side side : all_sides) {
      routes[side] = ports[shared_port_ ? Side::host : side].get();
      if (ports[side] && !ports[side]->has_peer()) {
        console.say(fmt::format("Waiting for a program to open {}.", addresses_[side]->path));
      }
    }

    SteadyClock clock;
    Player player(routes, input.header.settings, clock, stop);
    player.await_peers();
    Schedule schedule(options_, player);
    const ReplayContents contents = schedule.add(*input.source, stop);
    for (std::uint64_t loop = 1; loop < loops_ && !stop.stop_requested(); ++loop) {
      schedule.add(*open_source(input_.path, input_.line.request().read_options()), stop);
    }
    player.finish();
    await_delivery(player, stop, console);

    interrupted_ = stop.stop_requested();
    const ReplayResult& result = player.result();
    console.say(fmt::format("{} {} in {}; late by {} on average, {} at worst.",
                            interrupted_ ? "Stopped after" : "Sent",
                            counted(result.characters, "character"), describe(result.elapsed),
                            describe(result.mean_lateness()), describe(result.worst_lateness)));
    return contents;
  }

  static void await_delivery(Player& player, const std::stop_token& stop, Console& console) {
    Player::Delivery delivery = player.await_delivery(2s);
    if (delivery == Player::Delivery::pending && !stop.stop_requested()) {
      console.say("Waiting for the last characters to be read. Ctrl-C gives up.");
      delivery = player.await_delivery();
    }
    if (delivery == Player::Delivery::reader_left) {
      console.warning("the reader closed the line without taking the last characters");
    }
  }

  InputArguments input_;
  std::optional<PortAddress> shared_port_;
  PortAddresses addresses_;
  std::optional<ReplaySides> sides_;
  std::optional<Duration> from_;
  std::optional<Duration> until_;
  ReplayOptions options_;
  std::uint64_t loops_ = 1;
  bool dry_run_ = false;
  bool interrupted_ = false;
};

}  // namespace

std::unique_ptr<Command> make_replay_command() { return std::make_unique<ReplayCommand>(); }

}  // namespace linetap::cli
