#pragma once

#include <array>

#include "decoders/dissector.hpp"
#include "decoders/ti700/signal.hpp"

namespace linetap::ti700 {

/// Scores timing rules with the tolerance that they all share: one bit time, or the capture's
/// uncertainty if that is more.
class Judge {
 public:
  explicit Judge(const DissectorContext& context) : context_(context) { use_settings(); }

  void use_settings() { bit_time_ = context_.line.settings[Side::host].baud.bit_time(); }
  Report& report() const { return context_.report; }
  const DissectorContext& context() const { return context_; }
  Duration bit_time() const { return bit_time_; }
  Duration character_time() const { return context_.line.settings[Side::host].character_time(); }

  /// `slack` is the rule's own tolerance, on top of the shared one.
  Limit least(Duration value, const Gap& gap, Duration slack = {}) const {
    return at_least(value, slack + tolerance(gap));
  }
  Limit most(Duration value, const Gap& gap, Duration slack = {}) const {
    return at_most(value, slack + tolerance(gap));
  }
  /// Within 10 %, either way.
  Limit nominal(Duration value, const Gap& gap) const {
    return gap.length() < value ? least(value, gap, value / 10) : most(value, gap, value / 10);
  }

  /// Returns whether it is broken. `tell` gives the message.
  template <typename Tell>
  bool breaks(const Rule& rule, const Place& place, const Gap& gap, const Limit& limit,
              const Tell& tell, std::optional<Severity> severity = {}) const {
    return report().judge(
               rule, gap, limit,
               [&] {
                 return std::pair{place, tell()};
               },
               severity) == Verdict::broken;
  }

  /// Empty if the lead was not captured.
  std::optional<bool> level(Lead lead) const { return context_.line.leads[lead]; }
  Duration lead_uncertainty(Lead lead) const { return lead_uncertainties_[index_of(lead)]; }
  Gap between_edges(Time from, Time to, Lead lead) const {
    return {from, to, lead_uncertainty(lead)};
  }
  /// Whether all were captured. If not, the rule is not checkable, and the reason names the pin.
  bool has_leads(const Rule& rule, std::initializer_list<Lead> leads) const;

 private:
  Duration tolerance(const Gap& gap) const { return std::max(0ns, bit_time_ - gap.uncertainty); }

  DissectorContext context_;
  Duration bit_time_{};
  std::array<Duration, all_leads.size()> lead_uncertainties_ = context_.header.lead_uncertainties();
};

/// A nominal time-out in the terminal, which shows on the line as a lead that falls.
class TimeOut {
 public:
  struct Terms {
    const Rule& rule;
    std::string_view cause;  ///< "without carrier"
    /// For a call, running out is as it should be, and only failing to is a fault.
    bool ends_call = true;
  };
  TimeOut(const Judge& judge, const Terms& terms) : judge_(judge), terms_(terms) {}

  void start(Time now, Duration limit);
  bool running() const { return deadline_ != never; }
  /// Its cause has gone.
  void stop();
  void cancel() { deadline_ = never; }
  /// The terminal has hung up, or given up. Returns whether this was why.
  bool acted(Time now);

  Time deadline() const { return deadline_; }
  /// Returns whether it ran out at just this time.
  bool expire(Time now);

 private:
  void raise(Time now, std::string_view what, std::optional<Severity> severity);
  Duration margin() const;

  const Judge& judge_;
  Terms terms_;
  Time since_{};
  Duration limit_{};
  Time deadline_ = never;
};

/// Characters that a terminal did not hear, gathered into one finding for each burst.
class Unheard {
 public:
  explicit Unheard(const Judge& judge) : judge_(judge) {}

  /// `why` and the gap are taken from the first of a burst.
  void add(const Rule& rule, const Signal& signal, std::string why, std::optional<Gap> gap = {},
           Duration limit = {});
  void flush();
  Time deadline() const { return deadline_; }

 private:
  const Judge& judge_;
  Finding finding_;
  std::size_t count_ = 0;
  Time deadline_ = never;
};

/// Counts what the terminal sends after it has been told to stop playing.
class RunOn {
 public:
  RunOn(const Judge& judge, const Rule& rule) : judge_(judge), rule_(rule) {}

  void told_to_stop(Time heard, std::size_t allowed);
  void cancel() { latest_.reset(); }
  /// Returns whether this character is still part of the playback.
  bool take(const Signal& signal);
  void finish();

 private:
  const Judge& judge_;
  const Rule& rule_;
  Time heard_{};
  std::optional<Time> latest_;
  std::size_t allowed_ = 0;
  std::size_t count_ = 0;
};

}  // namespace linetap::ti700
