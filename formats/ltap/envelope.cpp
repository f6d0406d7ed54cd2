#include "formats/ltap/envelope.hpp"

#include <zlib.h>

namespace linetap::formats {
namespace {

/// The tag of Chunk.marker, the marker, and the tag of Chunk.body.
constexpr std::string_view marker_and_tags = "\x09\x89LTAP\r\n\x1A\x12";
constexpr char checksum_tag = 0x1D;
constexpr std::size_t trailer_size = 5;

std::string varint_of(std::size_t value) {
  std::string bytes;
  for (; value >= 0x80; value >>= 7U) bytes += static_cast<char>(value | 0x80U);
  return bytes + static_cast<char>(value);
}

std::string trailer_of(std::string_view body) {
  const auto checksum = ::crc32_z(0, reinterpret_cast<const Bytef*>(body.data()), body.size());
  std::string trailer{checksum_tag};
  for (unsigned shift = 0; shift < 32; shift += 8) trailer += static_cast<char>(checksum >> shift);
  return trailer;
}

/// Steps through a chunk's head. Past the end of the bytes, anything is taken to match.
struct HeadCursor {
  std::string_view bytes;
  std::size_t at = 0;
  bool matches = true;

  void expect(std::string_view wanted) {
    if (at < bytes.size()) matches &= wanted.starts_with(bytes.substr(at, wanted.size()));
    at += wanted.size();
  }

  /// Three bytes of varint are enough for the largest chunk.
  std::size_t length() {
    std::size_t value = 0;
    for (unsigned shift = 0; shift < 21; shift += 7) {
      const unsigned byte = at < bytes.size() ? static_cast<unsigned char>(bytes[at]) : 0U;
      ++at;
      value |= (byte & 0x7FU) << shift;
      if (byte < 0x80) return value;
    }
    matches = false;
    return 0;
  }
};

}  // namespace

std::string wrap_body(std::string_view body) {
  const std::string head = std::string(marker_and_tags) + varint_of(body.size());
  std::string chunk = first_byte_of_chunk + varint_of(head.size() + body.size() + trailer_size);
  return chunk.append(head).append(body).append(trailer_of(body));
}

Envelope::Envelope(std::string_view bytes) {
  HeadCursor head{bytes};
  head.expect({&first_byte_of_chunk, 1});
  const std::size_t chunk_length = head.length();
  const std::size_t chunk_end = head.at + chunk_length;
  head.expect(marker_and_tags);
  const std::size_t body_length = head.length();
  if (!head.matches) return;
  if (head.at > bytes.size()) {
    fit = Fit::cut_off;
    return;
  }
  // The two lengths check each other, so a damaged one is not taken for a file that was cut short.
  if (body_length > largest_body || head.at + body_length + trailer_size != chunk_end) return;
  size = chunk_end;
  fit = size > bytes.size() ? Fit::cut_off : Fit::whole;
  if (fit == Fit::cut_off) return;
  body = bytes.substr(head.at, body_length);
  trailer = bytes.substr(head.at + body_length, trailer_size);
}

bool Envelope::checksum_holds() const { return fit == Fit::whole && trailer == trailer_of(body); }

bool starts_like_log(std::string_view start) {
  return Envelope(start).fit != Envelope::Fit::none &&
         start.substr(0, longest_chunk_head).find(marker_and_tags.substr(0, 2)) !=
             std::string_view::npos;
}

bool holds_log_marker(std::string_view start) {
  return start.find(marker_and_tags) != std::string_view::npos;
}

}  // namespace linetap::formats
