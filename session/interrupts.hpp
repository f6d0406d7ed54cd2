#pragma once

#include <csignal>
#include <stop_token>
#include <thread>

namespace linetap {

/// While it lives, Ctrl-C, SIGTERM and SIGHUP request a stop. One that comes over a second after
/// the first ends the program at once. Make it before any other thread.
class Interrupts {
 public:
  Interrupts();
  Interrupts(const Interrupts&) = delete;
  Interrupts& operator=(const Interrupts&) = delete;
  ~Interrupts();

  std::stop_token token() const { return stop_.get_token(); }
  void request_stop() { stop_.request_stop(); }

 private:
  void watch(const std::stop_token& done);

  sigset_t signals_{};
  sigset_t old_mask_{};
  std::stop_source stop_;
  std::jthread watcher_;
};

}  // namespace linetap
