#pragma once

#include "core/geometry/turned_box.h"
#include "core/leaders/floating_names.h"
#include "core/scene/track.h"
#include "processing/animation/clock.h"
#include "processing/labels/style/look.h"
#include "processing/labels/typesetting/typesetter.h"

namespace tl {

/// The feature that a label is of.
struct LabelSource {
  QString layer;
  /// These two know the layer again, as `sourceKeyOf` and `sourceIdOf` give them.
  QString layerKey;
  QString layerId;
  /// A table from elsewhere may not say which feature it is.
  std::optional<qint64> feature;
  QString track;
};

/// Where the name of a line or an area stands. The sides of an edit are judged by this, with no camera.
struct SiteOnMap {
  /// The anchor in the map's CRS, whatever CRS a layer stores it in.
  Point anchor;
  /// The map's rotation in the middle of the presence, in degrees.
  double rotation = 0;
};

/// How a label is drawn for a while: by one scale rule, and on a street in one shape.
struct LabelLook {
  /// It holds from this time until the label's next look does.
  Time from = 0;
  QString key;
  QString text;
  LabelSource source;
  /// The room that it takes, in pixels from the anchor.
  Box box;
  /// This holds the symbol that comes with the label, if that stands at the anchor.
  std::optional<Box> symbolBox;
  /// A label that turns with the map has these boxes along its text.
  std::vector<TurnedBox> outline;
  /// The rule of the style that draws it, counted from 1.
  int rule = 0;
  /// What it is drawn with where the style is lost.
  Look font = Look::standard();
  Spot spot;
  /// A level label has no angle.
  std::optional<double> angle;
  std::vector<Point> path;
  std::vector<double> degreesPerUnit;
  /// The end of its callout, in map units and then in degrees.
  QVariantList pointsAt;
  std::optional<SiteOnMap> site;
  /// The times at which its text or another value of its style changes.
  std::vector<Time> changes;
  /// What the style takes from the feature, in the order of ValueColumns. Only a look that was built has
  /// these.
  QgsAttributes styleValues;
  /// A look that was read has the row that it alone would be. The style's expressions are evaluated on that,
  /// and the columns that we do not know pass through it.
  std::optional<QgsFeature> row;
};

/// A presence or a showing, with all that is stored of it. `docs/layers.md` explains the members as columns.
struct PlannedLabel {
  /// Why a showing starts or ends, and because of whom.
  struct Reason {
    QString kind;
    QString by;
  };

  QVariant id;
  Span span;
  double weight = 1;
  bool pinned = false;
  int place = 0;
  /// This is null for a label that has no namesakes to take turns with.
  QVariant street;
  SpanSet idle;
  /// The times at which a tour holds at its feature.
  SpanSet atStop;
  /// The times at which MUST_SHOW is true for its feature.
  SpanSet mustShow;
  QString cameraId;
  /// The film's clock, which is right within the label's span.
  Clock clock;
  /// How many labels of the film were thinned out.
  int thinned = 0;
  /// This is the length of its longest text, if the text grows beyond those in `looks`. Otherwise it is 0.
  int characters = 0;
  Track anchor;
  /// This is set for a floating name. Its pixels are added to the box of each look.
  std::optional<OffsetTrack> offsets;
  /// There is at least one look, and they are in time order.
  std::vector<LabelLook> looks;

  // Only a showing has the members below.
  Span presence;
  Reason start;
  Reason end;

  const LabelLook &firstLook() const { return looks.front(); }
  const LabelLook &lookAt(Time time) const;
  /// Returns the pixels by which a floating name is moved at a time. For other labels they are 0.
  Point offsetAt(Time time) const { return offsets ? offsets->at(time) : Point(); }
  /// Returns the length of its longest text, from which its reading time follows.
  int mostCharacters() const;
  /// Returns the box that holds all its looks.
  Box box() const;
  /// Returns a showing of this presence, with the looks that hold within its span.
  PlannedLabel shownDuring(Span shown) const;
};

using PlannedLabels = std::vector<PlannedLabel>;

/// Returns how far beyond the view, in planned pixels, an anchor can lie whose label is still seen. QGIS
/// draws no label whose anchor is outside the extent, so this much more must be rendered for labels to slide
/// in.
QSize labelMargin(const PlannedLabels &labels);

} // namespace tl
