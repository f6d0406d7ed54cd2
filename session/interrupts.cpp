#include "session/interrupts.hpp"

#include <pthread.h>

#include <optional>

#include "line/time.hpp"

namespace linetap {

Interrupts::Interrupts() {
  sigemptyset(&signals_);
  sigaddset(&signals_, SIGINT);
  sigaddset(&signals_, SIGTERM);
  // Under nohup the user wants the work to outlive the terminal.
  struct sigaction on_hangup {};
  ::sigaction(SIGHUP, nullptr, &on_hangup);
  if (on_hangup.sa_handler != SIG_IGN) sigaddset(&signals_, SIGHUP);

  ::pthread_sigmask(SIG_BLOCK, &signals_, &old_mask_);
  watcher_ = std::jthread([this](const std::stop_token& done) { watch(done); });
}

Interrupts::~Interrupts() {
  watcher_.request_stop();
  ::pthread_kill(watcher_.native_handle(), SIGINT);
  watcher_.join();
  ::pthread_sigmask(SIG_SETMASK, &old_mask_, nullptr);
}

void Interrupts::watch(const std::stop_token& done) {
  std::optional<std::chrono::steady_clock::time_point> first;
  for (int number = 0; ::sigwait(&signals_, &number) == 0 && !done.stop_requested();) {
    stop_.request_stop();
    const auto now = std::chrono::steady_clock::now();
    if (!first) first = now;
    // Signals often come in pairs, as from timeout(1), and a pair is not impatience.
    if (now - *first > 1s) std::_Exit(128 + number);
  }
}

}  // namespace linetap
