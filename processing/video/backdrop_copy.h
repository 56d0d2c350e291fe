#pragma once

#include "processing/input/web/server_watch.h"
#include "processing/video/backdrop.h"
#include "processing/video/frame_description.h"

#include <qgsmaprendererjob.h>

namespace tl {

/// This holds copies of a backdrop's layers for one thread that renders. The copies refer to each other as
/// the originals do.
class BackdropCopy {
public:
  /// The constructor must run on the thread that owns the layers.
  BackdropCopy(const Backdrop &backdrop, const QgsLabelingEngineSettings &labeling);

  /// Returns the layers of the map, the topmost first.
  const QList<QgsMapLayer *> &layers() const { return mTop; }
  const QgsLabelingEngineSettings &labeling() const { return mLabeling; }
  /// Returns a map from the id of each original to that of its copy.
  const QHash<QString, QString> &ids() const { return mIds; }
  bool hasLabels() const { return mHasLabels; }

  void moveTo(QThread *thread) const;
  /// Tries again to open the layers whose server kept them from opening.
  void reopen();
  /// Fades the layers for a frame, and reads the vector tiles that its view needs. It fails if a tile cannot
  /// be read.
  void prepareFor(const FrameDescription &description, const QgsMapSettings &view, ServerWatch &servers,
                  const Control &control);
  /// Returns a warning for each layer that is missing or failed, by its name. `errors` are those of the last
  /// drawing.
  QMap<QString, QString> problemsWith(const QgsMapRendererJob::Errors &errors) const;

private:
  QList<QgsMapLayer *> copiesOf(const QList<QgsMapLayer *> &layers, const Backdrop &backdrop);
  QgsMapLayer *copyOf(QgsMapLayer *layer, const Backdrop &backdrop);

  /// This maps each original to its copy, or to null if it cannot be opened.
  std::map<const QgsMapLayer *, std::unique_ptr<QgsMapLayer>> mCopies;
  /// This maps each original to the opacity that its style has.
  std::map<const QgsMapLayer *, double> mOpacities;
  std::vector<std::unique_ptr<QgsMapLayer>> mTileLabels;
  QList<QgsMapLayer *> mTop;
  QgsLabelingEngineSettings mLabeling;
  QHash<QString, QString> mIds;
  QStringList mLost;
  /// These copies did not open. Each comes with the XML of its style.
  QHash<QgsMapLayer *, QString> mClosed;
  bool mHasLabels = false;
};

} // namespace tl
