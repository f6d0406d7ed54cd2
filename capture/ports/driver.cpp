#include "capture/ports/driver.hpp"

#include <fmt/core.h>
#include <linux/major.h>
#include <sys/sysmacros.h>

#include <filesystem>
#include <fstream>

#include "line/error.hpp"

namespace linetap::capture {

Driver Driver::named(std::string name) {
  Driver driver;
  if (name == "serial" || name == "serial8250") {
    // A 16550A interrupts at 8 characters, or after 4 character times of silence.
    driver = {.errors = ErrorSight::exact,
              .breaks = BreakSight::presence,
              .latency = 0ms,
              .latency_characters = 10};
  } else if (name == "ftdi_sio") {
    driver = {
        .errors = ErrorSight::packet, .breaks = BreakSight::presence, .lowest_baud = Baud{184}};
  } else if (name == "cp210x") {
    driver = {
        .errors = ErrorSight::exact, .breaks = BreakSight::presence, .lowest_baud = Baud{300}};
  } else if (name == "pl2303") {
    driver = {.errors = ErrorSight::packet, .breaks = BreakSight::presence};
  } else if (name == "cdc_acm") {
    driver = {.breaks = BreakSight::presence};
  }
  driver.name = std::move(name);
  return driver;
}

Driver Driver::pseudo_terminal() { return {.name = "pty", .is_virtual = true, .latency = 0ms}; }

Driver Driver::of_device(dev_t device) {
  const unsigned number = major(device);
  if (number >= UNIX98_PTY_SLAVE_MAJOR &&
      number < UNIX98_PTY_SLAVE_MAJOR + UNIX98_PTY_MAJOR_COUNT) {
    return pseudo_terminal();
  }
  const std::filesystem::path folder =
      fmt::format("/sys/dev/char/{}:{}/device", number, minor(device));
  std::error_code unknown;
  Driver driver = named(std::filesystem::read_symlink(folder / "driver", unknown).filename());
  if (int timer = 0; std::ifstream(folder / "latency_timer") >> timer) driver.latency = timer * 1ms;
  return driver;
}

void Driver::check(const std::string& port, const LineSettings& settings) const {
  if (is_virtual) return;
  if (settings.framing.synchronous()) {
    throw Error(fmt::format(
        "{} is an asynchronous port, which cannot do {}; choose a framing with stop bits",
        printable(port), settings.framing.to_string()));
  }
  if (settings.baud < lowest_baud) {
    throw Error(
        fmt::format("{} cannot do {} baud: {} adapters go no lower than {}; use a 16550 port, or "
                    "a PL2303 or CH340 adapter",
                    printable(port), settings.baud.to_string(), name, lowest_baud.to_string()));
  }
}

Channel Driver::channel(const std::string& port, const LineSettings& settings) const {
  return {.port = port,
          .driver = name,
          .uncertainty = latency + latency_characters * settings.character_time(),
          .errors = errors,
          .breaks = breaks,
          // A virtual line cannot overrun, so none goes unseen.
          .sees_overruns = is_virtual};
}

}  // namespace linetap::capture
