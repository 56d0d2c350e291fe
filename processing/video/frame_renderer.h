#pragma once

#include "core/run/control.h"
#include "processing/video/label_sprites.h"

#include <qgsvectorlayer.h>

#include <QImage>
#include <QThread>

namespace tl {

struct FrameOptions {
  double resolution = 1; ///< Image pixels for one planned pixel.
  double fade = 0;       ///< Seconds.
  bool marker = false;
  QColor background = Qt::white;
  QSize margin;
  QgsCoordinateTransformContext transforms;
  QgsExpressionContext expressions;
  QgsLabelingEngineSettings labeling;
};

/// Renders frames from copies of the layers, so that each thread can have its own and the project is not
/// touched.
class FrameRenderer {
public:
  /// On the thread that owns the layers; the first background layer is on top, and those that are `planned`
  /// lose their own labels. The copies then belong to no thread.
  FrameRenderer(const QgsVectorLayer &activities, const QList<QgsMapLayer *> &background,
                const QList<QgsVectorLayer *> &planned);

  /// Call these on the thread that renders, before and after.
  void takeLayers() const { moveLayersTo(QThread::currentThread()); }
  void releaseLayers() const { moveLayersTo(nullptr); }

  /// `length` is that of the frame in milliseconds, for the background's temporal filters.
  QImage render(const MapCamera &camera, const FrameOptions &options, Time time, double length,
                const Control &control);

private:
  void moveLayersTo(QThread *thread) const;

  std::unique_ptr<QgsVectorLayer> mActivities;
  std::vector<std::unique_ptr<QgsMapLayer>> mBackground;
  std::unique_ptr<LabelSprites> mSprites;
  std::unique_ptr<QgsVectorLayer> mMasks; ///< Null unless the labels have masks.
  bool mMasksAreReady = false;
  bool mHasOtherLabels = false;
};

} // namespace tl
