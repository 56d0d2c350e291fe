#pragma once

#include "plugin/frame_guide.h"
#include "plugin/tour_preview.h"

#include <QPointer>
#include <QTimer>
#include <QWidget>

class QComboBox;
class QDoubleSpinBox;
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
  TourEditor(const TourEditor &) = delete;
  TourEditor &operator=(const TourEditor &) = delete;
  ~TourEditor() override;

protected:
  void showEvent(QShowEvent *event) override;
  void hideEvent(QHideEvent *event) override;

private:
  QLayout *makeFrameChoice();
  void load();
  void showStop(int row);
  void save(int chosen);
  /// Lets the buttons and the frame on the canvas suit the chosen stop.
  void followChoice();
  double tiltOfChosenStop() const;
  void showTilt(double tilt);
  SavedView viewOfCanvas() const;
  void takeCell(int row, int column);
  void moveStop(int by);
  void togglePreview();

  QgsMapCanvas &mCanvas;
  std::function<void()> mFreeCanvas;
  std::vector<SavedView> mViews;
  TourDraft mDraft;
  QComboBox *mShape;
  QDoubleSpinBox *mSafeArea;
  QTableWidget *mTable;
  QLabel *mTotal;
  QLabel *mFault; ///< It says what is wrong with the stops, and is hidden while nothing is.
  QList<QPushButton *> mForOneStop;
  QList<QPushButton *> mForTour;
  QPushButton *mPreviewButton = nullptr;
  QPointer<FrameGuide> mGuide; ///< The canvas owns it, and may be destroyed first.
  QTimer mReload;
  TourPreview mPreview;
};

} // namespace tl
