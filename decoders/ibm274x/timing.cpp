#include "decoders/ibm274x/timing.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "decoders/ibm274x/rules.hpp"

namespace linetap::ibm274x {
namespace {

constexpr Duration terminal_time_out = 15s;
constexpr Duration interrupt_length = 200ms;
constexpr std::string_view needs_edges = "a UART does not show this: it takes a logic analyzer";

constexpr Duration fifth_of(Duration duration) { return duration / 5; }

bool sees_edges(const Channel* channel) {
  return channel != nullptr && channel->breaks == BreakSight::length;
}

}  // namespace

Timing::Timing(const DissectorContext& context, const Configuration& configuration)
    : context_(context), configuration_(configuration) {
  const auto needs = [&](const Rule& rule, std::initializer_list<Lead> leads) {
    for (const Lead lead : leads) {
      if (!context.line.leads[lead]) return context.report.not_checkable(rule, missing_lead(lead));
    }
  };
  if (configuration.has(Feature::transmit_control))
    needs(rules::no_carrier, {Lead::dsr, Lead::dcd, Lead::dtr});
  if (configuration.has(Feature::auto_disconnect))
    needs(rules::idle_disconnect, {Lead::dsr, Lead::dtr});
  if (!context.hears_both_sides()) {
    context.report.not_checkable(rules::answer_time, "only one side of the line was captured");
  }
  on_lead(0ns, {});
}

void Timing::before(const Symbol& symbol) {
  if (!rate_checked_[symbol.character.side]) check_rate(symbol);
  if (const auto& previous = latest_[symbol.side]) check_spacing(symbol, *previous);
  const auto& other = latest_[opposite(symbol.side)];
  if (other && latest_side_ != symbol.side) check_collision(symbol, *other);
  if (host_interrupt_ && symbol.side == Side::host) check_mark(symbol);
  if (call_idle_since_) check_idle_call(symbol.character.start);
}

void Timing::after(const Symbol& symbol) {
  latest_[symbol.side] = symbol.character;
  latest_side_ = symbol.side;
  if (symbol.value == code::c) terminal_holds_line_ = false;
  if (call_idle_since_) call_idle_since_ = symbol.character.end;
}

void Timing::check_rate(const Symbol& symbol) {
  const Side wire = symbol.character.side;
  rate_checked_[wire] = true;
  const Channel* channel = context_.header.channel_for(wire);
  const Baud nominal = context_.line.settings[wire].baud;
  const bool measured =
      sees_edges(channel) && channel->actual_baud && nominal == context_.header.settings.baud;
  const Baud rate = measured ? *channel->actual_baud : nominal;
  bool fits = rate >= Baud::from_millibaud(133'200) && rate <= Baud::from_millibaud(135'600);
  for (const std::int64_t other : {75, 600, 950}) {
    fits = fits || (configuration_.model == Model::m2740_2 &&
                    std::abs(rate.millibaud() - other * 1000) <= other * 10);
  }
  if (!sees_edges(channel)) return context_.report.not_checkable(rules::bit_rate, needs_edges);
  if (fits) return context_.report.held(rules::bit_rate);
  context_.report.broken(
      rules::bit_rate, symbol.place(),
      fmt::format("the {} runs at {} baud; the terminal takes 133.2 to 135.6{}",
                  name_of(symbol.side), rate.to_string(),
                  configuration_.model == Model::m2740_2 ? ", 75, 600 or 950" : ""));
}

void Timing::check_spacing(const Symbol& symbol, const TimedCharacter& previous) {
  const Baud baud = context_.line.settings[symbol.character.side].baud;
  if (std::exchange(spacing_.baud, baud) != baud) {
    spacing_.nine_bits = baud.time_of_half_bits(18);
    spacing_.least = spacing_.nine_bits * 66'400 / 66'915;
  }
  const Duration nine_bits = spacing_.nine_bits;
  const Duration least = spacing_.least;
  const Gap step{previous.start, symbol.character.start,
                 std::max(previous.uncertainty, symbol.character.uncertainty)};
  if (step.uncertainty > nine_bits - least) {
    return context_.report.not_checkable(rules::character_spacing, needs_edges);
  }
  // A fast sender gives one finding for each burst.
  if (std::exchange(crowded_, step.length() < least) && crowded_) return;
  context_.report.judge(rules::character_spacing, step, at_least(least), [&] {
    return std::pair{symbol.place(), fmt::format("characters start {} apart; the least is {}",
                                                 describe(step.length()), describe(least))};
  });
}

void Timing::check_collision(const Symbol& symbol, const TimedCharacter& other) {
  if (symbol.character.side == Side::unknown) {
    return context_.report.not_checkable(rules::collision,
                                         "one wire carries both sides: tap each apart");
  }
  const Gap gap = gap_between(other, symbol.character);
  const Limit limit = at_least(0ns, character_time(symbol) / 18);
  if (limit.judge(gap) == Verdict::broken) {
    const Time grace_ends = symbol.character.end + 2 * character_time(symbol);
    if (symbol.character.start < std::exchange(same_collision_until_, grace_ends)) return;
  }
  context_.report.judge(rules::collision, gap, limit, [&] {
    return std::pair{symbol.place(),
                     fmt::format("the {} began {} before the {} had finished", name_of(symbol.side),
                                 describe(-gap.length()), name_of(opposite(symbol.side)))};
  });
}

void Timing::await_answer(const Symbol& request, std::string_view what) {
  request_.reset();
  if (context_.hears_both_sides()) request_ = {request.character, what};
}

void Timing::answered(const Symbol& answer) {
  const auto request = std::exchange(request_, {});
  if (!request) return;
  const Gap gap = gap_between(request->last, answer.character);
  const bool too_late = at_most(host_patience).judge(gap) == Verdict::broken;
  const auto tell = [&](std::string_view rest) {
    return std::pair{answer.place(), fmt::format("the terminal answered the {} after {}; {}",
                                                 request->what, describe(gap.length()), rest)};
  };
  context_.report.judge(
      rules::answer_time, gap, at_most(too_late ? host_patience : 2s),
      [&] { return tell(too_late ? "the host gives up at 3 s" : "some hosts give up at 2 s"); },
      too_late ? Severity::error : Severity::warning);
  if (!configuration_.has(Feature::dial_up) || configuration_.model == Model::m2740_2) return;
  const Duration delay = configuration_.model == Model::m2741 ? 330ms : 45ms;
  context_.report.judge(rules::turnaround, gap, at_least(delay, fifth_of(delay)),
                        [&] { return tell("its clear-to-send delay is " + describe(delay)); });
}

void Timing::gave_up(const Symbol& next) {
  const auto request = std::exchange(request_, {});
  if (!request || !context_.hears_both_sides()) return;
  const Gap gap = gap_between(request->last, next.character);
  context_.report.broken(
      rules::answer_time, next.place(),
      fmt::format("the terminal did not answer the {}; the host went on after {}", request->what,
                  describe(gap.length())),
      gap, host_patience);
}

void Timing::opened_text(const Symbol& start, bool motor_is_running) {
  terminal_holds_line_ = start.side == Side::terminal;
  text_start_.reset();
  if (terminal_holds_line_ ? configuration_.model == Model::m2740_1
                           : configuration_.waits_for_motor() && !motor_is_running) {
    text_start_ = start;
  }
}

void Timing::in_text(const Symbol& symbol, bool follows_own) {
  if (text_start_) check_first_of_text(symbol);
  if (symbol.side != Side::terminal || configuration_.model == Model::m2741 ||
      latest_side_ == Side::unknown)
    return;
  check_silence(symbol);
  if (configuration_.model != Model::m2740_2 || !follows_own) return;
  const Gap pause = gap_between(*latest_[latest_side_], symbol.character);
  context_.report.judge(rules::buffer_pause, pause, at_most(character_time(symbol)), [&] {
    return std::pair{symbol.place(), fmt::format("the terminal paused for {} in sending its buffer",
                                                 describe(pause.length()))};
  });
}

void Timing::check_first_of_text(const Symbol& symbol) {
  const bool not_keyed =
      symbol.value == code::c || symbol.value == code::b || symbol.value == code::prefix;
  if (!not_keyed && !works_printer(symbol.value)) return;
  const Symbol start = *std::exchange(text_start_, {});
  if (not_keyed) return;
  Gap gap = gap_between(start.character, symbol.character);
  if (symbol.side == Side::host) {
    const Duration character = character_time(symbol);
    context_.report.judge(rules::motor_start, gap, at_least(15 * character, character / 10), [&] {
      return std::pair{
          symbol.place(),
          fmt::format("text began {} after {{D}}; hosts send 15 idles while the motor starts",
                      describe(gap.length()))};
    });
    return;
  }
  gap.from = start.character.start;
  context_.report.judge(rules::keyboard_lock, gap, at_least(1s, 250ms), [&] {
    return std::pair{symbol.place(),
                     fmt::format("a key was sent {} after {{D}}; the keyboard is locked for 1 s",
                                 describe(gap.length()))};
  });
}

bool Timing::times_out() const {
  return configuration_.has(Feature::station_control) ||
         configuration_.has(Feature::transmit_control);
}

bool Timing::may_have_timed_out(const Symbol& symbol) const {
  if (!times_out() || latest_side_ == Side::unknown) return false;
  return gap_between(*latest_[latest_side_], symbol.character).length() >
         terminal_time_out - fifth_of(terminal_time_out);
}

void Timing::check_silence(const Symbol& symbol) {
  const Gap gap = gap_between(*latest_[latest_side_], symbol.character);
  context_.report.judge(rules::host_timeout, gap, at_most(28s), [&] {
    return std::pair{
        symbol.place(),
        fmt::format("the terminal paused for {}; a 2703 gives up at 28 s", describe(gap.length()))};
  });
  if (!times_out()) return;
  const bool ends = symbol.value == code::c;
  const bool surely =
      at_most(terminal_time_out, fifth_of(terminal_time_out)).judge(gap) == Verdict::broken;
  const auto breach = [&] {
    return std::pair{symbol.place(),
                     fmt::format("{} came after {} of silence; the terminal times out at 15 s",
                                 ends ? "{C}" : "text", describe(gap.length()))};
  };
  context_.report.judge(rules::silent_terminal, gap,
                        at_most(terminal_time_out, -fifth_of(terminal_time_out)), breach,
                        ends     ? Severity::info
                        : surely ? Severity::error
                                 : Severity::warning);
}

bool Timing::check_interrupt(Time time, const Break& space, const Place& place) {
  const bool from_host = place.side == Side::host;
  const Rule& rule = from_host ? rules::transmit_interrupt : rules::receive_interrupt;
  if (from_host) host_interrupt_ = {time, space};
  if (!space.length) {
    context_.report.not_checkable(
        rule, "a UART reports a break, but not its length: it takes a logic analyzer");
    return true;
  }
  const Channel* channel = context_.header.channel_for(space.side);
  const Gap gap{time, time + *space.length, channel == nullptr ? 0ns : channel->uncertainty};
  const bool missed = at_least(from_host ? 100ms : 134ms).judge(gap) == Verdict::broken;
  Limit limit = at_least(interrupt_length, from_host ? 0ns : fifth_of(interrupt_length));
  if (!from_host && *space.length > interrupt_length) limit.bound = Limit::Bound::at_most;
  const auto breach = [&] {
    return std::pair{
        place,
        fmt::format(
            "the interrupt lasts {}, not 200 ms{}", describe(gap.length()),
            missed ? fmt::format(", so the {} misses it", name_of(opposite(place.side))) : "")};
  };
  context_.report.judge(rule, gap, limit, breach, missed ? Severity::error : Severity::warning);
  return !missed;
}

void Timing::check_mark(const Symbol& symbol) {
  const Event interrupt = *std::exchange(host_interrupt_, {});
  if (!interrupt.as<Break>()->length)
    return context_.report.not_checkable(rules::mark_after_interrupt, needs_edges);
  const Gap mark{interrupt.end(), symbol.character.start, symbol.character.uncertainty};
  context_.report.judge(rules::mark_after_interrupt, mark, at_least(character_time(symbol)), [&] {
    return std::pair{symbol.place(),
                     fmt::format("{} of mark followed the interrupt; the terminal needs {}",
                                 describe(mark.length()), describe(character_time(symbol)))};
  });
}

void Timing::on_noise(Time time, const Break& pulse) {
  context_.report.broken(
      rules::noise_pulse, {time, pulse.side},
      fmt::format("a space of {} is too short for a start bit", describe(*pulse.length)),
      {time, time + *pulse.length}, context_.line.settings[pulse.side].baud.time_of_half_bits(1));
}

void Timing::on_lead(Time time, const LeadChange& change) {
  const LeadLevels& leads = context_.line.leads;
  const bool in_call = leads[Lead::dsr] == true && leads[Lead::dtr] == true;
  const bool lacks_carrier =
      in_call && leads[Lead::dcd] == false && configuration_.has(Feature::transmit_control);
  if (!lacks_carrier) check_hang_up(time, change == LeadChange{Lead::dtr, false});
  if (lacks_carrier && !no_carrier_since_) no_carrier_since_ = time;

  if (!in_call && call_idle_since_) {
    check_idle_call(time);
    call_idle_since_.reset();
  }
  if (in_call && !call_idle_since_ && configuration_.has(Feature::auto_disconnect))
    call_idle_since_ = time;
}

void Timing::check_hang_up(Time now, bool hung_up) {
  const auto since = std::exchange(no_carrier_since_, {});
  if (!since) return;
  const Gap gap{*since, now, context_.header.lead_uncertainty(Lead::dtr)};
  const bool early = hung_up && gap.length() < terminal_time_out;
  context_.report.judge(
      rules::no_carrier, gap,
      (early ? at_least : at_most)(terminal_time_out, fifth_of(terminal_time_out)), [&] {
        return std::pair{
            Place{now, Side::terminal},
            fmt::format("the terminal {} after {} without carrier; its time-out is 15 s",
                        hung_up ? "hung up" : "had not hung up", describe(gap.length()))};
      });
}

void Timing::check_idle_call(Time now) {
  const Duration limit = terminal_time_out * (terminal_holds_line_ ? 2 : 1);
  const Gap gap{*call_idle_since_, now, context_.header.lead_uncertainty(Lead::dtr)};
  context_.report.judge(rules::idle_disconnect, gap, at_most(limit, fifth_of(limit)), [&] {
    return std::pair{Place{now, Side::terminal},
                     fmt::format("the call stayed up through {} of silence; the time-out is {}",
                                 describe(gap.length()), describe(limit))};
  });
}

void Timing::forget() {
  latest_ = {};
  latest_side_ = Side::unknown;
  request_.reset();
  text_start_.reset();
  host_interrupt_.reset();
  call_idle_since_.reset();
}

void Timing::finish(Time end) {
  if (request_ && end > request_->last.end + host_patience + request_->last.uncertainty) {
    context_.report.broken(
        rules::answer_time, {request_->last.end + host_patience, Side::terminal},
        fmt::format("the terminal did not answer the {} in 3 s", request_->what));
  }
  check_hang_up(end, false);
  if (call_idle_since_) check_idle_call(end);
  const auto& channels = context_.header.channels;
  if (std::ranges::all_of(channels, [](const Channel& channel) { return sees_edges(&channel); })) {
    context_.report.held(rules::noise_pulse);
  } else {
    context_.report.not_checkable(rules::noise_pulse, needs_edges);
  }
}

}  // namespace linetap::ibm274x
