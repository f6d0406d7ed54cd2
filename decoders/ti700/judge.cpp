#include "decoders/ti700/judge.hpp"

#include <fmt/core.h>

#include <utility>

#include "decoders/common/lead_history.hpp"

namespace linetap::ti700 {

bool Judge::has_leads(const Rule& rule, std::initializer_list<Lead> leads) const {
  for (const Lead lead : leads) {
    if (level(lead)) continue;
    report().not_checkable(
        rule, lead == Lead::sca
                  ? "SCA was not captured: wire DB-25 pin 11, where a 763 has it, to the tap"
                  : missing_lead(lead));
    return false;
  }
  return true;
}

Duration TimeOut::margin() const {
  const Lead lead = terms_.ends_call ? Lead::dtr : Lead::rts;
  return limit_ / 10 + std::max(judge_.bit_time(), judge_.lead_uncertainty(lead));
}

void TimeOut::start(Time now, Duration limit) {
  since_ = now;
  limit_ = limit;
  deadline_ = now + limit + margin();
}

void TimeOut::stop() {
  if (std::exchange(deadline_, never) != never) judge_.report().held(terms_.rule);
}

bool TimeOut::acted(Time now) {
  if (!running() || now - since_ < limit_ - margin()) {
    stop();
    return false;
  }
  raise(now, terms_.ends_call ? "hung up" : "gave up sending",
        terms_.ends_call ? std::optional(Severity::info) : std::nullopt);
  return true;
}

bool TimeOut::expire(Time now) {
  if (now != deadline_) return false;
  raise(now, terms_.ends_call ? "had not hung up" : "must have given up sending", {});
  return true;
}

void TimeOut::raise(Time now, std::string_view what, std::optional<Severity> severity) {
  deadline_ = never;
  judge_.report().broken(terms_.rule, {now, Side::terminal},
                         fmt::format("the terminal {} after {} {}; its time-out is {}", what,
                                     describe(now - since_), terms_.cause, describe(limit_)),
                         {since_, now}, limit_, severity);
}

void Unheard::add(const Rule& rule, const Signal& signal, std::string why, std::optional<Gap> gap,
                  Duration limit) {
  if (finding_.rule != &rule) flush();
  if (count_++ == 0) {
    finding_ = {&rule, rule.severity, signal.place(), std::move(why), gap};
    if (gap) {
      finding_.limit = limit;
      finding_.waits = {{signal.start(), limit - gap->length()}};
    }
  }
  deadline_ = signal.arrival() + 3 * judge_.character_time() + signal.character.uncertainty;
}

void Unheard::flush() {
  deadline_ = never;
  if (count_ == 0) return;
  finding_.message =
      fmt::format("{} lost: {}", counted(std::exchange(count_, 0), "character"), finding_.message);
  judge_.report().broken(std::move(finding_));
  finding_ = {};
}

void RunOn::told_to_stop(Time heard, std::size_t allowed) {
  heard_ = heard;
  latest_ = heard;
  allowed_ = allowed;
  count_ = 0;
}

bool RunOn::take(const Signal& signal) {
  if (!latest_) return false;
  // After a pause, it is the keyboard.
  if (signal.start() >
      *latest_ + 3 * judge_.character_time() + signal.character.uncertainty + 300ms) {
    finish();
    return false;
  }
  latest_ = std::max(*latest_, signal.arrival());
  if (signal.start() > heard_ + signal.character.uncertainty && ++count_ == allowed_ + 1) {
    judge_.report().broken(
        rule_, signal.place(),
        fmt::format("playback runs on for more than {} after DC3", counted(allowed_, "character")));
  }
  return true;
}

void RunOn::finish() {
  if (std::exchange(latest_, {}) && count_ <= allowed_) judge_.report().held(rule_);
}

}  // namespace linetap::ti700
