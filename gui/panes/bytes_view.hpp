#pragma once

#include <QAbstractScrollArea>

#include "gui/document/selection.hpp"

namespace linetap::gui {

/// The selected frame's characters in hex, each over its meaning in the line's own code.
class BytesView final : public QAbstractScrollArea {
 public:
  BytesView(const Document& document, Selection& selection, QWidget* parent);

  /// Where a character is, in the viewport.
  QRect cell_of(std::size_t index) const;

 protected:
  void paintEvent(QPaintEvent* event) override;
  void resizeEvent(QResizeEvent* event) override;
  void mousePressEvent(QMouseEvent* event) override;

 private:
  QSize cell_size() const;
  int margin() const;
  std::size_t columns() const;
  void refresh();

  const Document& document_;
  Selection& selection_;
  Frame frame_;
  std::vector<std::string_view> spelling_;
};

}  // namespace linetap::gui
