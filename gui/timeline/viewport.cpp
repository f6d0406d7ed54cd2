#include "gui/timeline/viewport.hpp"

#include <algorithm>
#include <cmath>

namespace linetap::gui {
namespace {

constexpr double finest_scale = 2;
/// The share of the width left free on each side of a whole capture.
constexpr double edge_margin = 0.02;

}  // namespace

Duration Viewport::duration_of(double pixels) const {
  // A drag can go far outside the window; this keeps sums of times within 64 bits.
  const double most = 3.0 * static_cast<double>(latest_time.count());
  return Duration{std::llround(std::clamp(pixels * scale_, -most, most))};
}

void Viewport::set_width(int width) {
  width = std::max(width, 1);
  scale_ = std::max(finest_scale, scale_ * width_ / width);
  width_ = width;
}

void Viewport::show(TimeRange range) {
  set_scale(static_cast<double>(range.length().count()) / width_);
  centre_on(range.middle());
}

void Viewport::show_all() { zoom(1e-30, 0); }

void Viewport::zoom(double factor, double x) {
  const Time anchor = time_at(x);
  set_scale(scale_ / factor);
  set_start(anchor - duration_of(x));
}

void Viewport::pan(double pixels) { set_start(time_at(pixels)); }

void Viewport::centre_on(Time time) { set_start(time - duration_of(width_ / 2.0)); }

void Viewport::set_scale(double scale) {
  const auto whole = static_cast<double>(std::max<Duration>(extent_, 1ms).count());
  scale_ = std::max(finest_scale, std::min(scale, whole / (width_ * (1 - 2 * edge_margin))));
}

void Viewport::set_start(Time start) {
  const Time earliest = -duration_of(width_ * edge_margin);
  const Time latest = extent_ - duration_of(width_ * (1 - edge_margin));
  start_ = std::max(earliest, std::min(start, latest));
}

}  // namespace linetap::gui
