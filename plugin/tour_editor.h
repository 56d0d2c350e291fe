#pragma once

#include "core/camera/tour.h"
#include "processing/film/camera/saved_views.h"

#include <QElapsedTimer>
#include <QTimer>
#include <QWidget>

class QgsMapCanvas;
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
  /// Returns a saved view as the canvas would show it, or nothing if the canvas's CRS cannot hold it.
  std::optional<View> onCanvas(const SavedView &view) const;
  void showView(const View &view);
  void preview();
  void showPreviewFrame();

  QgsMapCanvas &mCanvas;
  std::function<void()> mFreeCanvas;
  std::vector<SavedView> mViews;
  QTableWidget *mTable;
  QList<QPushButton *> mForOneStop;
  QList<QPushButton *> mForTour;
  QPushButton *mPreviewButton = nullptr;
  QTimer mReload;
  std::optional<Camera> mPreview;
  QTimer mPreviewFrames;
  QElapsedTimer mPreviewTime;
};

} // namespace tl
