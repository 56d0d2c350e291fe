#pragma once

#include "processing/basics/run.h"
#include "processing/overlay/film_layout.h"

#include <qgsvectorlayer.h>

namespace tl {

/// The layers under a film's labels, and copies of them that look as they do on the canvas.
class Backdrop {
public:
  /// On the thread that owns the layers. `layout` may be null.
  Backdrop(const Run &run, const QgsVectorLayer &activities, const FilmLayout *layout);

  /// The first is on top.
  const QList<QgsMapLayer *> &layers() const { return mLayers; }
  /// Null for a layer that can no longer be opened. One that was planned loses its own labels.
  std::unique_ptr<QgsMapLayer> copyOf(QgsMapLayer &layer) const;

private:
  QList<QgsMapLayer *> mLayers;
  QList<QgsVectorLayer *> mPlanned;
  QMap<QString, QString> mStyles;
  std::map<const QgsMapLayer *, std::unique_ptr<QgsVectorLayer>> mEdited;
};

QString missingLayerText(const QString &name);

} // namespace tl
