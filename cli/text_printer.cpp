#include <fmt/format.h>

#include <algorithm>

#include "cli/printer.hpp"

namespace linetap::cli {
namespace {

/// Milliseconds for a port's timestamps, microseconds for finer ones: no digit is made up.
int time_decimals(const Header& header) {
  const bool coarse = std::ranges::any_of(
      header.channels, [](const Channel& channel) { return channel.uncertainty >= 1ms; });
  return coarse ? 3 : 6;
}

Colour side_colour(Side side) {
  if (side == Side::unknown) return Colour::plain;
  return side == Side::host ? Colour::cyan : Colour::green;
}

class TextPrinter final : public DecodeListener {
 public:
  TextPrinter(TextOutput& out, const Header& header, const PrintOptions& options)
      : out_(out), options_(options), decimals_(time_decimals(header)) {}

  bool wants_detail() const override { return options_.frames; }

  bool wants_fields() const override { return options_.frames && options_.verbose; }

  void on_frame(const Frame& frame) override {
    if (!options_.frames) return;
    std::string side(name_of(frame.side));
    if (frame.inferred) side += '?';
    begin_row(frame.start, side, side_colour(frame.side));
    out_.write(frame.summary);
    if (options_.verbose) {
      out_.line();
      print_detail(frame);
      return;
    }
    if (!frame.characters.empty()) {
      const std::size_t width = display_width(frame.summary);
      pad(std::max(summary_width, width + 2) - width);
      const auto shown = std::span(frame.characters).first(std::min(frame.characters.size(), peek));
      out_.write(hex_of(shown, " "), Colour::dim);
      if (shown.size() < frame.characters.size()) out_.write(" …", Colour::dim);
    }
    out_.line();
  }

  void on_finding(const Finding& finding) override {
    const Colour colour = colour_of(finding.severity);
    begin_row(finding.place.time, name_of(finding.severity), colour);
    out_.write(finding.rule->name, colour);
    out_.write(": ");
    out_.line(finding.message);
  }

  void on_line_event(const Event& event) override {
    const auto type = line_event_type(event, options_);
    if (type.empty()) return;
    begin_row(event.time, type, Colour::magenta);
    out_.line(describe(event));
  }

 private:
  static constexpr std::size_t time_width = 12;
  static constexpr std::size_t label_width = 11;
  static constexpr std::size_t summary_width = 44;
  static constexpr std::size_t peek = 10;

  void pad(std::size_t count) {
    constexpr std::string_view blanks = "                                                ";
    static_assert(blanks.size() >= summary_width);
    out_.write(blanks.substr(0, count));
  }

  void begin_row(Time time, std::string_view label, Colour colour) {
    const Duration unit = decimals_ == 3 ? 1ms : 1us;
    const auto units = (time + unit / 2) / unit;
    const auto per_second = 1s / unit;
    const fmt::format_int whole(units / per_second);
    // Adding a whole second keeps the fraction's leading zeros.
    const fmt::format_int fraction(per_second + units % per_second);
    pad(time_width - std::min(time_width, whole.size() + fraction.size()));
    out_.write({whole.data(), whole.size()});
    out_.write(".");
    out_.write({fraction.data() + 1, fraction.size() - 1});
    pad(2);
    out_.write(label, colour);
    pad(label_width - label.size());
  }

  void print_detail(const Frame& frame) {
    const auto detail = [&](std::string_view name, const std::string& text) {
      pad(time_width + 2 + label_width + 2);
      out_.write(fmt::format("{:<22}", name), Colour::dim);
      out_.line(text);
    };
    constexpr std::size_t row_length = 16;
    for (std::size_t i = 0; i < frame.characters.size(); i += row_length) {
      const auto count = std::min(row_length, frame.characters.size() - i);
      detail(i == 0 ? "bytes" : "", hex_of(std::span(frame.characters).subspan(i, count), " "));
    }
    if (!frame.text.empty()) detail("text", printable(frame.text));
    if (frame.response_time) detail("response_time", describe(*frame.response_time));
    for (const Field& field : frame.fields) detail(field.spec->name, describe(field.value));
  }

  TextOutput& out_;
  PrintOptions options_;
  int decimals_;
};

}  // namespace

std::unique_ptr<DecodeListener> make_text_printer(TextOutput& out, const Header& header,
                                                  const PrintOptions& options) {
  return std::make_unique<TextPrinter>(out, header, options);
}

}  // namespace linetap::cli
