#include <QPainter>

#include "gui/document/wording.hpp"
#include "gui/plain_text.hpp"
#include "gui/timeline/character_painter.hpp"
#include "gui/timeline/visible.hpp"

namespace linetap::gui {
namespace {

constexpr double narrowest_box = 5;

class LanePainter {
 public:
  LanePainter(QPainter& painter, const Scene& scene, const Lane& lane)
      : painter_(painter),
        scene_(scene),
        theme_(scene.theme),
        lane_(lane),
        index_(scene.document.lane(lane.side)),
        metrics_(theme_.font),
        characters_(painter, scene) {}

  void paint() {
    visit_visible(
        index_, scene_.view, 1, narrowest_box,
        [this](const TimeIndex::Entry& entry) { paint_frame(entry.item); },
        [this](std::size_t first, std::size_t last) { paint_crowd(first, last); });
    paint_selection();
    characters_.paint_caption();
  }

 private:
  QRectF box_of(Time start, Time end) const {
    const double left = scene_.x_of(start);
    return lane_.frames.between(left, std::max(left + 1, scene_.x_of(end)));
  }

  /// Frames too small to tell apart. The solid part's height is the share of the time in use.
  void paint_crowd(std::size_t first, std::size_t last) {
    const QColor& colour = theme_.sides[lane_.side];
    // The whole cell, or rounding would leave stripes in steady traffic.
    const Duration cell = std::max(scene_.view.duration_of(1), 1ns);
    const Time from = index_[first].start / cell * cell;
    QRectF bar = box_of(from, std::max(from + cell, index_[last - 1].end));
    painter_.fillRect(bar, theme_.tint(colour, 0.45F));
    const double share = scene_.view.pixels(index_.busy(first, last)) / bar.width();
    bar.setTop(bar.bottom() - std::ceil(bar.height() * std::min(share, 1.0)));
    painter_.fillRect(bar, colour);
  }

  void paint_frame(FrameNumber number) {
    const FrameOutline frame = scene_.document.outline(number);
    const QColor colour =
        frame.kind == unframed_kind ? theme_.faint_text : theme_.sides[lane_.side];
    const QRectF box = box_of(frame.start, frame.end);
    const bool selected = scene_.selection.frame() == number;
    painter_.fillRect(box, theme_.tint(colour, selected ? 0.3F : 0.16F));

    QRectF label = box;
    if (characters_.are_legible(frame)) {
      label.setHeight(std::floor(std::max(metrics_.height() + 1, box.height() * 0.3)));
      characters_.paint(number, {label.bottom(), box.bottom() - label.bottom()}, colour);
    }
    paint_label(frame, label);

    painter_.setPen(QPen(colour, 0, frame.inferred ? Qt::DashLine : Qt::SolidLine));
    painter_.setBrush(Qt::NoBrush);
    painter_.drawRect(box.adjusted(0, 0, -1, -1));
  }

  void paint_label(const FrameOutline& frame, const QRectF& box) {
    const std::vector<std::string> labels = frame_labels(frame);
    painter_.setFont(theme_.font);
    painter_.setPen(theme_.text);
    // A frame that runs out of view keeps its label in view.
    const QRectF inside = in_view(box).adjusted(2, 0, -2, 0);
    if (const QString label = fitting_label(labels, inside.width()); !label.isEmpty()) {
      painter_.drawText(inside, Qt::AlignCenter, label);
      return;
    }
    // A frame of a character or two is labelled in the silence after it.
    const std::size_t next = index_.first_starting_from(frame.start + 1ns);
    QRectF beside = box;
    beside.setLeft(box.right() + 5);
    beside.setRight(next < index_.size() ? scene_.x_of(index_[next].start) - 10 : scene_.width());
    if (const QString label = fitting_label(labels, in_view(beside).width()); !label.isEmpty()) {
      painter_.drawText(beside, Qt::AlignVCenter, label);
    } else if (inside.width() > 3 * metrics_.averageCharWidth()) {
      painter_.drawText(inside, Qt::AlignCenter, elided(labels.back(), inside.width()));
    }
  }

  QRectF in_view(QRectF box) const {
    box.setLeft(std::max(box.left(), 0.0));
    box.setRight(std::min(box.right(), scene_.width()));
    return box;
  }

  QString elided(const std::string& label, double width) const {
    return metrics_.elidedText(to_qt(label), Qt::ElideRight, width);
  }

  /// Empty if there is no room for even the shortest.
  QString fitting_label(const std::vector<std::string>& labels, double width) const {
    const double letters = width / metrics_.averageCharWidth();
    if (letters < 2) return {};
    // A good part of the summary says more than the kind alone.
    if (letters > 20) return elided(labels.front(), width - 6);
    for (const std::string& label : labels) {
      if (metrics_.horizontalAdvance(to_qt(label)) <= width) return to_qt(label);
    }
    return {};
  }

  void paint_selection() {
    if (!scene_.selection.frame()) return;
    const FrameOutline frame = scene_.document.outline(*scene_.selection.frame());
    if (frame.side != lane_.side) return;
    painter_.setPen(QPen(theme_.text, 2, Qt::SolidLine, Qt::SquareCap, Qt::MiterJoin));
    painter_.setBrush(Qt::NoBrush);
    painter_.drawRect(box_of(frame.start, frame.end).adjusted(-1, -1, 1, 1));
  }

  QPainter& painter_;
  const Scene& scene_;
  const Theme& theme_;
  const Lane& lane_;
  const TimeIndex& index_;
  QFontMetricsF metrics_;
  CharacterPainter characters_;
};

}  // namespace

void paint_lane(QPainter& painter, const Scene& scene, const Lane& lane) {
  LanePainter(painter, scene, lane).paint();
}

}  // namespace linetap::gui
