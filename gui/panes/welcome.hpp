#pragma once

#include <QList>
#include <functional>

class QAction;
class QWidget;

namespace linetap::gui {

/// What an empty window shows: a button for each action, and the samples.
QWidget* make_welcome(const QList<QAction*>& actions,
                      const std::function<void(const QString&)>& open);

}  // namespace linetap::gui
