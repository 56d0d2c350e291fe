#pragma once

#include "processing/input/web/server_watch.h"
#include "processing/video/backdrop.h"
#include "processing/video/shot.h"

#include <qgsmaprendererjob.h>

namespace tl {

/// A backdrop's layers for one thread that renders. What tied the originals to each other ties the copies.
class BackdropCopy {
public:
  /// On the thread that owns the layers.
  BackdropCopy(const Backdrop &backdrop, const QgsLabelingEngineSettings &labeling);

  /// The first is on top.
  const QList<QgsMapLayer *> &layers() const { return mTop; }
  const QgsLabelingEngineSettings &labeling() const { return mLabeling; }
  /// From an original's id to its copy's.
  const QHash<QString, QString> &ids() const { return mIds; }
  bool hasLabels() const { return mHasLabels; }

  void moveTo(QThread *thread) const;
  /// Tries the layers again whose server kept them from opening.
  void reopen();
  /// Fades the layers for a shot. Reads the vector tiles that its view needs, and fails if one cannot be
  /// read.
  void prepareFor(const Shot &shot, const QgsMapSettings &view, ServerWatch &servers, const Control &control);
  /// Warnings by layer, after a drawing with these errors.
  QMap<QString, QString> problemsWith(const QgsMapRendererJob::Errors &errors) const;

private:
  QList<QgsMapLayer *> copiesOf(const QList<QgsMapLayer *> &layers, const Backdrop &backdrop);
  QgsMapLayer *copyOf(QgsMapLayer *layer, const Backdrop &backdrop);

  std::map<const QgsMapLayer *, std::unique_ptr<QgsMapLayer>> mCopies; ///< By original; null if it is lost.
  std::map<const QgsMapLayer *, double> mOpacities; ///< By original, as its style has them.
  std::vector<std::unique_ptr<QgsMapLayer>> mTileLabels;
  QList<QgsMapLayer *> mTop;
  QgsLabelingEngineSettings mLabeling;
  QHash<QString, QString> mIds;
  QStringList mLost;
  QHash<QgsMapLayer *, QString> mClosed; ///< With the XML of their styles.
  bool mHasLabels = false;
};

} // namespace tl
