#pragma once

#include "core/geometry/point.h"
#include "processing/labels/typesetting/placing.h"
#include "processing/labels/typesetting/rule_tree.h"
#include "processing/qgis/qgis_versions.h"

#include <qgsmapsettings.h>
#include <qgsrenderer.h>

#include <optional>

class QgsLabelFeature;

/// QGIS's label provider, behind an interface of ours: its `pal` classes are not stable API.
namespace tl {

/// Where a label lies, in the terms of QGIS's "offset from point".
struct Spot {
  static constexpr int kAlongLine = -2, kSetByHand = -1, kAbove = 1, kOver = 4, kBelow = 7;

  int quadrant = kOver; ///< 0 is above left of the anchor, and 8 is below right.
  Point offset = {};    ///< Pixels, y up.

  /// From the offset to the centre of an unturned label.
  Point toCentre(QSizeF size) const {
    const int row = quadrant / 3;
    return {size.width() * (quadrant % 3 - 1) / 2, size.height() * (1 - row) / 2};
  }
};

/// What QGIS needs to know of a layer in order to label its features.
struct LabeledLayer {
  RuleTree rules;
  QgsFields fields;
  QgsCoordinateReferenceSystem crs;
  compat::GeometryType geometryType = compat::kPointGeometry;
  double referenceScale = -1;
  QgsExpressionContext expressions;
};

/// -1 for none.
inline double referenceScaleOf(const QgsVectorLayer &layer) {
  return layer.renderer() && layer.renderer()->referenceScale() > 0 ? layer.renderer()->referenceScale() : -1;
}

class Typesetter;

/// One label as QGIS has evaluated and measured it. Lengths are pixels, y up, from the label's anchor. It is
/// valid until its typesetter sets the next feature.
class TypesetLabel {
public:
  enum class Part { Callout, Label };
  /// The rectangle of the text, without halo, background and shadow.
  struct Layout {
    Point centre;
    QSizeF size;
  };

  TypesetLabel(Typesetter &typesetter, int rule, QgsLabelFeature &feature);

  int rule() const { return mRule; }
  const QgsPalLayerSettings &settings() const;
  QgsRenderContext &context() const;
  /// After substitutions, letter case and number format, but not wrapped.
  QString text() const;
  QFont font() const;
  /// From 0 to 10.
  double priority() const;
  double zIndex() const;
  bool isAlwaysShown() const;
  /// Degrees clockwise on the screen.
  double angle() const;
  /// Whether its rotation is data-defined, which QGIS takes as a direction on the map.
  bool turnsWithMap() const;
  /// The feature's or the generated geometry, in the layer's CRS.
  QgsGeometry shape() const;
  bool labelsEveryPart() const;
  bool isSetByHand() const;
  /// The position set by hand, or else the first point of the geometry, in map units after the map's turn.
  Point anchor() const;
  /// In the pixels of the typesetter's view.
  QPointF anchorOnView() const;
  /// The data-defined end of its callout, in the layer's CRS.
  std::optional<Point> calloutEnd() const;
  /// Where a point of the layer lies from the anchor.
  Point toPixels(Point inLayerCrs) const;
  /// The distance that the placement asks for.
  double distance() const;
  /// The bounds of the feature's symbol, where they were given.
  std::optional<Box> symbolBounds() const;

  Placing placing(Siting siting) const;

  /// The spots that QGIS would try around a point, the most preferred first. A curved label has just one.
  std::vector<Spot> spots() const;
  Layout layoutAt(Spot spot) const;
  /// The painter's origin is the anchor.
  void draw(QPainter &painter, Spot spot, Part part) const;

private:
  struct Positions;
  Positions positionsAt(Spot spot) const;

  Typesetter *mTypesetter;
  int mRule;
  QgsLabelFeature *mFeature;
  Point mVertex;
  Spot mOwnSpot;
};

/// Evaluates one layer's labeling at one pixel size and map rotation. Nothing is clipped to the view.
class Typesetter {
public:
  Typesetter(const LabeledLayer &layer, const QgsMapSettings &view);
  ~Typesetter();
  Typesetter(const Typesetter &) = delete;
  Typesetter &operator=(const Typesetter &) = delete;

  /// The scale and the variables that rules and expressions see from now on.
  void setFrame(double scale, const QgsExpressionContextScope &variables);
  QgsRenderContext &context();
  /// `symbols` are those that draw the feature, if the labels depend on them.
  std::vector<TypesetLabel> set(const QgsFeature &feature, const QList<QgsSymbol *> &symbols = {});
  /// QGIS keeps all that it has set, so a typesetter that has done much should make way for a new one.
  bool isWornOut() const;

private:
  friend class TypesetLabel;
  struct Engine;
  std::unique_ptr<Engine> mEngine;
};

} // namespace tl
