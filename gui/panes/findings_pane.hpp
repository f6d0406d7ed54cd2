#pragma once

#include "gui/timeline/timeline_view.hpp"

namespace linetap::gui {

/// Findings by rule, and the explanation of the one that is selected.
QWidget* make_findings_pane(Workspace& workspace, TimelineView& timeline);

}  // namespace linetap::gui
