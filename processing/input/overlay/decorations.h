#pragma once

#include "processing/input/overlay/cover.h"
#include "processing/input/overlay/decoration.h"

namespace tl {

/// Holds a project's decorations and annotations, for use on one thread.
class Decorations {
public:
  /// Call this on the thread that owns the project, which may be null. A layout takes the place of all but
  /// the annotations. An annotation that belongs to a layer is taken only if that layer is among `shown`, for
  /// which null stands for the visible layers.
  Decorations(const QgsProject *project, bool hasLayout, const QList<QgsMapLayer *> *shown = nullptr,
              double resolution = 1);

  /// Returns these decorations with a basemap's credit added, unless that is empty.
  Decorations withCredit(const QString &text) &&;

  /// Returns a message for each decoration that cannot be drawn, which says what to do about it.
  const QStringList &problems() const { return mProblems; }
  bool isEmpty() const { return mItems.empty(); }
  /// Returns the variables of a frame that the decorations' expressions ask for.
  const QSet<QString> &timeVariables() const { return mTimeVariables; }
  /// Lays the decorations out for a frame, and returns what they will hide when they are painted next.
  std::vector<Cover> layOut(const QgsMapSettings &view);
  void paint(QPainter &painter, const QgsMapSettings &view);
  /// Returns what the decorations hide at any time of the film.
  std::vector<Cover> coversDuring(const MapCamera &camera, const Control &control);

private:
  std::vector<std::pair<QString, std::unique_ptr<Decoration>>> mItems;
  QStringList mProblems;
  QSet<QString> mTimeVariables;
  QgsExpressionContext mExpressions;
  QgsCoordinateTransformContext mTransforms;
};

} // namespace tl
