#pragma once

#include "decoders/td830/link/integrity.hpp"
#include "decoders/td830/link/link_dissector.hpp"
#include "decoders/td830/link/multipoint.hpp"
#include "decoders/td830/link/point_to_point.hpp"
#include "decoders/td830/link/timing.hpp"

namespace linetap::td830 {

/// Takes each message of Burroughs' own procedures through the rules, in turn.
class BurroughsDissector final : public LinkDissector {
 public:
  explicit BurroughsDissector(const DissectorContext& context);

 private:
  BurroughsDissector(const DissectorContext& context, const Signalling& signalling);

  void on_message(Message& message, bool maybe_a_tail) override;
  void on_rts_fall(Time time) override { timing_.on_rts_fall(time); }
  void on_gap_in_capture() override;
  void on_end(Time end) override { exchange_.finish(end); }

  Procedure& procedure();
  void use_registers(const Registers& registers);
  void guess_procedure(const Message& message);
  void judge(Message& message, bool maybe_a_tail);
  void check_reply_time(const Message& reply, const Exchange::Request& request);

  bool addressed_ = true;
  bool procedure_known_ = false;
  Stations stations_;
  Exchange exchange_;
  Integrity integrity_;
  Timing timing_;
  Multipoint multipoint_;
  PointToPoint point_to_point_;
};

}  // namespace linetap::td830
