#pragma once

#include <QTextEdit>

#include "gui/document/selection.hpp"

namespace linetap::gui {

/// The selected finding in full, and the rule behind it.
class FindingDetails final : public QTextEdit {
 public:
  FindingDetails(const Document& capture, Selection& selection, QWidget* parent);
  void refresh();

 private:
  void add_paragraph(std::string_view text, bool bold);

  const Document& capture_;
  const Selection& selection_;
};

}  // namespace linetap::gui
