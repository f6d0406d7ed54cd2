#pragma once

#include "line/stream.hpp"

namespace linetap {

/// Makes one run of runs that follow on exactly, which takes less room in a file.
class RunJoiner final : public EventSink {
 public:
  explicit RunJoiner(EventSink& next) : next_(next) {}

  void write(const Event& event) override;
  void finish() override;

 private:
  void pass_on();

  EventSink& next_;
  Time start_{};
  Run run_;
  std::vector<Character> characters_;
};

}  // namespace linetap
