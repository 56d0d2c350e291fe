#pragma once

#include <QObject>

namespace tl {

/// This object sees our algorithms' dialogs open in a window, and mends what QGIS's widgets cannot
/// do. A list of layers would drop one of two that have the same source, a list of fields would take no
/// expression, and the dialog would be too low for its first screen.
class DialogWatch : public QObject {
public:
  DialogWatch(QObject &mainWindow, QObject *parent);

protected:
  bool eventFilter(QObject *watched, QEvent *event) override;

private:
  QObject &mMainWindow;
};

} // namespace tl
