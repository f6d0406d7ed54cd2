#include "decoders/ti700/m733/printer.hpp"

#include <fmt/core.h>

#include "decoders/ti700/m733/rules.hpp"
#include "decoders/ti700/media.hpp"

namespace linetap::ti733 {

void Printer::print(const ti700::Signal& signal) {
  if (!ti700::moves_printer(signal.code)) return;
  // The keyboard and the tape wait for the printer by themselves.
  const bool at_risk = signal.side == Side::host && is_early(signal);
  if (signal.code != ascii::cr) {
    step_began_ = signal.arrival();
  } else if (const Duration takes = paper_.column() == 0 ? print_step : carriage_return_time;
             !return_began_ || signal.arrival() + takes > *return_began_ + return_takes_) {
    return_began_ = signal.arrival();
    return_takes_ = takes;
  }
  ti700::print_on(paper_, signal.code, signal.side, at_risk);
}

bool Printer::is_early(const ti700::Signal& signal) {
  const auto breaks = [&](const Rule& rule, Time since, Duration takes, std::string_view what) {
    const Gap gap = signal.since(since);
    const auto tell = [&] {
      return fmt::format("'{}' came {} after {}, which takes {}", ascii::visible(signal.code),
                         describe(gap.length()), what, describe(takes));
    };
    return judge_.breaks(rule, signal.place(), gap, judge_.least(takes, gap), tell,
                         configuration_.at_1200 ? Severity::error : Severity::warning);
  };
  // A line feed goes on while the head returns.
  if (return_began_ && signal.code != ascii::cr && signal.code != ascii::lf) {
    if (breaks(rules::carriage_return, *return_began_, return_takes_, "the carriage return"))
      return true;
    return_began_.reset();
  }
  return step_began_ && breaks(rules::print_step, *step_began_, print_step, "the last print step");
}

}  // namespace linetap::ti733
