#include "gui/panes/frame_model.hpp"

#include "gui/document/wording.hpp"

namespace linetap::gui {
namespace {

constexpr ListColumn frame_columns[] = {
    {"No.", 8, true}, {"Time (s)", 12, true}, {"Side", 9},
    {"Station", 7},   {"Summary", 28},        {"Bytes", 8},
};

std::string leading_bytes(const Frame& frame) {
  constexpr std::size_t most = 64;
  std::string text;
  for (std::size_t i = 0; i < std::min(frame.characters.size(), most); ++i) {
    text += (i == 0 ? "" : " ") + character_text(frame.characters[i]);
  }
  return frame.characters.size() > most ? text + " …" : text;
}

}  // namespace

FrameModel::FrameModel(const Document& document) : ListModel(document, frame_columns) {}

std::optional<int> FrameModel::row_of(const Selection& selection) const {
  if (!selection.frame()) return std::nullopt;
  return static_cast<int>(*selection.frame() - 1);
}

void FrameModel::select(int row, Selection& selection) const {
  selection.select_frame(static_cast<FrameNumber>(row) + 1);
}

std::string FrameModel::text(std::size_t row, int column) const {
  const FrameOutline frame = document().outline(row + 1);
  switch (column) {
    case number: return std::to_string(row + 1);
    case time: return time_text(document(), frame.start);
    case side: return capitalised(name_of(frame.side)) + (frame.inferred ? "?" : "");
    case station: return printable(frame.station);
    case summary: return frame_labels(frame).front();
    default: return leading_bytes(document().frame(row + 1));
  }
}

QVariant FrameModel::style(std::size_t row, int column, int role) const {
  if (role == Qt::FontRole && column == bytes) return theme().fixed_font;
  if (role == Qt::ForegroundRole && column == side) {
    return theme().sides[document().outline(row + 1).side];
  }
  if (role == Qt::DecorationRole && column == summary) {
    const auto finding = document().gravest_finding(row + 1);
    if (finding) return marker(document().finding(*finding).severity);
  }
  return {};
}

}  // namespace linetap::gui
