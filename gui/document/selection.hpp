#pragma once

#include <functional>

#include "gui/document/document.hpp"

namespace linetap::gui {

/// What is selected, for all panes. They change it and watch it, and never talk to each other.
class Selection {
 public:
  explicit Selection(const Document& document) : document_(document) {}

  std::optional<FrameNumber> frame() const { return frame_; }
  std::optional<FindingIndex> finding() const { return finding_; }
  /// The rule of the finding, or one that was selected by itself; else null.
  const Rule* rule() const { return rule_; }
  /// Of the frame: a field's, a search's, or the one that the finding points at.
  CharacterRange characters() const { return characters_; }
  bool empty() const { return !frame_ && !finding_; }
  /// When the selected characters or frame end, or else the finding was made.
  std::optional<Time> moment() const;

  /// Selects the frame's gravest finding with it.
  void select_frame(FrameNumber number, CharacterRange characters = {});
  void select_rule(const Rule& rule);
  /// Selects the frame that it points at with it.
  void select_finding(FindingIndex index);
  void clear() { change({}, {}, {}); }

  /// Moves by `steps` in the list, and stops at its ends.
  void step_frame(int steps);
  void step_finding(int steps);
  /// The request that the selected frame answers, or else the reply to it.
  std::optional<FrameNumber> partner() const;

  /// The watcher is called after every choice, even of what was already selected. Whatever it uses
  /// must last as long as choices are made.
  void watch(std::function<void()> watcher) { watchers_.push_back(std::move(watcher)); }

 private:
  void change(std::optional<FrameNumber> frame, std::optional<FindingIndex> finding,
              CharacterRange characters, const Rule* rule = nullptr);

  const Document& document_;
  std::optional<FrameNumber> frame_;
  std::optional<FindingIndex> finding_;
  const Rule* rule_ = nullptr;
  CharacterRange characters_;
  std::vector<std::function<void()>> watchers_;
};

}  // namespace linetap::gui
