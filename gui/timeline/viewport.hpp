#pragma once

#include "line/excerpt.hpp"

namespace linetap::gui {

/// Which stretch of time a row of pixels shows. Pixel 0 is the left edge of the lanes. The origin
/// is an integer, so a character is placed as exactly after a month as after a second.
class Viewport {
 public:
  int width() const { return width_; }
  TimeRange range() const { return {start_, time_at(width_)}; }
  double x_of(Time time) const { return pixels(time - start_); }
  Time time_at(double x) const { return start_ + duration_of(x); }
  double pixels(Duration duration) const { return static_cast<double>(duration.count()) / scale_; }
  Duration duration_of(double pixels) const;

  /// Keeps the same stretch of time in view.
  void set_width(int width);
  /// The length of the capture, which limits panning and zooming out.
  void set_extent(Time end) { extent_ = end; }

  void show(TimeRange range);
  void show_all();
  /// A factor above 1 zooms in. The time at `x` stays where it is.
  void zoom(double factor, double x);
  /// A positive distance moves to later times.
  void pan(double pixels);
  void centre_on(Time time);

 private:
  void set_scale(double scale);
  void set_start(Time start);

  int width_ = 1000;
  Time extent_{};
  Time start_{};
  double scale_ = 1e6;  ///< Nanoseconds a pixel.
};

}  // namespace linetap::gui
