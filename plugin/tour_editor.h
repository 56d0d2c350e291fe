#pragma once

#include "plugin/tour_preview.h"

#include <QTimer>
#include <QWidget>

class QLabel;
class QPushButton;
class QTableWidget;

namespace tl {

/// This widget lists a tour's stops, which the user takes from the canvas. They are stored as one group of
/// the project's bookmarks.
class TourEditor : public QWidget {
public:
  /// `freeCanvas` is called before the editor moves the canvas, and `plan` is called to open the dialog that
  /// labels the tour.
  TourEditor(QgsMapCanvas &canvas, std::function<void()> freeCanvas, const std::function<void()> &plan,
             QWidget *parent);

private:
  void load();
  void save(int chosen);
  void enableButtons();
  SavedView viewOfCanvas() const;
  void takeCell(int row, int column);
  void moveStop(int by);
  void togglePreview();

  QgsMapCanvas &mCanvas;
  std::function<void()> mFreeCanvas;
  std::vector<SavedView> mViews;
  QTableWidget *mTable;
  QLabel *mFault; ///< It says what is wrong with the stops' times, and is hidden while nothing is.
  QList<QPushButton *> mForOneStop;
  QList<QPushButton *> mForTour;
  QPushButton *mPreviewButton = nullptr;
  QTimer mReload;
  TourPreview mPreview;
};

} // namespace tl
