#include "gui/theme.hpp"

#include <QApplication>
#include <QFontDatabase>
#include <QFontInfo>
#include <QPainter>
#include <QPalette>

namespace linetap::gui {

void apply_appearance(Appearance appearance) {
  // A palette that sets nothing gives way to the desktop's.
  if (appearance == Appearance::system) return QApplication::setPalette(QPalette());
  const auto pick = [dark = appearance == Appearance::dark](QRgb on_light, QRgb on_dark) {
    return QColor(dark ? on_dark : on_light);
  };
  QPalette palette(pick(0xEFEFEF, 0x42474F), pick(0xEFEFEF, 0x363A42));
  for (const auto role :
       {QPalette::Text, QPalette::WindowText, QPalette::ButtonText, QPalette::ToolTipText}) {
    palette.setColor(role, pick(0x14161A, 0xE6E8EB));
    palette.setColor(QPalette::Disabled, role, pick(0xA0A0A0, 0x777C85));
  }
  palette.setColor(QPalette::Base, pick(0xFFFFFF, 0x1C1E22));
  palette.setColor(QPalette::AlternateBase, pick(0xF6F7F8, 0x23262B));
  palette.setColor(QPalette::ToolTipBase, pick(0xFFFFE6, 0x363A41));
  palette.setColor(QPalette::PlaceholderText, pick(0x777777, 0x8E949E));
  palette.setColor(QPalette::Highlight, pick(0x2F6FBF, 0x2F5E9E));
  palette.setColor(QPalette::HighlightedText, Qt::white);
  QApplication::setPalette(palette);
}

Theme::Theme(const QPalette& palette, const QFont& base_font)
    : background(palette.color(QPalette::Active, QPalette::Base)),
      text(palette.color(QPalette::Active, QPalette::Text)),
      font(base_font),
      small_font(base_font),
      fixed_font(QFontDatabase::systemFont(QFontDatabase::FixedFont)) {
  const bool dark = background.lightness() < text.lightness();
  const auto pick = [dark](QRgb on_light, QRgb on_dark) {
    return QColor(dark ? on_dark : on_light);
  };
  panel = tint(text, 0.035F);
  grid = tint(text, 0.07F);
  border = tint(text, 0.2F);
  faint_text = tint(text, 0.62F);
  accent = pick(0xA8329B, 0xF08CE4);
  sides[Side::host] = pick(0x1F62B8, 0x6FB1FF);
  sides[Side::terminal] = pick(0x0B7A62, 0x4FD1B0);
  sides[Side::unknown] = pick(0x7149B0, 0xBFA0F5);
  severities_ = {pick(0x526A80, 0x9DB4C8), pick(0xA86400, 0xF2B441), pick(0xC62828, 0xFF7B72)};

  const double size = QFontInfo(base_font).pointSizeF();
  small_font.setPointSizeF(size * 0.92);
  fixed_font.setStyleHint(QFont::Monospace);
  fixed_font.setPointSizeF(size * 0.92);
}

QColor Theme::tint(const QColor& colour, float share) const {
  const auto mix = [share](float under, float over) { return under + (over - under) * share; };
  return QColor::fromRgbF(mix(background.redF(), colour.redF()),
                          mix(background.greenF(), colour.greenF()),
                          mix(background.blueF(), colour.blueF()));
}

void paint_marker(QPainter& painter, const Theme& theme, Severity severity, const QPointF& centre) {
  painter.save();
  painter.setRenderHint(QPainter::Antialiasing);
  painter.translate(centre);
  painter.setPen(Qt::NoPen);
  painter.setBrush(theme.colour_of(severity));
  const QPen sign(theme.background, 1.8, Qt::SolidLine, Qt::RoundCap);
  if (severity == Severity::error) {
    constexpr QPointF octagon[] = {{-3, -7}, {3, -7}, {7, -3}, {7, 3},
                                   {3, 7},   {-3, 7}, {-7, 3}, {-7, -3}};
    painter.drawPolygon(octagon, std::size(octagon));
    painter.setPen(sign);
    painter.drawLine(QLineF(-2.7, -2.7, 2.7, 2.7));
    painter.drawLine(QLineF(-2.7, 2.7, 2.7, -2.7));
  } else if (severity == Severity::warning) {
    constexpr QPointF triangle[] = {{0, -7.5}, {8, 7}, {-8, 7}};
    painter.drawPolygon(triangle, std::size(triangle));
    painter.setPen(sign);
    painter.drawLine(QLineF(0, -2.5, 0, 1.5));
    painter.drawPoint(QPointF(0, 4.6));
  } else {
    painter.drawEllipse(QPointF(), 7, 7);
    painter.setPen(sign);
    painter.drawPoint(QPointF(0, -3.6));
    painter.drawLine(QLineF(0, -0.5, 0, 3.6));
  }
  painter.restore();
}

void paint_marker(QPainter& painter, const Theme& theme, Verdict verdict, const QPointF& centre) {
  const QRectF box(centre - QPointF(6.5, 6.5), QSizeF(13, 13));
  painter.save();
  painter.setRenderHint(QPainter::Antialiasing);
  painter.setBrush(theme.background);
  painter.setPen(verdict == Verdict::held ? theme.faint_text : theme.sides[Side::unknown]);
  painter.drawRoundedRect(box, 3, 3);
  QFont font = theme.font;
  font.setPixelSize(11);
  font.setBold(true);
  painter.setFont(font);
  painter.drawText(box, Qt::AlignCenter, verdict == Verdict::held ? "✓" : "?");
  painter.restore();
}

}  // namespace linetap::gui
