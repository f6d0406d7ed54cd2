#include "gui/document/selection.hpp"

namespace linetap::gui {
namespace {

std::size_t stepped(std::size_t from, int steps, std::size_t lowest, std::size_t highest) {
  const std::int64_t to = std::max<std::int64_t>(static_cast<std::int64_t>(from) + steps, 0);
  return std::clamp(static_cast<std::size_t>(to), lowest, highest);
}

}  // namespace

void Selection::select_frame(FrameNumber number) {
  change(number, document_.gravest_finding(number));
}

void Selection::select_finding(FindingIndex index) {
  change(document_.finding(index).place.frame, index);
}

void Selection::step_frame(int steps) {
  if (document_.frame_count() == 0) return;
  select_frame(stepped(frame_.value_or(0), steps, 1, document_.frame_count()));
}

void Selection::step_finding(int steps) {
  const std::size_t count = document_.finding_count();
  if (count == 0) return;
  if (finding_) return select_finding(stepped(*finding_, steps, 0, count - 1));

  // From a frame that has no finding, the first step is to the nearest one in that direction.
  const Time here = frame_ ? document_.outline(*frame_).start : Time{};
  std::size_t earlier = 0;
  for (const Severity severity : {Severity::info, Severity::warning, Severity::error}) {
    earlier += document_.findings(severity).first_starting_from(here);
  }
  select_finding(stepped(earlier, steps > 0 ? steps - 1 : steps, 0, count - 1));
}

void Selection::change(std::optional<FrameNumber> frame, std::optional<FindingIndex> finding) {
  frame_ = frame;
  finding_ = finding;
  for (const auto& watcher : watchers_) watcher();
}

}  // namespace linetap::gui
