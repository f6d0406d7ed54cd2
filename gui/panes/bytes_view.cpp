#include "gui/panes/bytes_view.hpp"

#include <QMouseEvent>
#include <QPainter>
#include <QScrollBar>
#include <algorithm>
#include <bit>

#include "gui/document/wording.hpp"
#include "gui/plain_text.hpp"
#include "gui/theme.hpp"

namespace linetap::gui {

BytesView::BytesView(const Document& document, Selection& selection, QWidget* parent)
    : QAbstractScrollArea(parent), document_(document), selection_(selection) {
  setObjectName("bytes");
  setAccessibleName("Characters");
  selection.watch([this] {
    frame_.clear();
    spelling_.clear();
    if (const auto number = selection_.frame()) {
      frame_ = document_.frame(*number);
      spelling_ = spelling_of(document_, frame_);
    }
    refresh();
  });
}

QSize BytesView::cell_size() const {
  const QFontMetrics metrics(Theme(palette(), font()).fixed_font);
  return {metrics.horizontalAdvance("0000") + 2, 2 * metrics.height() + 6};
}

int BytesView::margin() const { return cell_size().width() + 10; }

std::size_t BytesView::columns() const {
  return std::bit_floor(static_cast<std::size_t>(
      std::max(1, (viewport()->width() - margin()) / cell_size().width())));
}

QRect BytesView::cell_of(std::size_t index) const {
  const QSize size = cell_size();
  const int row = static_cast<int>(index / columns()) - verticalScrollBar()->value();
  return {QPoint(margin() + static_cast<int>(index % columns()) * size.width(),
                 2 + row * size.height()),
          size};
}

void BytesView::refresh() {
  const auto rows = static_cast<int>((frame_.characters.size() + columns() - 1) / columns());
  const int page = std::max(1, viewport()->height() / cell_size().height());
  QScrollBar& bar = *verticalScrollBar();
  bar.setRange(0, std::max(0, rows - page));
  bar.setPageStep(page);
  const auto wanted = static_cast<int>(selection_.characters().first / columns());
  bar.setValue(std::clamp(bar.value(), wanted - page + 1, wanted));
  viewport()->update();
}

void BytesView::resizeEvent(QResizeEvent* /*event*/) { refresh(); }

void BytesView::paintEvent(QPaintEvent* /*event*/) {
  const Theme theme(palette(), font());
  QPainter painter(viewport());
  painter.setFont(theme.fixed_font);
  const CharacterRange chosen = selection_.characters();
  const std::size_t across = columns();
  for (auto i = static_cast<std::size_t>(verticalScrollBar()->value()) * across;
       i < frame_.characters.size(); ++i) {
    const QRect cell = cell_of(i).adjusted(0, 2, 0, -2);
    if (cell.top() > viewport()->height()) break;
    const QRect upper(cell.topLeft(), QSize(cell.width(), cell.height() / 2));
    if (i % across == 0) {
      painter.setPen(theme.faint_text);
      painter.drawText(QRect(0, upper.top(), margin() - 8, upper.height()),
                       Qt::AlignRight | Qt::AlignVCenter, QString::number(i));
      painter.fillRect(0, cell.bottom() + 2, viewport()->width(), 1, theme.grid);
    }
    const bool is_chosen = i >= chosen.first && i < chosen.first + chosen.count;
    if (is_chosen) painter.fillRect(cell, palette().highlight());
    const auto ink = [&](const QColor& usual) {
      return is_chosen ? palette().highlightedText().color() : usual;
    };
    const Character& character = frame_.characters[i];
    painter.setPen(ink(character.damaged() ? theme.colour_of(Severity::error) : theme.text));
    painter.drawText(upper, Qt::AlignCenter, to_qt(character_text(character)));
    painter.setPen(ink(theme.sides[frame_.side]));
    painter.drawText(upper.translated(0, upper.height()), Qt::AlignCenter, to_qt(spelling_[i]));
  }
}

void BytesView::mousePressEvent(QMouseEvent* event) {
  const QPoint offset = event->pos() - cell_of(0).topLeft();
  if (offset.x() < 0 || offset.y() < 0) return;
  const auto column = static_cast<std::size_t>(offset.x() / cell_size().width());
  const std::size_t index =
      static_cast<std::size_t>(offset.y() / cell_size().height()) * columns() + column;
  if (column < columns() && index < frame_.characters.size())
    selection_.select_frame(frame_.number, {index, 1});
}

}  // namespace linetap::gui
