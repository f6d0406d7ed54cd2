#include "line/run_joiner.hpp"

namespace linetap {

void RunJoiner::write(const Event& event) {
  const auto* run = event.as<Run>();
  const bool follows_on = run != nullptr && !characters_.empty() && run->side == run_.side &&
                          run->step == run_.step && run->read_at == run_.read_at &&
                          run->extra_uncertainty == run_.extra_uncertainty &&
                          event.time == start_ + run_.step * std::ssize(characters_) &&
                          characters_.size() + run->characters.size() <= max_run_length;
  if (!follows_on) pass_on();
  if (run == nullptr) return next_.write(event);
  if (!follows_on) {
    start_ = event.time;
    run_ = *run;
  }
  characters_.insert(characters_.end(), run->characters.begin(), run->characters.end());
}

void RunJoiner::pass_on() {
  if (characters_.empty()) return;
  run_.characters = characters_;
  next_.write({start_, run_});
  characters_.clear();
}

void RunJoiner::finish() {
  pass_on();
  next_.finish();
}

}  // namespace linetap
