#include "decoders/report.hpp"

#include <fmt/core.h>

#include "decoders/registry.hpp"

namespace linetap {

Verdict Limit::judge(const Gap& gap) const {
  const Duration margin =
      tolerance + (bound == Bound::at_least ? gap.length() - value : value - gap.length());
  if (margin >= gap.uncertainty) return Verdict::held;
  return margin < -gap.uncertainty ? Verdict::broken : Verdict::not_checkable;
}

Report::Report(const DecodeSetup& setup, DecodeListener& listener)
    : setup_(setup), listener_(listener), wants_detail_(listener.wants_detail()) {
  for (const Rule* rule : rules_of(setup.discipline())) {
    if (setup.is_off(*rule)) continue;
    results_.push_back({rule, setup.severity_override(*rule).value_or(rule->severity)});
  }
  for (RuleResult& result : results_) result_by_rule_[result.rule] = &result;
}

void Report::begin_frame(Frame& frame) {
  frame.number = frame_count_ + 1;
  frame_begun_ = true;
}

void Report::frame(Frame& frame) {
  frame.number = ++frame_count_;
  frame_begun_ = false;
  listener_.on_frame(frame);
  for (const Finding& finding : held_back_) listener_.on_finding(finding);
  held_back_.clear();
}

FrameNumber Report::break_frame(Time time, const Break& space, bool side_inferred) {
  const Event event{time, space};
  Frame reported{.start = time,
                 .end = event.end(),
                 .side = space.side,
                 .inferred = side_inferred,
                 .kind = break_kind,
                 .summary = describe(event)};
  frame(reported);
  return reported.number;
}

void Report::held(const Rule& rule) {
  if (RuleResult* result = result_of(rule)) ++result->held;
}

void Report::not_checkable(const Rule& rule, std::string_view reason) {
  RuleResult* result = result_of(rule);
  if (result != nullptr && result->not_checkable++ == 0) result->first_obstacle = reason;
}

void Report::broken(const Rule& rule, Place place, std::string message,
                    std::optional<Severity> severity) {
  raise({&rule, severity.value_or(rule.severity), std::move(place), std::move(message)});
}

void Report::broken(const Rule& rule, Place place, std::string message, const Gap& gap,
                    Duration limit) {
  raise({&rule, rule.severity, std::move(place), std::move(message), gap, limit});
}

RuleResult* Report::result_of(const Rule& rule) {
  const auto found = result_by_rule_.find(&rule);
  return found == result_by_rule_.end() ? nullptr : found->second;
}

void Report::raise(Finding finding) {
  RuleResult* result = result_of(*finding.rule);
  if (result == nullptr) return;
  if (result->broken++ == 0) result->first_breach = finding.message;
  finding.severity = setup_.severity_override(*finding.rule).value_or(finding.severity);
  ++counts_[index_of(finding.severity)];
  if (frame_begun_) {
    held_back_.push_back(std::move(finding));
  } else {
    listener_.on_finding(finding);
  }
}

void Report::too_close_to_call(const Rule& rule, const Gap& gap, const Limit& limit) {
  RuleResult* result = result_of(rule);
  if (result == nullptr || result->not_checkable++ > 0) return;
  result->first_obstacle = fmt::format(
      "at {:.3f} s, {} was measured against a limit of {}, but times are uncertain by {}",
      to_seconds(gap.to), describe(gap.length()), describe(limit.value), describe(gap.uncertainty));
}

}  // namespace linetap
