#pragma once

#include <QTreeWidget>

#include "gui/document/selection.hpp"

namespace linetap::gui {

/// All that is known of the selected frame. A field that was read from it is tied to its
/// characters.
class FieldTree final : public QTreeWidget {
 public:
  FieldTree(const Document& document, Selection& selection, QWidget* parent);

 private:
  void refresh();
  void fill(const Frame& frame);
  void mark_field();

  const Document& document_;
  Selection& selection_;
  std::optional<FrameNumber> shown_;
  std::map<QTreeWidgetItem*, CharacterRange> ranges_;
  std::map<QTreeWidgetItem*, FrameNumber> links_;
  bool syncing_ = false;
};

}  // namespace linetap::gui
