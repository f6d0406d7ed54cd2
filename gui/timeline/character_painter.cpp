#include "gui/timeline/character_painter.hpp"

#include <QPainter>
#include <utility>

#include "gui/document/wording.hpp"
#include "gui/plain_text.hpp"
#include "gui/timeline/bits.hpp"

namespace linetap::gui {
namespace {

constexpr double narrowest_character_with_bits = 70;

}  // namespace

CharacterPainter::CharacterPainter(QPainter& painter, const Scene& scene)
    : painter_(painter), scene_(scene), metrics_(scene.theme.fixed_font) {}

bool CharacterPainter::are_legible(const FrameOutline& frame) const {
  const auto count = static_cast<double>(frame.character_count);
  const double width = scene_.view.pixels(frame.end - frame.start);
  return count > 0 && width >= count * (2 * metrics_.averageCharWidth() + 3);
}

void CharacterPainter::paint(FrameNumber number, const Band& row, const QColor& colour) {
  scene_.document.snapshot().unpack(number, frame_);
  const std::vector<std::string_view> spelling = spelling_of(scene_.document, frame_);
  const Theme& theme = scene_.theme;
  const TimeRange range = scene_.view.range();
  const CharacterRange chosen =
      scene_.selection.frame() == number ? scene_.selection.characters() : CharacterRange{};
  painter_.setFont(theme.fixed_font);
  for (std::size_t i = 0; i < frame_.characters.size(); ++i) {
    const TimedCharacter& character = frame_.characters[i];
    if (character.end < range.from || character.start > range.to) continue;
    QRectF cell = row.between(scene_.x_of(character.start), scene_.x_of(character.end));
    const bool is_last = i + 1 == frame_.characters.size();
    painter_.fillRect(cell.adjusted(0, 0, is_last ? 0 : 1, 0), theme.tint(colour, 0.45F));
    if (cell.width() < 2) continue;
    cell.adjust(1, 1, 0, 0);
    const bool is_chosen = i >= chosen.first && i < chosen.first + chosen.count;
    painter_.fillRect(cell, is_chosen ? theme.tint(colour, 0.2F) : theme.background);
    if (is_chosen) painter_.fillRect(QRectF(cell.left(), cell.top(), cell.width(), 2), theme.text);

    if (scene_.view.pixels(character.end - character.start) >= narrowest_character_with_bits) {
      cell.setHeight(std::floor(metrics_.height()) + 2);
      const Band wave{cell.bottom(), row.bottom() - cell.bottom()};
      paint_bits(character, wave, colour);
      const bool follows_on = i > 0 && frame_.characters[i - 1].end >= character.start;
      if (!follows_on) paint_uncertainty(character, wave);
    }
    paint_cell(character, spelling[i], cell);
  }
}

bool CharacterPainter::paint_text(const QRectF& room, const std::string& text) {
  const auto [entry, is_new] = laid_out_.try_emplace(text);
  QStaticText& laid = entry->second;
  if (is_new) {
    laid.setTextFormat(Qt::PlainText);
    laid.setText(to_qt(text));
    laid.prepare({}, scene_.theme.fixed_font);
  }
  const QSizeF size = laid.size();
  if (size.width() > room.width()) return false;
  painter_.drawStaticText((room.center() - QPointF(size.width(), size.height()) / 2).toPoint(),
                          laid);
  return true;
}

void CharacterPainter::paint_cell(const TimedCharacter& character, std::string_view spelled,
                                  const QRectF& cell) {
  const Theme& theme = scene_.theme;
  if (character.damaged()) painter_.fillRect(cell, theme.colour_of(Severity::error));
  painter_.setPen(character.damaged() ? theme.background : theme.text);
  const std::string hex = character_text(character);
  QRectF room = cell & QRectF(0, cell.top(), scene_.width(), cell.height());
  if (cell.height() >= 2 * metrics_.height()) {
    room.setHeight(cell.height() / 2);
    if (!paint_text(room, std::string(spelled)) && !spelled.empty()) paint_text(room, "·");
    room.translate(0, room.height());
    if (!character.damaged()) painter_.setPen(theme.faint_text);
  } else if (!spelled.empty() && paint_text(room, hex + " " + std::string(spelled))) {
    return;
  }
  // The solid fill still tells of damage where its sign has no room.
  if (!paint_text(room, hex)) paint_text(room, character_text({character.value}));
}

void CharacterPainter::paint_bits(const TimedCharacter& character, const Band& row,
                                  const QColor& colour) {
  drew_bits_ = true;
  const Theme& theme = scene_.theme;
  const Framing framing = scene_.document.settings_at(character.side, character.start).framing;
  const bool has_names = row.height >= metrics_.height() + 14;
  const Band names{row.bottom() - metrics_.height() - 1, metrics_.height()};
  const double high = row.top + 2;
  const double low = std::floor((has_names ? names.top : row.bottom() - 2) - 3);
  const auto x_after = [&](int half_bits) {
    return scene_.x_of(character.start +
                       (character.end - character.start) * half_bits / framing.half_bits());
  };

  int passed = 0;
  std::optional<bool> level = framing.synchronous() ? std::nullopt : std::optional(true);
  for (const Bit& bit : bits_of(character, framing)) {
    const double left = x_after(passed);
    const double right = x_after(passed += bit.half_bits);
    const QColor ink = bit.faulty ? theme.colour_of(Severity::error) : colour;
    if (bit.mark)
      painter_.fillRect(QRectF(left, high, right - left, low - high), theme.tint(ink, 0.12F));
    painter_.fillRect(QRectF(left, high, 1, row.bottom() - high - 1), theme.grid);
    if (std::exchange(level, bit.mark) == !bit.mark)
      painter_.fillRect(QRectF(left, high, 2, low - high + 2), ink);
    painter_.fillRect(QRectF(left, bit.mark ? high : low, right - left, 2), ink);
    if (!has_names) continue;
    painter_.setPen(bit.faulty ? ink : theme.faint_text);
    const QRectF room = names.between(std::max(left, 0.0), std::min(right, scene_.width()));
    if (!paint_text(room.adjusted(2, 0, -2, 0), std::string(bit.name) + (bit.faulty ? "!" : ""))) {
      paint_text(room, std::string(bit.faulty ? "!" : bit.short_name));
    }
  }
}

void CharacterPainter::paint_uncertainty(const TimedCharacter& character, const Band& row) {
  const QRectF doubt = row.between(scene_.x_of(character.start - character.uncertainty),
                                   scene_.x_of(character.start));
  if (doubt.width() < 1) return;
  painter_.fillRect(doubt, QBrush(scene_.theme.faint_text, Qt::BDiagPattern));
}

void CharacterPainter::paint_caption() {
  if (!drew_bits_) return;
  std::string text = "Bits are drawn from each character's value, not sampled.";
  if (const Duration doubt = scene_.document.uncertainty(); doubt > 0ns) {
    text += " Hatched: it may have started up to " + describe(doubt) + " earlier.";
  }
  const QFontMetricsF metrics(scene_.theme.small_font);
  const QRectF box(4, scene_.layout.findings.bottom() - metrics.height() - 4,
                   metrics.horizontalAdvance(to_qt(text)) + 8, metrics.height() + 2);
  painter_.fillRect(box, scene_.theme.panel);
  painter_.setFont(scene_.theme.small_font);
  painter_.setPen(scene_.theme.faint_text);
  painter_.drawText(box, Qt::AlignCenter, to_qt(text));
}

}  // namespace linetap::gui
