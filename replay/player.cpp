#include "replay/player.hpp"

#include <sys/prctl.h>

#include "line/error.hpp"

namespace linetap {
namespace {

/// How often a wait looks up, for a stop or for input.
constexpr Duration wait_slice = 10ms;
/// Programs often flush a port just after opening it.
constexpr Duration peer_setup_time = 100ms;
/// A program may close a port and open it again.
constexpr Duration peer_absence_limit = 1s;
constexpr std::size_t longest_burst = 1024;

[[noreturn]] void throw_port_gone(const Port& port) {
  throw Error(printable(port.channel().port) +
              " went away during the replay; check the adapter, or the program at the far end");
}

}  // namespace

Player::Player(const Routes& routes, const LineSettings& settings, Clock& clock,
               std::stop_token stop)
    : clock_(clock), stop_(std::move(stop)), old_timer_slack_(::prctl(PR_GET_TIMERSLACK)) {
  for (const Side side : all_sides) {
    if (routes[side] == nullptr) continue;
    const auto shared = std::ranges::find(outlets_, routes[side], &Outlet::port);
    routes_[side] = shared != outlets_.end()
                        ? &*shared
                        : &outlets_.emplace_back(Outlet{routes[side], settings});
  }
  // By default the kernel may end this thread's sleeps 50 microseconds late.
  ::prctl(PR_SET_TIMERSLACK, 1UL);
}

Player::~Player() { ::prctl(PR_SET_TIMERSLACK, static_cast<unsigned long>(old_timer_slack_)); }

void Player::await_peers() {
  const auto connected = [](const Outlet& outlet) { return outlet.port->has_peer(); };
  for (Time since = now(); now() - since < peer_setup_time && wait_until(now() + wait_slice);) {
    if (!std::ranges::all_of(outlets_, connected)) since = now();
  }
}

void Player::on_cue(const Cue& cue) {
  Outlet* outlet = routes_[cue.side];
  if (outlet == nullptr || stop_.stop_requested()) return;
  if (!origin_) origin_ = clock_.now();

  if (const auto* byte = std::get_if<std::uint8_t>(&cue.what)) {
    add_character(*outlet, cue.due, *byte);
  } else if (const auto& settings = std::get<LineSettings>(cue.what);
             settings != outlet->settings) {
    send_all();
    if (!wait_until(std::max(cue.due, outlet->wire_free))) return;
    outlet->port->configure(settings);
    outlet->settings = settings;
  }
}

// A UART paces back-to-back characters itself, and better than we can. On a virtual line only
// characters that are already overdue go together.
bool Player::can_grow(const Burst& burst, Time due) const {
  const Outlet& outlet = *burst.outlet;
  if (burst.bytes.size() >= longest_burst) return false;
  if (outlet.port->is_virtual()) return &burst == &bursts_.back() && due <= now();
  return due <= outlet.wire_free + outlet.settings.baud.time_of_half_bits(1);
}

void Player::add_character(Outlet& outlet, Time due, std::uint8_t byte) {
  const auto last = std::find_if(bursts_.rbegin(), bursts_.rend(),
                                 [&](const Burst& burst) { return burst.outlet == &outlet; });
  const bool joins = last != bursts_.rend() && can_grow(*last, due);
  if (joins) {
    last->bytes.push_back(byte);
  } else {
    bursts_.push_back({&outlet, due, {byte}});
  }
  if (!outlet.port->is_virtual()) {
    const Time start = joins ? outlet.wire_free : std::max(outlet.wire_free, due);
    outlet.wire_free = start + outlet.settings.character_time();
  }

  // The first burst is complete once its port has a newer one, or it can take no more.
  while (bursts_.size() > 1) {
    const Burst& first = bursts_.front();
    const bool superseded = !joins && first.outlet == &outlet;
    if (!superseded && can_grow(first, due)) break;
    send_first();
  }
}

void Player::finish() {
  send_all();
  for (const Outlet& outlet : outlets_) wait_until(outlet.wire_free);
  if (origin_) result_.elapsed = now();
}

void Player::send_all() {
  while (!bursts_.empty()) send_first();
}

void Player::send_first() {
  const Burst burst = std::move(bursts_.front());
  bursts_.pop_front();
  Port& port = *burst.outlet->port;
  for (std::span rest(burst.bytes); !rest.empty() && wait_until(burst.due);) {
    const Duration lateness = now() - burst.due;
    const auto taken = port.write(rest);
    if (!taken) throw_port_gone(port);
    if (*taken == 0) {
      await_room(port);
      continue;
    }
    rest = rest.subspan(*taken);
    result_.characters += *taken;
    ++result_.writes;
    result_.total_lateness += lateness;
    result_.worst_lateness = std::max(result_.worst_lateness, lateness);
  }
}

void Player::await_room(Port& port) {
  if (!port.has_peer()) throw_port_gone(port);
  discard_input();
  pollfd watched{.fd = port.descriptor(), .events = POLLOUT};
  clock_.wait_until(clock_.now() + wait_slice, {&watched, 1});
}

bool Player::wait_until(Time due) {
  const Time deadline = origin_.value_or(0ns) + due;
  while (!stop_.stop_requested()) {
    const Time time = clock_.now();
    if (time >= deadline) return true;
    if (time - input_read_at_ >= wait_slice) discard_input();
    clock_.sleep_until(std::min(deadline, time + wait_slice));
  }
  return false;
}

// A program whose answers nobody reads would block, and then stop reading ours.
void Player::discard_input() {
  input_read_at_ = clock_.now();
  for (const Outlet& outlet : outlets_) outlet.port->read(input_);
}

Player::Delivery Player::await_delivery(Duration patience) {
  const Time limit = now() + patience;
  Time peer_seen = now();
  // Twice running, since a pty is empty for an instant between two helpings.
  for (int times_empty = 0; times_empty < 2;) {
    if (now() >= limit || !wait_until(now() + wait_slice)) return Delivery::pending;
    const auto holder = std::ranges::find_if(
        outlets_, [](const Outlet& outlet) { return outlet.port->has_unsent(); });
    times_empty = holder == outlets_.end() ? times_empty + 1 : 0;
    if (holder == outlets_.end() || holder->port->has_peer()) peer_seen = now();
    if (now() - peer_seen >= peer_absence_limit) return Delivery::reader_left;
  }
  return Delivery::done;
}

}  // namespace linetap
