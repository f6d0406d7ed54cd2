#include "gui/panes/list_model.hpp"

#include <QPainter>
#include <QPalette>

#include "gui/plain_text.hpp"

namespace linetap::gui {
namespace {

QVariant alignment_of(const ListColumn& column) {
  return (Qt::AlignVCenter | (column.numeric ? Qt::AlignRight : Qt::AlignLeft)).toInt();
}

}  // namespace

ListModel::ListModel(const Document& document, std::span<const ListColumn> columns)
    : document_(document), columns_(columns), theme_(QPalette(), QFont()) {}

void ListModel::resync() {
  // Qt counts a table's height in pixels with an int.
  constexpr std::size_t most_rows = 50'000'000;
  const auto rows = static_cast<int>(std::min(rows_available(), most_rows));
  if (rows > rows_) {
    beginInsertRows({}, rows_, rows - 1);
    rows_ = rows;
    endInsertRows();
  } else if (rows < rows_) {
    // Qt would walk through every row that is removed.
    beginResetModel();
    rows_ = rows;
    endResetModel();
  }
}

void ListModel::set_theme(const Theme& theme, double pixel_ratio) {
  theme_ = theme;
  const auto icon_of = [&](auto what) {
    QPixmap pixmap(QSize(marker_size, marker_size) * pixel_ratio);
    pixmap.setDevicePixelRatio(pixel_ratio);
    pixmap.fill(Qt::transparent);
    QPainter painter(&pixmap);
    paint_marker(painter, theme, what, QPointF(marker_size, marker_size) / 2);
    painter.end();
    QIcon icon(pixmap);
    icon.addPixmap(pixmap, QIcon::Selected);  // Or Qt would wash its colour out.
    return icon;
  };
  markers_ = {icon_of(Severity::info), icon_of(Severity::warning), icon_of(Severity::error)};
  held_ = icon_of(Verdict::held);
  unknown_ = icon_of(Verdict::not_checkable);
}

int ListModel::rowCount(const QModelIndex& parent) const { return parent.isValid() ? 0 : rows_; }

int ListModel::columnCount(const QModelIndex& parent) const {
  return parent.isValid() ? 0 : static_cast<int>(columns_.size());
}

QVariant ListModel::headerData(int section, Qt::Orientation orientation, int role) const {
  if (orientation != Qt::Horizontal) return {};
  const ListColumn& column = columns_[static_cast<std::size_t>(section)];
  if (role == Qt::DisplayRole)
    return to_qt(column.title) + (column.numeric ? number_margin : QStringView()).toString();
  return role == Qt::TextAlignmentRole ? alignment_of(column) : QVariant();
}

QVariant ListModel::data(const QModelIndex& index, int role) const {
  const auto row = static_cast<std::size_t>(index.row());
  if (!index.isValid() || row >= rows_available()) return {};
  const ListColumn& column = columns_[static_cast<std::size_t>(index.column())];
  switch (role) {
    case Qt::DisplayRole: return to_qt(text(row, index.column()));
    case Qt::ToolTipRole: return plain_tooltip(text(row, index.column()));
    case Qt::TextAlignmentRole:
      return column.numeric ? alignment_of(column) : style(row, index.column(), role);
    default: return style(row, index.column(), role);
  }
}

}  // namespace linetap::gui
