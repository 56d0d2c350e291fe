#pragma once

#include <QObject>

namespace tl {

/// Sees our algorithms' dialogs open in a window, and has their lists of layers tell twins apart. Else such a
/// list shows one line for two layers with the same source, and drops the other.
class DialogWatch : public QObject {
public:
  DialogWatch(QObject &mainWindow, QObject *parent);

protected:
  bool eventFilter(QObject *watched, QEvent *event) override;

private:
  QObject &mMainWindow;
};

} // namespace tl
