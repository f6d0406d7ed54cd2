#include "gui/panes/sheet_view.hpp"

#include <QClipboard>
#include <QGuiApplication>
#include <QKeyEvent>
#include <QPainter>
#include <QScrollBar>
#include <utility>

#include "gui/plain_text.hpp"
#include "gui/theme.hpp"

namespace linetap::gui {
namespace {

constexpr int sheet_margin = 6;
constexpr int least_sheet_pixels = 10;

}  // namespace

SheetView::SheetView(QWidget* parent) : QAbstractScrollArea(parent) {
  setObjectName("sheet");
  setAccessibleName("What the device shows");
}

void SheetView::show_rows(std::vector<Row> rows, bool is_screen) {
  rows_ = std::move(rows);
  is_screen_ = is_screen;
  columns_ = 0;
  for (const Row& row : rows_) columns_ = std::max(columns_, row.size());
  lay_out();
  if (!is_screen) verticalScrollBar()->setValue(verticalScrollBar()->maximum());
  viewport()->update();
}

void SheetView::lay_out() {
  font_ = Theme(palette(), font()).fixed_font;
  const QSizeF room =
      QSizeF(maximumViewportSize()) -
      QSizeF(2 * sheet_margin + verticalScrollBar()->sizeHint().width(), 2 * sheet_margin);
  const auto across = static_cast<double>(columns_);
  const auto down = static_cast<double>(rows_.size());
  // A screen's blank last rows may be left to scrolling, so that the rest can be read.
  auto used = down;
  for (auto row = rows_.rbegin();
       row != rows_.rend() && used > down * 2 / 3 && plain_text(*row).empty(); ++row)
    --used;
  for (int pixels = QFontInfo(font_).pixelSize() + 2; pixels >= least_sheet_pixels; --pixels) {
    font_.setPixelSize(pixels);
    const QFontMetricsF metrics(font_);
    cell_ = {metrics.horizontalAdvance('0'), std::floor(metrics.height())};
    if (across * cell_.width() <= room.width() &&
        (!is_screen_ || used * cell_.height() <= room.height()))
      break;
  }
  const auto fit = [](QScrollBar& bar, double all, double shown) {
    bar.setPageStep(static_cast<int>(shown));
    bar.setRange(0, std::max(0, static_cast<int>(all) - bar.pageStep()));
  };
  fit(*horizontalScrollBar(), across, (viewport()->width() - sheet_margin) / cell_.width());
  fit(*verticalScrollBar(), down, (viewport()->height() - sheet_margin) / cell_.height());
}

void SheetView::resizeEvent(QResizeEvent* /*event*/) { lay_out(); }

void SheetView::keyPressEvent(QKeyEvent* event) {
  if (!event->matches(QKeySequence::Copy)) return QAbstractScrollArea::keyPressEvent(event);
  std::string text;
  for (const Row& row : rows_) text += plain_text(row) + "\n";
  QGuiApplication::clipboard()->setText(to_qt(text));
}

void SheetView::paint_cell(QPainter& painter, const Theme& theme, const Cell& cell,
                           const QRectF& box) const {
  const Style& look = cell.style;
  QColor ink = cell.typed_by == Side::terminal ? theme.sides[Side::terminal] : theme.text;
  if (look.marker) ink = theme.faint_text;
  if (look.at_risk) ink = theme.colour_of(Severity::error);
  if (look.reverse || look.at_risk) painter.fillRect(box, std::exchange(ink, theme.background));
  if (look.underline) painter.fillRect(QRectF(box.left(), box.bottom() - 1, box.width(), 1), ink);
  if (look.blink) painter.fillRect(QRectF(box.left() + 1, box.top(), box.width() - 2, 1), ink);
  if (cell.glyph == U' ' && cell.overstruck.empty()) return;

  QFont face = font_;
  face.setBold(look.bright);
  face.setItalic(cell.typed_by == Side::terminal && !is_screen_);
  painter.setFont(face);
  painter.setPen(ink);
  for (const char32_t glyph : cell.overstruck + cell.glyph) {
    painter.drawText(box, Qt::AlignCenter | Qt::TextDontClip, QString::fromUcs4(&glyph, 1));
  }
}

void SheetView::paintEvent(QPaintEvent* /*event*/) {
  const Theme theme(palette(), font());
  QPainter painter(viewport());
  const auto left = static_cast<std::size_t>(horizontalScrollBar()->value());
  QRectF box({sheet_margin, sheet_margin}, cell_);
  for (auto row = static_cast<std::size_t>(verticalScrollBar()->value());
       row < rows_.size() && box.top() < viewport()->height(); ++row) {
    box.moveLeft(sheet_margin);
    for (std::size_t i = left; i < rows_[row].size() && box.left() < viewport()->width(); ++i) {
      paint_cell(painter, theme, rows_[row][i], box);
      box.translate(cell_.width(), 0);
    }
    box.translate(0, cell_.height());
  }
  if (!is_screen_ || rows_.empty()) return;
  painter.setPen(theme.border);
  painter.drawRect(QRectF(sheet_margin - 2, sheet_margin - 2,
                          static_cast<double>(columns_ - left) * cell_.width() + 3,
                          box.top() - sheet_margin + 3));
}

}  // namespace linetap::gui
