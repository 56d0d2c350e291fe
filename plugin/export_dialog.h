#pragma once

#include "processing/algorithms/algorithm.h"

#include <QSize>

namespace tl {

/// Opens the dialog of "Export animation" with the settings of the project's last export, and with file names
/// that are not taken yet. Scripts know nothing of these settings.
class ExportDialog : public QObject {
public:
  explicit ExportDialog(QObject &mainWindow) : mMainWindow(mainWindow) {}

  /// Returns when the dialog is closed. `ofFilm` has the values that follow from the film's plan, and `view`
  /// is the size of its frame.
  void open(const QVariantMap &ofFilm, QSize view);
  /// Call this for every run that succeeds. It remembers the settings of those from this dialog.
  void hear(const Algorithm::Finished &run);

private:
  /// Returns the value for VIDEO or FRAMES that follows from the user's last choice.
  QVariant destinationFor(const QVariant &chosen) const;

  QObject &mMainWindow;
  int mOpenDialogs = 0;
  QVariantMap mOfFilm;
  QVariantMap mOffered;
  QString mShape; ///< This is a ratio such as "9:16", and empty for a wide frame.
};

} // namespace tl
