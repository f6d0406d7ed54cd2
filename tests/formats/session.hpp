#pragma once

#include "formats/open.hpp"
#include "line/event_batch.hpp"
#include "tests/support/checks.hpp"

namespace linetap::test {

/// All that a source held.
struct StoredSession {
  Header header;
  EventBatch batch;
  ReadProblems problems;

  StoredSession() = default;
  explicit StoredSession(const std::unique_ptr<FileSource>& source) : header(source->header()) {
    copy_events(*source, batch);
    problems = source->problems();
  }
  const std::vector<Event>& events() const { return batch.events(); }
};

inline StoredSession from_trace(std::string text, const ReadOptions& options = {}) {
  return StoredSession(open_trace_text(std::move(text), "t.trace", options));
}

}  // namespace linetap::test
