#pragma once

#include "processing/animation/clock.h"
#include "processing/labels/style/look.h"
#include "processing/labels/typesetting/typesetter.h"

namespace tl {

/// A presence or a showing, with all that is stored of it. `docs/layers.md` explains the members as columns.
struct PlannedLabel {
  struct Source {
    QString layer;
    QString key;
    QString id;
    qint64 feature = 0;
    QString track;
  };
  /// Why a showing starts or ends, and because of whom.
  struct Reason {
    QString kind;
    QString by;
  };

  QVariant id;
  QString key;
  Span span;
  double weight = 1;
  bool pinned = false;
  int place = 0;
  QVariant street; ///< Null for a label that has no namesakes to take turns with.
  SpanSet idle;
  SpanSet atStop; ///< When a tour holds at its feature.
  QString text;
  Source source;
  QString cameraId;
  Clock clock; ///< Right within its span.
  int thinned = 0;

  Track anchor;
  Box box;
  std::vector<TurnedBox> outline; ///< Of a label that turns with the map.
  int rule = 0;                   ///< From 1.
  Look look;
  Spot spot;
  QVariant angle; ///< Null for a level label.
  std::vector<Point> path;
  QVariantList pointsAt;
  std::vector<double> degreesPerUnit;
  /// Of the name of a line or an area: its anchor in the map CRS, whatever CRS the layer is stored in, and
  /// the map's rotation in the middle of the presence. The sides of an edit are judged by these, with no
  /// camera.
  QVariantList site;
  std::vector<Time> changes;
  /// Where it has several: for each, the second `from` which it holds, and the cells in which they differ.
  QVariantList looks;
  /// Of one of those, after `lookByLook`: when it holds, and when it may be seen in a cross-fade. Not stored.
  Span lookSpan = Span::always();
  Span lookReach = Span::always();

  // Of a showing only.
  Span presence;
  Reason start;
  Reason end;
  std::pair<QVariant, QVariant> clockTimes;

  QgsFeature row; ///< That it was read from, for the style's expressions.
};

using PlannedLabels = std::vector<PlannedLabel>;

} // namespace tl
