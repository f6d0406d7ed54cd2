#include "gui/document/packed_frames.hpp"

#include <algorithm>

#include "gui/document/packing.hpp"

namespace linetap::gui {
namespace {

/// A discipline has few kinds and fields, so a search is quicker than a map.
template <typename Item>
std::size_t intern(std::vector<Item>& known, const Item& item) {
  const auto index = static_cast<std::size_t>(std::ranges::find(known, item) - known.begin());
  if (index == known.size()) known.push_back(item);
  return index;
}

FrameOutline unpack_outline(Unpacker& in, const std::vector<std::string_view>& kinds) {
  FrameOutline outline;
  outline.start = in.duration();
  outline.end = outline.start + in.duration();
  outline.side = in.choice<Side>();
  outline.inferred = in.flag();
  outline.character_count = in.count();
  outline.kind = kinds[in.count()];
  outline.station = in.text();
  outline.summary = in.text();
  outline.request = in.maybe_count();
  outline.shifted = in.flag();
  return outline;
}

/// Most characters follow the one before with no gap and are like it, which takes one byte to say.
void pack_characters(Packer& out, const Frame& frame) {
  TimedCharacter last{{}, frame.side, frame.start, frame.start};
  for (const TimedCharacter& next : frame.characters) {
    const Duration gap = next.start - last.end;
    const bool unlike = next.side != last.side || next.uncertainty != last.uncertainty ||
                        next.end - next.start != last.end - last.start;
    out.character(next);
    out.count((gap != 0ns ? 1U : 0U) | (unlike ? 2U : 0U));
    if (gap != 0ns) out.duration(gap);
    if (unlike) {
      out.count(index_of(next.side));
      out.duration(next.end - next.start);
      out.duration(next.uncertainty);
    }
    last = next;
  }
}

void unpack_characters(Unpacker& in, Frame& frame) {
  Side side = frame.side;
  Time time = frame.start;
  Duration length{};
  Duration uncertainty{};
  for (TimedCharacter& next : frame.characters) {
    const Character character = in.character();
    const std::uint64_t changes = in.count();
    if ((changes & 1U) != 0) time += in.duration();
    if ((changes & 2U) != 0) {
      side = in.choice<Side>();
      length = in.duration();
      uncertainty = in.duration();
    }
    next = {character, side, time, time + length, uncertainty};
    time += length;
  }
}

void pack_value(Packer& out, const FieldValue& value) {
  const auto type = [&](FieldType which) { out.count(index_of(which)); };
  if (const auto* flag = std::get_if<bool>(&value)) {
    type(FieldType::flag);
    out.flag(*flag);
  } else if (const auto* number = std::get_if<std::int64_t>(&value)) {
    type(FieldType::integer);
    out.integer(*number);
  } else if (const auto* duration = std::get_if<Duration>(&value)) {
    type(FieldType::duration);
    out.duration(*duration);
  } else {
    type(FieldType::text);
    out.text(std::get<std::string>(value));
  }
}

FieldValue unpack_value(Unpacker& in) {
  switch (in.choice<FieldType>()) {
    case FieldType::flag: return in.flag();
    case FieldType::integer: return in.integer();
    case FieldType::duration: return in.duration();
    case FieldType::text: break;
  }
  return std::string(in.text());
}

}  // namespace

void PackedFrames::add(const Frame& frame, bool shifted) {
  offsets_.push_back(pool_.size());
  Packer out(pool_);
  out.duration(frame.start);
  out.duration(frame.end - frame.start);
  out.count(index_of(frame.side));
  out.flag(frame.inferred);
  out.count(frame.characters.size());
  out.count(intern(kinds_, frame.kind));
  out.text(frame.station);
  out.text(frame.summary);
  out.maybe_count(frame.request);
  out.flag(shifted);

  out.count(frame.number);
  out.text(frame.text);
  out.count(index_of(frame.role));
  out.flag(frame.retry);
  out.maybe_duration(frame.response_time);
  pack_characters(out, frame);
  out.count(frame.fields.size());
  for (const Field& field : frame.fields) {
    out.count(intern(specs_, field.spec));
    pack_value(out, field.value);
    out.count(field.range.first);
    out.count(field.range.count);
  }
}

void PackedFrames::shrink() {
  pool_.shrink_to_fit();
  offsets_.shrink_to_fit();
}

FrameOutline PackedFrames::outline(std::size_t index) const {
  Unpacker in(std::string_view(pool_).substr(offsets_[index]));
  return unpack_outline(in, kinds_);
}

void PackedFrames::unpack(std::size_t index, Frame& frame) const {
  Unpacker in(std::string_view(pool_).substr(offsets_[index]));
  const FrameOutline head = unpack_outline(in, kinds_);
  frame.start = head.start;
  frame.end = head.end;
  frame.side = head.side;
  frame.inferred = head.inferred;
  frame.characters.resize(head.character_count);
  frame.kind = head.kind;
  frame.station = head.station;
  frame.summary = head.summary;

  frame.number = in.count();
  frame.text = in.text();
  frame.role = in.choice<Role>();
  frame.retry = in.flag();
  frame.request = head.request;
  frame.response_time = in.maybe_duration();
  unpack_characters(in, frame);
  frame.fields.resize(in.count());
  for (Field& field : frame.fields) {
    field.spec = specs_[in.count()];
    field.value = unpack_value(in);
    field.range.first = in.count();
    field.range.count = in.count();
  }
}

}  // namespace linetap::gui
