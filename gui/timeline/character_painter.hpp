#pragma once

#include <QFontMetricsF>
#include <QStaticText>
#include <unordered_map>

#include "gui/timeline/scene.hpp"

namespace linetap::gui {

/// Draws the characters of one lane's frames, and their bits where there is room.
class CharacterPainter {
 public:
  CharacterPainter(QPainter& painter, const Scene& scene);

  bool are_legible(const FrameOutline& frame) const;
  void paint(FrameNumber number, const Band& row, const QColor& colour);
  /// Says what the bits are, if any were drawn.
  void paint_caption();

 private:
  void paint_cell(const TimedCharacter& character, std::string_view spelled, const QRectF& cell);
  void paint_bits(const TimedCharacter& character, const Band& row, const QColor& colour);
  void paint_uncertainty(const TimedCharacter& character, const Band& row);
  /// Centred, unless it does not fit.
  bool paint_text(const QRectF& room, const std::string& text);

  QPainter& painter_;
  const Scene& scene_;
  QFontMetricsF metrics_;
  Frame frame_;
  /// Laying text out costs more than drawing it, and few different texts are drawn.
  std::unordered_map<std::string, QStaticText> laid_out_;
  bool drew_bits_ = false;
};

}  // namespace linetap::gui
