#pragma once

#include <QAbstractTableModel>
#include <QIcon>
#include <array>

#include "gui/document/selection.hpp"
#include "gui/theme.hpp"

namespace linetap::gui {

/// Keeps a right-aligned column apart from the next. Qt would drop ordinary spaces.
inline constexpr QStringView number_margin = u"\u00A0\u00A0";

struct ListColumn {
  std::string_view title;
  int characters = 0;  ///< Its first width, in digits.
  bool numeric = false;
};

/// A table over a document. It stores nothing for a row, and makes a cell's text when it is shown.
class ListModel : public QAbstractTableModel {
 public:
  ListModel(const Document& document, std::span<const ListColumn> columns);

  /// Call after the rows have changed. Unlike a reset, it leaves the view where it was.
  void resync();
  void set_theme(const Theme& theme, double pixel_ratio);

  std::span<const ListColumn> columns() const { return columns_; }
  /// It may open a group to show that row.
  virtual std::optional<int> row_of(const Selection& selection) = 0;

  virtual void select(int row, Selection& selection) const = 0;

  int rowCount(const QModelIndex& parent) const final;
  int columnCount(const QModelIndex& parent) const final;
  QVariant headerData(int section, Qt::Orientation orientation, int role) const final;
  QVariant data(const QModelIndex& index, int role) const final;

 protected:
  virtual std::size_t rows_available() const = 0;
  virtual std::string text(std::size_t row, int column) const = 0;
  /// For the roles other than text and tooltip.
  virtual QVariant style(std::size_t row, int column, int role) const = 0;

  const Document& document() const { return document_; }
  const Theme& theme() const { return theme_; }
  const QIcon& marker(Severity severity) const { return markers_[index_of(severity)]; }
  const QIcon& marker(Verdict verdict) const { return verdict == Verdict::held ? held_ : unknown_; }

 private:
  const Document& document_;
  std::span<const ListColumn> columns_;
  int rows_ = 0;
  Theme theme_;
  std::array<QIcon, std::size(severity_names)> markers_;
  QIcon held_;
  QIcon unknown_;
};

}  // namespace linetap::gui
