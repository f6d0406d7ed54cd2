#include "gui/document/snapshot.hpp"

#include <algorithm>

namespace linetap::gui {
namespace {

/// The batch that holds an item, given how many come before each batch.
std::size_t batch_holding(const std::vector<std::size_t>& before, std::size_t item) {
  return static_cast<std::size_t>(std::ranges::upper_bound(before, item) - before.begin()) - 1;
}

class StoredEvents final : public EventSource {
 public:
  StoredEvents(Header header, std::vector<SharedBatch> batches)
      : header_(std::move(header)), batches_(std::move(batches)) {}

  const Header& header() const override { return header_; }
  const Event* next() override {
    const Event* event = reader_ ? reader_->next() : nullptr;
    while (event == nullptr && position_ < batches_.size()) {
      event = reader_.emplace(batches_[position_++]->events).next();
    }
    return event;
  }

 private:
  Header header_;
  std::vector<SharedBatch> batches_;
  std::size_t position_ = 0;
  std::optional<PackedEvents::Reader> reader_;
};

}  // namespace

void Snapshot::append(SharedBatch batch) {
  frames_before_.push_back(frame_count() + batch->frames.size());
  findings_before_.push_back(finding_count() + batch->findings.size());
  batches_.push_back(std::move(batch));
}

FrameOutline Snapshot::outline(FrameNumber number) const {
  const std::size_t batch = batch_holding(frames_before_, number - 1);
  return batches_[batch]->frames.outline(number - 1 - frames_before_[batch]);
}

void Snapshot::unpack(FrameNumber number, Frame& frame) const {
  const std::size_t batch = batch_holding(frames_before_, number - 1);
  batches_[batch]->frames.unpack(number - 1 - frames_before_[batch], frame);
}

Frame Snapshot::frame(FrameNumber number) const {
  Frame whole;
  unpack(number, whole);
  return whole;
}

Finding Snapshot::finding(FindingIndex index) const {
  const std::size_t batch = batch_holding(findings_before_, index);
  return batches_[batch]->findings.unpack(index - findings_before_[batch]);
}

std::unique_ptr<EventSource> Snapshot::events() const {
  return std::make_unique<StoredEvents>(opening_->header, batches_);
}

}  // namespace linetap::gui
