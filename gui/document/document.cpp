#include "gui/document/document.hpp"

namespace linetap::gui {
namespace {

/// The batch that holds an item, given how many come before each batch.
std::size_t batch_holding(const std::vector<std::size_t>& before, std::size_t item) {
  return static_cast<std::size_t>(std::ranges::upper_bound(before, item) - before.begin()) - 1;
}

class StoredEvents final : public EventSource {
 public:
  StoredEvents(Header header, std::vector<SharedBatch> batches)
      : header_(std::move(header)), batches_(std::move(batches)), reader_(batches_[0]->events) {}

  const Header& header() const override { return header_; }
  const Event* next() override {
    const Event* event = reader_.next();
    while (event == nullptr && position_ + 1 < batches_.size()) {
      reader_ = PackedEvents::Reader(batches_[++position_]->events);
      event = reader_.next();
    }
    return event;
  }
  ReadProblems problems() const override {
    return batches_.back()->ending.value_or(Ending{}).problems;
  }

 private:
  Header header_;
  std::vector<SharedBatch> batches_;
  std::size_t position_ = 0;
  PackedEvents::Reader reader_;
};

}  // namespace

void Document::append(SharedBatch batch) {
  frames_before_.push_back(frame_count());
  findings_before_.push_back(finding_count_);
  index_events(batch->events);
  index_frames(batch->frames);
  index_findings(batch->findings);
  batches_.push_back(std::move(batch));
}

void Document::index_events(const PackedEvents& events) {
  PackedEvents::Reader reader(events);
  while (const Event* event = reader.next()) {
    end_ = std::max(end_, event->end());
    if (const auto* change = event->as<LeadChange>()) {
      edges_[index_of(change->lead)].add(event->time, event->time, change->on ? 1 : 0);
    } else if (event->as<Note>() || event->as<Loss>() || event->as<SettingsChange>()) {
      mark_index_.add(event->time, event->time, marks_.size());
      marks_.push_back(*event);
    }
  }
}

void Document::index_frames(const PackedFrames& frames) {
  for (std::size_t i = 0; i < frames.size(); ++i) {
    const FrameOutline head = frames.outline(i);
    frame_findings_.emplace_back();
    lanes_[head.side].add(head.start, head.end, frame_count());
  }
}

void Document::index_findings(const PackedFindings& findings) {
  for (std::size_t i = 0; i < findings.size(); ++i, ++finding_count_) {
    const Finding next = findings.unpack(i);
    findings_[index_of(next.severity)].add(next.place.time, next.place.time, finding_count_);
    if (next.gap) {
      // The gap is negative where one side spoke before the other had finished.
      const auto [from, to] = std::minmax(next.gap->from, next.gap->to);
      gaps_.add(from, to, finding_count_);
    }
    if (!next.place.frame) continue;
    FrameFinding& gravest = frame_findings_.at(*next.place.frame - 1);
    if (gravest.severity < next.severity) {
      gravest = {static_cast<std::uint32_t>(finding_count_), next.severity};
    }
  }
}

const Opening* Document::opening() const {
  return batches_.empty() || !batches_.front()->opening ? nullptr : &*batches_.front()->opening;
}

const Ending* Document::ending() const {
  return batches_.empty() || !batches_.back()->ending ? nullptr : &*batches_.back()->ending;
}

std::optional<double> Document::progress() const {
  return batches_.empty() ? std::nullopt : batches_.back()->progress;
}

std::span<const RuleResult> Document::results() const {
  if (batches_.empty()) return {};
  return batches_.back()->results;
}

Duration Document::uncertainty() const {
  Duration worst{};
  if (opening() == nullptr) return worst;
  for (const Channel& channel : opening()->header.channels) {
    worst = std::max(worst, channel.uncertainty);
  }
  return worst;
}

FrameOutline Document::outline(FrameNumber number) const {
  const std::size_t batch = batch_holding(frames_before_, number - 1);
  return batches_[batch]->frames.outline(number - 1 - frames_before_[batch]);
}

void Document::unpack(FrameNumber number, Frame& frame) const {
  const std::size_t batch = batch_holding(frames_before_, number - 1);
  batches_[batch]->frames.unpack(number - 1 - frames_before_[batch], frame);
}

Frame Document::frame(FrameNumber number) const {
  Frame whole;
  unpack(number, whole);
  return whole;
}

Finding Document::finding(FindingIndex index) const {
  const std::size_t batch = batch_holding(findings_before_, index);
  return batches_[batch]->findings.unpack(index - findings_before_[batch]);
}

std::optional<FindingIndex> Document::gravest_finding(FrameNumber number) const {
  const FrameFinding& gravest = frame_findings_[number - 1];
  if (!gravest.severity) return std::nullopt;
  return gravest.index;
}

std::optional<FindingIndex> Document::gravest_finding() const {
  for (const Severity severity : {Severity::error, Severity::warning, Severity::info}) {
    if (!findings(severity).empty()) return findings(severity)[0].item;
  }
  return std::nullopt;
}

std::unique_ptr<EventSource> Document::events() const {
  return std::make_unique<StoredEvents>(batches_.at(0)->opening.value().header, batches_);
}

}  // namespace linetap::gui
