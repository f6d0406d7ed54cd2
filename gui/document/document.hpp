#pragma once

#include <array>

#include "gui/document/batch.hpp"
#include "gui/document/time_index.hpp"

namespace linetap::gui {

/// Findings are counted from 0, in the order in which they were reported.
using FindingIndex = std::size_t;

/// A capture and all that was decoded from it. It only grows, so numbers and indices stay valid.
/// It belongs to one thread, and knows nothing of Qt.
class Document {
 public:
  void append(SharedBatch batch);

  /// Null until the input has been opened.
  const Opening* opening() const;
  /// Null while loading goes on.
  const Ending* ending() const;
  std::optional<double> progress() const;
  std::span<const RuleResult> results() const;
  Time end() const { return end_; }
  /// The doubt about times in the least certain channel.
  Duration uncertainty() const;

  std::size_t frame_count() const { return frame_findings_.size(); }
  FrameOutline outline(FrameNumber number) const;
  void unpack(FrameNumber number, Frame& frame) const;
  Frame frame(FrameNumber number) const;
  /// Its items are frame numbers.
  const TimeIndex& lane(Side side) const { return lanes_[side]; }

  std::size_t finding_count() const { return finding_count_; }
  Finding finding(FindingIndex index) const;
  /// The first of the gravest findings: of one frame, or of the whole capture.
  std::optional<FindingIndex> gravest_finding(FrameNumber number) const;
  std::optional<FindingIndex> gravest_finding() const;
  /// The moments of findings, and the gaps of timing findings. Their items are finding indices.
  const TimeIndex& findings(Severity severity) const { return findings_[index_of(severity)]; }
  const TimeIndex& gaps() const { return gaps_; }

  /// A lead's changes. Their items are 1 for on and 0 for off.
  const TimeIndex& edges(Lead lead) const { return edges_[index_of(lead)]; }
  /// Notes, losses and changes of settings. Their items are for mark().
  const TimeIndex& marks() const { return mark_index_; }
  const Event& mark(std::size_t item) const { return marks_[item]; }

  /// The events loaded so far, to decode again, replay or export. The source may outlive the
  /// document, and be read on another thread. The document must have an opening.
  std::unique_ptr<EventSource> events() const;

 private:
  void index_events(const PackedEvents& events);
  void index_frames(const PackedFrames& frames);
  void index_findings(const PackedFindings& findings);

  struct FrameFinding {
    std::uint32_t index = 0;
    std::optional<Severity> severity;  ///< Empty if the frame has no finding.
  };

  std::vector<SharedBatch> batches_;
  /// For each batch, how many came before it.
  std::vector<std::size_t> frames_before_;
  std::vector<std::size_t> findings_before_;
  std::vector<FrameFinding> frame_findings_;
  std::size_t finding_count_ = 0;
  Time end_{};

  PerSide<TimeIndex> lanes_;
  std::array<TimeIndex, std::size(severity_names)> findings_;
  TimeIndex gaps_;
  std::array<TimeIndex, all_leads.size()> edges_;
  TimeIndex mark_index_;
  std::vector<Event> marks_;
};

}  // namespace linetap::gui
