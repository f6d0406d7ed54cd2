#include "capture/tap.hpp"

#include "capture/merger.hpp"
#include "capture/relay.hpp"
#include "capture/stamper.hpp"
#include "line/error.hpp"

namespace linetap {
namespace capture {
namespace {

/// How long the bridge has, at the end, to deliver what it has read.
constexpr Duration delivery_grace = 250ms;
/// A side that stays blocked gives one loss in this time, not one for every read.
constexpr Duration loss_period = 1s;
/// Enough to empty the kernel's buffer, while a sender that never pauses cannot delay the end.
constexpr int final_reads = 16;

PerSide<bool> virtual_sides(const Ports& ports) {
  PerSide<bool> sides;
  for (const Side side : all_sides) sides[side] = ports[side] && ports[side]->is_virtual();
  return sides;
}

/// The state of a running tap.
class TapLoop {
 public:
  TapLoop(const Ports& ports, const Header& header, bool bridge, Clock& clock, Time origin,
          EventSink& sink)
      : clock_(clock),
        origin_(origin),
        data_mask_((1U << header.settings.framing.data_bits) - 1),
        stamper_(header.settings.character_time(), virtual_sides(ports)),
        merger_(hold_back_for(header), sink) {
    for (const Side side : all_sides) {
      if (!ports[side]) continue;
      Wire& wire = wires_.emplace_back(Wire{.side = side, .port = ports[side].get()});
      if (bridge) wire.relay.emplace(side, *ports[opposite(side)], wire.port->is_virtual());
    }
  }

  Time now() const { return clock_.now() - origin_; }
  bool has_ports() const { return !std::ranges::all_of(wires_, &Wire::gone); }

  /// Reads every port, then waits for more, but not beyond `limit`.
  void turn(Time limit) {
    const Time began = now();
    for (Wire& wire : wires_) {
      if (wire.relay) wire.relay->pump();
      if (wire.listening()) read(wire);
      if (began >= wire.next_loss_report) report_relay_loss(wire);
    }
    merger_.advance(began);
    wait_until(std::min(limit, began + look_period));
  }

  void finish() {
    for (Wire& wire : wires_) {
      for (int count = 0; count < final_reads && !wire.gone; ++count) {
        read(wire);
        if (!reading_.more) break;
      }
    }
    const Time end = std::max(now(), stamper_.end());
    deliver_the_rest();
    for (Wire& wire : wires_) {
      if (!wire.relay) continue;
      wire.relay->abandon();
      while (auto loss = wire.relay->take_loss()) merger_.write({end, *loss});
    }
    merger_.write({end, Idle{}});
    merger_.finish();
  }

 private:
  struct Wire {
    Side side;
    Port* port;
    std::optional<Relay> relay;  ///< Of what this side sends.
    bool gone = false;
    Time next_loss_report{};

    /// Not reading a virtual line makes its sender wait for the bridge.
    bool listening() const { return !gone && !(relay && relay->full() && port->is_virtual()); }
  };

  void read(Wire& wire) {
    const Time began = now();
    wire.port->read(reading_);
    const Look look{began, now()};
    // Before masking, so that the bridge is transparent whatever the framing.
    if (wire.relay) wire.relay->pass(reading_);
    for (Character& character : reading_.characters) {
      character.value = static_cast<std::uint16_t>(character.value & data_mask_);
    }
    stamper_.stamp(wire.side, reading_, look, merger_.watermark(), merger_);
    if (!reading_.hung_up) return;

    wire.gone = true;
    const char* fate = wire.port->is_virtual() ? " was closed by its owner" : " is gone";
    merger_.write({look.read_at, Loss{.side = wire.side,
                                      .cause = LossCause::unplugged,
                                      .detail = wire.port->channel().port + fate}});
  }

  void report_relay_loss(Wire& wire) {
    if (!wire.relay) return;
    while (auto loss = wire.relay->take_loss()) {
      merger_.write({now(), *loss});
      wire.next_loss_report = now() + loss_period;
    }
  }

  bool has_queue_for(const Wire& target) const {
    return std::ranges::any_of(wires_, [&](const Wire& sender) {
      return &sender != &target && sender.relay && sender.relay->waiting();
    });
  }

  void wait_until(Time deadline) {
    watched_.clear();
    for (const Wire& wire : wires_) {
      const int events = (wire.listening() ? POLLIN : 0) | (has_queue_for(wire) ? POLLOUT : 0);
      if (wire.gone || events == 0) continue;
      watched_.push_back({.fd = wire.port->descriptor(), .events = static_cast<short>(events)});
    }
    clock_.wait_until(origin_ + deadline, watched_);
  }

  void deliver_the_rest() {
    const auto undelivered = [this](const Wire& wire) {
      return wire.relay && !wire.gone && (has_queue_for(wire) || wire.port->has_unsent()) &&
             wire.port->has_peer();
    };
    const Time limit = now() + delivery_grace;
    while (now() < limit && std::ranges::any_of(wires_, undelivered)) {
      for (Wire& wire : wires_) wire.relay->pump();
      clock_.sleep_until(clock_.now() + 1ms);
    }
  }

  Clock& clock_;
  Time origin_;
  unsigned data_mask_;
  Stamper stamper_;
  Merger merger_;
  std::vector<Wire> wires_;
  Reading reading_;
  std::vector<pollfd> watched_;
};

}  // namespace
}  // namespace capture

Tap::Tap(Ports ports, const TapOptions& options, Clock& clock)
    : ports_(std::move(ports)),
      options_(options),
      clock_(clock),
      origin_(clock.now()),
      header_{.started_at = clock.wall_time(), .settings = options.settings} {
  for (const Side side : all_sides) {
    if (!ports_[side]) continue;
    Channel& channel = header_.channels.emplace_back(ports_[side]->channel());
    channel.side = side;
    channel.uncertainty += capture::scheduling_allowance;
  }
  if (header_.channels.empty()) throw Error("there is no port to capture from; choose one");
  if (options.bridge && (!ports_[Side::host] || !ports_[Side::terminal] || ports_[Side::unknown])) {
    throw Error("a bridge joins the host's port to the terminal's; choose just those two");
  }
}

TapEnd Tap::run(EventSink& sink, const std::stop_token& stop) {
  capture::TapLoop loop(ports_, header_, options_.bridge, clock_, origin_, sink);
  const Time limit = options_.duration.value_or(latest_time);
  while (!stop.stop_requested() && loop.now() < limit && loop.has_ports()) loop.turn(limit);
  const bool stopped = loop.has_ports();
  loop.finish();

  if (stopped) return TapEnd::stopped;
  const auto is_real = [](const auto& port) { return port && !port->is_virtual(); };
  return std::ranges::any_of(ports_, is_real) ? TapEnd::unplugged : TapEnd::closed;
}

}  // namespace linetap
