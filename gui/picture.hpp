#pragma once

#include "formats/io/output.hpp"

class QWidget;

namespace linetap::gui {

/// Writes the widget as a PNG, and finishes the output. Throws Error.
void save_picture(QWidget& widget, formats::Output& output);

}  // namespace linetap::gui
