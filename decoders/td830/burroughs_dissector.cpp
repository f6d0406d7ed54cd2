#include "decoders/td830/burroughs_dissector.hpp"

#include <fmt/core.h>

#include "decoders/common/codes.hpp"
#include "decoders/td830/link/burroughs_grammar.hpp"
#include "decoders/td830/link/description.hpp"
#include "decoders/td830/options.hpp"
#include "decoders/td830/rules.hpp"

namespace linetap::td830 {
namespace {

Signalling burroughs_signalling(const DissectorContext& context) {
  const DecodeSetup& setup = context.setup;
  Signalling signalling{.longest_pause = setup.duration(setup.given(options::character_gap)
                                                            ? options::character_gap
                                                            : options::reply_timeout)};
  if (context.header.settings.framing.synchronous() || Registers(setup)[reg::synchronous]) {
    signalling.parity = Parity::odd;
    signalling.syn = ascii::syn;
  }
  return signalling;
}

}  // namespace

BurroughsDissector::BurroughsDissector(const DissectorContext& context)
    : BurroughsDissector(context, burroughs_signalling(context)) {}

BurroughsDissector::BurroughsDissector(const DissectorContext& context,
                                       const Signalling& signalling)
    : LinkDissector(
          context, signalling,
          [this](Side wire) { return std::make_unique<BurroughsGrammar>(wire, addressed_); }),
      stations_(context.setup),
      exchange_(context, stations_, context.setup.duration(options::reply_timeout),
                [](const SentBlock&, bool) {}),
      integrity_(context, signalling, {{4, 4, 4}}),
      timing_(context, stations_, leads()),
      multipoint_(context, stations_, exchange_),
      point_to_point_(context, stations_, exchange_) {
  use_registers(stations_.unseen().registers);
}

Procedure& BurroughsDissector::procedure() {
  if (addressed_) return multipoint_;
  return point_to_point_;
}

void BurroughsDissector::use_registers(const Registers& registers) {
  if (!registers.known(reg::point_to_point)) return;
  procedure_known_ = true;
  addressed_ = !registers[reg::point_to_point] && !registers[reg::large_system_odt];
}

/// Without registers, a bid before any poll or select means a point-to-point line.
void BurroughsDissector::guess_procedure(const Message& message) {
  if (procedure_known_ || !message.good()) return;
  if (message.type == Type::enq) addressed_ = false;
  if (message.is_sequence()) addressed_ = procedure_known_ = true;
}

void BurroughsDissector::on_message(Message& message, bool maybe_a_tail) {
  Frame& frame = message.frame;
  frame.kind = name_of(message.type);
  if (message.type != Type::fill) {
    guess_procedure(message);
    if (frame.side == Side::unknown) {
      frame.side = procedure().infer_side(message);
      frame.inferred = frame.side != Side::unknown;
    }
    procedure().identify(message);
    judge(message, maybe_a_tail);
  }
  if (context().report.wants_detail()) {
    for (const Symbol symbol : message.text) {
      if (ascii::is_graphic(symbol.code)) frame.text += static_cast<char>(symbol.code);
    }
    describe_message(message);
  }
  context().report.frame(frame);
}

void BurroughsDissector::judge(Message& message, bool maybe_a_tail) {
  Report& report = context().report;
  const auto answered = exchange_.meet(message);
  report.begin_frame(message.frame);

  const bool garbled = message.type == Type::unframed || message.content.damaged;
  if (addressed_ && multipoint_.in_contention() && message.frame.side != Side::host) {
    if (garbled) {
      message.meaning = "collision";
      return report.broken(rules::contention, place_in(message.frame),
                           "garble in contention mode: two poll requests collided");
    }
    report.held(rules::contention);
  }
  if (!addressed_ && point_to_point_.collides(message)) timing_.excuse_overlap();

  const bool findable = integrity_.check(message, maybe_a_tail);
  if (addressed_ && message.type == Type::block && message.good() && !message.content.has_heading &&
      !maybe_a_tail) {
    report.broken(
        rules::malformed, place_in(message.frame),
        "the block has no address; if the line is not multipoint, give -o procedure=NAME");
  }
  if (!timing_.check(message, answered) || !findable) exchange_.unheard();
  if (answered) check_reply_time(message, *answered);
  procedure().step(message);
}

void BurroughsDissector::check_reply_time(const Message& reply, const Exchange::Request& request) {
  const Gap gap = gap_between(request.last, reply.first());
  const Duration limit = exchange_.reply_timeout();
  context().report.judge(rules::reply_time, gap, at_most(limit), [&] {
    return std::pair{place_in(reply.frame),
                     fmt::format("the reply to the {} took {}; the limit is {}", request.kind,
                                 describe(gap.length()), describe(limit))};
  });
}

void BurroughsDissector::on_gap_in_capture() {
  exchange_.forget();
  timing_.forget();
  procedure().reset();
}

}  // namespace linetap::td830
