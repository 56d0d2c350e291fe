#pragma once

#include "core/geometry/point.h"
#include "processing/labels/typesetting/placing.h"
#include "processing/labels/typesetting/rule_tree.h"
#include "processing/qgis/qgis_versions.h"

#include <qgsmapsettings.h>
#include <qgsrenderer.h>

#include <optional>

class QgsLabelFeature;

/// This file puts QGIS's label provider behind an interface of ours, because its `pal` classes are not stable
/// API.
namespace tl {

/// A spot says where a label lies, as QGIS's placement "offset from point" does.
struct Spot {
  static constexpr int kAlongLine = -2, kSetByHand = -1, kAbove = 1, kOver = 4, kBelow = 7;

  /// Quadrants are numbered row by row: 0 is above left of the anchor, and 8 is below right.
  int quadrant = kOver;
  /// The offset is in pixels, with y up.
  Point offset = {};

  /// Returns the vector from the offset to the centre of a label that is not turned.
  Point toCentre(QSizeF size) const {
    const int row = quadrant / 3;
    return {size.width() * (quadrant % 3 - 1) / 2, size.height() * (1 - row) / 2};
  }
};

/// This is what QGIS needs to know of a layer in order to label its features.
struct LabeledLayer {
  RuleTree rules;
  QgsFields fields;
  QgsCoordinateReferenceSystem crs;
  compat::GeometryType geometryType = compat::kPointGeometry;
  double referenceScale = -1;
  QgsExpressionContext expressions;
};

/// Returns the reference scale of the layer's renderer, or -1 if it has none.
inline double referenceScaleOf(const QgsVectorLayer &layer) {
  return layer.renderer() && layer.renderer()->referenceScale() > 0 ? layer.renderer()->referenceScale() : -1;
}

class Typesetter;

/// This is one label as QGIS has evaluated and measured it. Lengths are in pixels from the label's anchor,
/// with y up. The object is valid until its typesetter sets the next feature.
class TypesetLabel {
public:
  enum class Part { Callout, Label };
  /// A layout is the rectangle of the text, without halo, background and shadow.
  struct Layout {
    Point centre;
    QSizeF size;
  };

  TypesetLabel(Typesetter &typesetter, int rule, QgsLabelFeature &feature);

  int rule() const { return mRule; }
  const QgsPalLayerSettings &settings() const;
  QgsRenderContext &context() const;
  /// Returns the text after substitutions, letter case and number format, but before it is wrapped.
  QString text() const;
  QFont font() const;
  /// Returns the label's priority, from 0 to 10.
  double priority() const;
  double zIndex() const;
  bool isAlwaysShown() const;
  /// Returns the angle on the screen, in degrees clockwise.
  double angle() const;
  /// Returns whether the rotation is data-defined, which QGIS takes as a direction on the map.
  bool turnsWithMap() const;
  /// Returns the feature's geometry or the generated one, in the layer's CRS.
  QgsGeometry shape() const;
  bool labelsEveryPart() const;
  bool isSetByHand() const;
  /// Returns the position that was set by hand, or else the first point of the geometry. It is in map units,
  /// and already turned with the map.
  Point anchor() const;
  /// Returns the anchor in the pixels of the typesetter's view.
  QPointF anchorOnView() const;
  /// Returns the data-defined end of the label's callout, in the layer's CRS.
  std::optional<Point> calloutEnd() const;
  /// Returns where a point of the layer lies, in pixels from the anchor.
  Point toPixels(Point inLayerCrs) const;
  /// Returns the distance from the feature that the placement asks for.
  double distance() const;
  /// Returns the placement's maximum distance, or 0 if it has none. `spots` leaves that out.
  double maximumDistance() const { return mMaximumDistance; }
  /// Returns the bounds of the feature's symbols, if those were passed to `Typesetter::set`.
  std::optional<Box> symbolBounds() const;

  Placing placing(Siting siting) const;

  /// Returns the spots that QGIS would try around a point, the most preferred first. A curved label has just
  /// one.
  std::vector<Spot> spots() const;
  Layout layoutAt(Spot spot) const;
  /// Draws a part of the label, with its anchor at the painter's origin.
  void draw(QPainter &painter, Spot spot, Part part) const;

private:
  struct Positions;
  Positions positionsAt(Spot spot) const;

  Typesetter *mTypesetter;
  int mRule;
  QgsLabelFeature *mFeature;
  double mMaximumDistance;
  Point mVertex;
  Spot mOwnSpot;
};

/// This class evaluates one layer's labeling at one pixel size and map rotation. Nothing is clipped to the
/// view.
class Typesetter {
public:
  Typesetter(const LabeledLayer &layer, const QgsMapSettings &view);
  ~Typesetter();
  Typesetter(const Typesetter &) = delete;
  Typesetter &operator=(const Typesetter &) = delete;

  /// Sets the scale and the variables that rules and expressions see from now on.
  void setFrame(double scale, const QgsExpressionContextScope &variables);
  QgsRenderContext &context();
  /// Typesets the labels of a feature. If they depend on the symbols that draw the feature, pass those as
  /// `symbols`.
  std::vector<TypesetLabel> set(const QgsFeature &feature, const QList<QgsSymbol *> &symbols = {});
  /// Returns whether this typesetter should be replaced by a new one, because QGIS keeps every label that it
  /// has set.
  bool isWornOut() const;

private:
  friend class TypesetLabel;
  struct Engine;
  std::unique_ptr<Engine> mEngine;
};

} // namespace tl
