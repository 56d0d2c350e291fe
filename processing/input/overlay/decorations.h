#pragma once

#include "processing/input/overlay/cover.h"
#include "processing/input/overlay/decoration.h"

namespace tl {

/// A project's decorations and annotations, for use on one thread.
class Decorations {
public:
  /// On the thread that owns the project, which may be null. A layout takes the place of all but the
  /// annotations. Those that belong to a layer come only with it; `shown` is null for the visible layers.
  Decorations(const QgsProject *project, bool hasLayout, const QList<QgsMapLayer *> *shown = nullptr,
              double resolution = 1);

  /// With a basemap's credit too, unless that is empty.
  Decorations withCredit(const QString &text) &&;

  /// What cannot be drawn, each with its cure.
  const QStringList &problems() const { return mProblems; }
  bool isEmpty() const { return mItems.empty(); }
  /// Those of a frame that their expressions ask for.
  const QSet<QString> &timeVariables() const { return mTimeVariables; }
  /// Returns what they will hide when they are painted next.
  std::vector<Cover> layOut(const QgsMapSettings &view);
  void paint(QPainter &painter, const QgsMapSettings &view);
  /// What they hide at any time of the film.
  std::vector<Cover> coversDuring(const MapCamera &camera, const Control &control);

private:
  std::vector<std::pair<QString, std::unique_ptr<Decoration>>> mItems;
  QStringList mProblems;
  QSet<QString> mTimeVariables;
  QgsExpressionContext mExpressions;
  QgsCoordinateTransformContext mTransforms;
};

} // namespace tl
