// The half of LineControl that polls and addresses stations.
#include <fmt/core.h>

#include "decoders/ibm274x/fields.hpp"
#include "decoders/ibm274x/kinds.hpp"
#include "decoders/ibm274x/line_control.hpp"
#include "decoders/ibm274x/rules.hpp"

namespace linetap::ibm274x {
namespace {

struct Sense {
  std::uint8_t value;
  bool positive;
  std::string_view meaning;
};

constexpr Sense senses[] = {
    {0x62, true, "buffer electronics error"},
    {0x52, true, "printer error"},
    {0x4A, true, "parity or stop-bit error in received text"},
    {0x46, true, "parity error in sent text"},
    {0x40, true, "no error"},
    {0x20, false, "the operator is entering text"},
    {0x10, false, "a bid is waiting"},
    {0x08, false, "busy printing its buffer"},
    {0x04, false, "in local mode"},
    {0x64, false, "no paper"},
    {0x02, false, "document guide down"},
};

constexpr std::size_t most_listeners = 64;

}  // namespace

Frame& LineControl::add_to_call(const Symbol& symbol, std::string_view call_kind) {
  if (frames_.is_open(Side::host, kind::eot)) frames_[Side::host].kind = call_kind;
  Frame& frame = frames_.add(symbol.character, Side::host, call_kind, 1s);
  if (frame.station.empty()) frame.station = station_;
  return frame;
}

void LineControl::name_station(const Symbol& symbol, Frame& frame) {
  station_.clear();
  append_utf8(station_, glyph_of(configuration_.table, symbol.value, false));
  // All-call is a bit pattern, whatever the type element prints for it.
  if (symbol.value == code::slash) station_ = "/";
  frame.station = station_;
  if (context_.report.wants_detail())
    frame.add(fields::address, station_, {frame.characters.size() - 1, 1});
  if (!has(Feature::station_control)) station_.clear();
}

void LineControl::in_call(const Symbol& symbol) {
  if (symbol.side != Side::host) return stray(symbol, "the host has not finished its call");
  if (symbol.value == code::c) return end_transmission(symbol);
  const bool polling = state_ == State::poll_space;
  // By special order, IL in place of the space overrides "no paper".
  const bool completes = symbol.value == code::space || (!polling && symbol.value == code::idle);
  const bool is_letter = !symbol.damaged() && !is_function(symbol.value) &&
                         !is_unassigned(symbol.value) && symbol.value != code::space;

  if (state_ == State::address && symbol.value == code::d) {
    if (refused_) misplaced(symbol, "the station answered no, and is not listening");
    open_text(symbol);
  } else if (state_ == State::address && is_letter) {
    name_station(symbol, add_to_call(symbol, kind::address));
    state_ = State::address_space;
  } else if (state_ != State::address && completes) {
    add_to_call(symbol, polling ? kind::poll : kind::address).role =
        polling ? Role::poll : Role::other;
    frames_.close(Side::host);
    context_.report.held(rules::sequence);
    timing_.await_answer(symbol, polling ? "poll" : "address");
    state_ = polling ? State::poll_answer : State::address_answer;
  } else {
    stray(symbol, state_ == State::address ? "a station's letter is due"
                                           : "a space must follow the station's letter");
    in_doubt_ = true;
    state_ = polling ? State::control : State::address;
  }
  refused_ = refused_ && state_ == State::address;
}

void LineControl::in_call_answer(const Symbol& symbol) {
  const bool polled = state_ == State::poll_answer;
  if (symbol.side == Side::host) {
    if (state_ == State::sense_answer)
      context_.report.broken(rules::sense, symbol.place(),
                             "no {Y} or {N} followed the sense character");
    timing_.gave_up(symbol);
    // A station that is not heard may well have answered.
    if (!polled && !context_.hears_both_sides()) listeners_.assign(1, station_);
    state_ = polled ? State::control : State::selected;
    return polled ? in_control(symbol) : in_selected(symbol);
  }

  timing_.answered(symbol);
  if (!polled) return take_address_answer(symbol);
  if (symbol.value == code::d) {
    open_text(symbol);
    return frames_.link_to_request(symbol.side);
  }
  if (symbol.value == code::n && has(Feature::station_control)) {
    add_answer(symbol);
  } else {
    stray(symbol, "a poll is waiting for its answer");
  }
  state_ = State::control;
}

void LineControl::take_address_answer(const Symbol& symbol) {
  const bool yes = symbol.value == code::y;
  const bool yes_or_no = yes || symbol.value == code::n;
  const auto fault = [&](std::string text) {
    context_.report.broken(rules::sense, symbol.place(), std::move(text));
  };
  if (is(Model::m2740_2) && state_ == State::address_answer && !yes_or_no) {
    state_ = State::sense_answer;
    add_answer(symbol);
    const Sense* sense = std::ranges::find(senses, symbol.value, &Sense::value);
    sense_is_positive_.reset();
    if (sense != std::end(senses)) {
      sense_is_positive_ = sense->positive;
      if (context_.report.wants_detail())
        frames_[symbol.side].add(fields::sense, std::string(sense->meaning), {0, 1});
    } else if (!symbol.damaged()) {
      fault(fmt::format("{:02X} is not a sense character", symbol.value));
    }
    return;
  }

  if (!yes_or_no) {
    stray(symbol, "an address is waiting for {Y} or {N}");
    in_doubt_ = true;
  } else {
    if (is(Model::m2740_2) && state_ == State::address_answer) {
      fault("the answer has no sense character");
    } else if (is(Model::m2740_2) && sense_is_positive_ == !yes) {
      fault(fmt::format("this sense character goes with {}", yes ? "{N}" : "{Y}"));
    } else if (is(Model::m2740_2)) {
      context_.report.held(rules::sense);
    }
    add_answer(symbol);
  }
  refused_ = symbol.value == code::n && listeners_.empty();
  if (symbol.value != code::n && listeners_.size() < most_listeners &&
      std::ranges::count(listeners_, station_) == 0) {
    listeners_.push_back(station_);
  }
  state_ = symbol.value == code::n ? State::address : State::selected;
}

void LineControl::in_selected(const Symbol& symbol) {
  // The stations that were not selected are still listening for their letters.
  state_ = State::address;
  in_call(symbol);
}

}  // namespace linetap::ibm274x
