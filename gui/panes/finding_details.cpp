#include "gui/panes/finding_details.hpp"

#include <algorithm>

#include "gui/document/wording.hpp"
#include "gui/plain_text.hpp"

namespace linetap::gui {

FindingDetails::FindingDetails(const Document& capture, Selection& selection, QWidget* parent)
    : QTextEdit(parent), capture_(capture), selection_(selection) {
  setAccessibleName("Explanation");
  setReadOnly(true);
  document()->setDocumentMargin(8);
  selection.watch([this] { refresh(); });
}

void FindingDetails::refresh() {
  clear();
  const bool decoded = capture_.opening() != nullptr && capture_.ending() != nullptr;
  setPlaceholderText(capture_.finding_count() == 0 && decoded
                         ? "No findings. Select a rule to see what it asks."
                         : "Select a finding to see the rule behind it.");
  const Rule* rule = selection_.rule();
  if (rule == nullptr) return;
  const auto result = std::ranges::find(capture_.results(), rule, &RuleResult::rule);
  if (selection_.finding()) {
    add_paragraph(printable(capture_.finding(*selection_.finding()).message), true);
  } else if (result != capture_.results().end()) {
    add_paragraph(verdict_text(result->verdict()) + ": " + printable(result->reason()), true);
  }
  const std::string explanation = explain(*rule);
  for (const std::string_view paragraph : split(explanation, '\n')) add_paragraph(paragraph, false);
  moveCursor(QTextCursor::Start);
}

void FindingDetails::add_paragraph(std::string_view text, bool bold) {
  QTextCursor cursor(document());
  cursor.movePosition(QTextCursor::End);
  if (!document()->isEmpty()) {
    QTextBlockFormat spaced;
    spaced.setTopMargin(6);
    cursor.insertBlock(spaced);
  }
  QTextCharFormat format;
  format.setFontWeight(bold ? QFont::Bold : QFont::Normal);
  cursor.insertText(to_qt(text), format);
}

}  // namespace linetap::gui
