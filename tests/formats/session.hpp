#pragma once

#include "formats/open.hpp"
#include "line/event_batch.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/random.hpp"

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

inline StoredSession from_file(const std::string& path) { return StoredSession(open_source(path)); }
/// Reads the content of a file, in any format.
StoredSession from_bytes(std::string_view content);

/// The content of the file that the session makes.
std::string to_bytes(const StoredSession& session, const WriteOptions& options);

/// Uses every field of the header and of each kind of event, with awkward values.
StoredSession random_session(Random& random, int event_count);

void expect_same(const StoredSession& actual, const StoredSession& expected);

}  // namespace linetap::test
