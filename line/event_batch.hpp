#pragma once

#include <vector>

#include "line/stream.hpp"

namespace linetap {

/// Events that own their characters, to be kept or handed to another thread.
class EventBatch final : public EventSink {
 public:
  EventBatch() = default;
  // A copy's runs would point into the original.
  EventBatch(const EventBatch&) = delete;
  EventBatch& operator=(const EventBatch&) = delete;
  EventBatch(EventBatch&&) = default;
  EventBatch& operator=(EventBatch&&) = default;
  ~EventBatch() override = default;

  void write(const Event& event) override;
  void finish() override {}
  void clear();

  const std::vector<Event>& events() const { return events_; }
  bool empty() const { return events_.empty(); }
  /// Roughly the memory in use, for bounding a queue.
  std::size_t bytes() const;

 private:
  std::vector<Event> events_;
  /// A block never grows past its first capacity, so the runs that point into it stay valid.
  std::vector<std::vector<Character>> blocks_;
  std::size_t character_count_ = 0;
  std::size_t text_size_ = 0;
};

/// Reads a batch, which must outlive it.
class BatchSource final : public EventSource {
 public:
  BatchSource(Header header, const EventBatch& batch) : header_(std::move(header)), batch_(batch) {}
  const Header& header() const override { return header_; }
  const Event* next() override {
    return position_ < batch_.events().size() ? &batch_.events()[position_++] : nullptr;
  }

 private:
  Header header_;
  const EventBatch& batch_;
  std::size_t position_ = 0;
};

}  // namespace linetap
