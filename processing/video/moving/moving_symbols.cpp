#include "processing/video/moving/moving_symbols.h"

#include "processing/animation/perspective.h"
#include "processing/input/overlay/cover.h"
#include "processing/labels/style/moving_look.h"
#include "processing/labels/typesetting/markers.h"
#include "processing/video/glide/gliding_markers.h"
#include "processing/video/moving/tail_pieces.h"

#include <qgspainteffect.h>

#include <qgspointdistancerenderer.h>

namespace tl {
namespace {

/// The symbol of a moving point may reach this many pixels into the view from outside.
constexpr double kReachOfMovingSymbol = 200;

/// Returns the degrees that turn a track's heading on the map into that on the screen.
double turnOfHeading(const PointTrack &track, Time time, const QgsMapToPixel &map,
                     const Perspective &perspective) {
  if (perspective.isFlat())
    return map.mapRotation();
  const Point position = track.path.at(time);
  return map.mapRotation() + perspective.turnOf(track.headingAt(time) + map.mapRotation(),
                                                map.transform(position.x, position.y).toQPointF());
}

/// Draws a point where it is seen. The renderer knows no tilt, and would draw it where the flat map has it.
void drawUnderTilt(QgsFeature point, QgsFeatureRenderer &renderer, QgsRenderContext &context,
                   const Perspective &perspective) {
  const QgsCoordinateTransform toMap = context.coordinateTransform();
  const QgsPointXY position = point.geometry().asPoint();
  const QPointF flat =
      context.mapToPixel().transform(toMap.isValid() ? toMap.transform(position) : position).toQPointF();
  const QPointF seen = perspective.toScreen(flat);
  const QgsScopedQPainterState state(context.painter());
  // The painter is moved, so that expressions get the true position. Clusters are drawn only after the last
  // point, so there the point itself must move.
  if (dynamic_cast<QgsPointDistanceRenderer *>(&renderer)) {
    const QgsPointXY moved = context.mapToPixel().toMapCoordinates(seen.x(), seen.y());
    point.setGeometry(QgsGeometry::fromPointXY(
        toMap.isValid() ? toMap.transform(moved, Qgis::TransformDirection::Reverse) : moved));
  } else {
    context.painter()->translate(seen - flat);
  }
  renderer.renderFeature(point, context);
}

bool isInScaleRange(const PointLook &look, double scale) {
  // QGIS draws a layer at exactly the zoomed-in limit of its scale range, but not at the zoomed-out limit.
  // The scale is raised by a hair, so that rounding cannot decide that.
  const double nudged = scale * (1 + 1e-9);
  return nudged >= look.zoomedIn && (look.zoomedOut == 0 || nudged < look.zoomedOut);
}

/// Sorts the points as a renderer's “Control feature rendering order” asks.
void sortForDrawing(QgsFeatureList &points, const QgsFeatureRequest::OrderBy &order,
                    QgsExpressionContext &context) {
  for (auto clause = order.rbegin(); clause != order.rend(); ++clause) {
    QgsExpression expression = clause->expression();
    QHash<QgsFeatureId, QVariant> keys;
    for (const QgsFeature &point : std::as_const(points)) {
      context.setFeature(point);
      keys[point.id()] = expression.evaluate(&context);
    }
    std::stable_sort(points.begin(), points.end(), [&](const QgsFeature &first, const QgsFeature &second) {
      const QVariant a = keys.value(first.id());
      const QVariant b = keys.value(second.id());
      if (a.isNull() != b.isNull())
        return a.isNull() == clause->nullsFirst();
      return clause->ascending() ? qgsVariantLessThan(a, b) : qgsVariantLessThan(b, a);
    });
  }
}

} // namespace

MovingSymbols::MovingSymbols(const MovingLayers &layers) {
  for (auto source = layers.rbegin(); source != layers.rend(); ++source) {
    Layer layer{.source = *source,
                .fields = fieldsOfMovingPoints((*source)->stored),
                .renderer = rendererOfMovingPoints((*source)->stored.look),
                .tail = std::unique_ptr<QgsLineSymbol>((*source)->tail->clone())};
    if (!layer.renderer)
      continue;
    QgsRenderContext context;
    for (QgsSymbol *symbol : layer.renderer->symbols(context)) {
      if (symbol)
        letMarkersGlide(*symbol);
    }
    mLayers.push_back(std::move(layer));
  }
}

void MovingSymbols::paint(QPainter &painter, const QgsMapSettings &view, Time time) {
  const QTransform toDevice = painter.deviceTransform();
  // A canvas shows more than the planned view.
  const QRectF visible = painter.worldTransform().inverted().mapRect(QRectF(painter.window()));
  for (Layer &layer : mLayers) {
    const PointLook &look = layer.source->stored.look;
    if (!isInScaleRange(look, view.scale()))
      continue;
    const QgsScopedQPainterState state(&painter);
    if (look.opacity == 1 && look.blendMode == QPainter::CompositionMode_SourceOver) {
      paintLayer(layer, painter, view, time, visible);
      continue;
    }
    // A layer's opacity is for its finished picture, so that its symbols do not shine through each other.
    const QRect area = toDevice.mapRect(visible).toAlignedRect();
    QImage image = blankImage(area.size(), 96);
    QPainter own(&image);
    own.setTransform(toDevice * QTransform::fromTranslate(-area.left(), -area.top()));
    paintLayer(layer, own, view, time, visible);
    own.end();
    painter.setWorldTransform(toDevice.inverted(), /*combine=*/true);
    painter.setOpacity(look.opacity);
    painter.setCompositionMode(look.blendMode);
    painter.drawImage(area.topLeft(), image);
  }
}

void MovingSymbols::paintLayer(Layer &layer, QPainter &painter, const QgsMapSettings &view, Time time,
                               const QRectF &visible) {
  const StoredTracks &stored = layer.source->stored;
  painter.setRenderHints(QPainter::Antialiasing | QPainter::SmoothPixmapTransform);
  QgsRenderContext context = QgsRenderContext::fromMapSettings(view);
  context.setPainter(&painter);
  context.setSymbologyReferenceScale(layer.renderer->referenceScale());
  // The points are given in their layer's CRS, which a geometry generator or `$x` expects.
  if (stored.layerCrs != stored.mapCrs)
    context.setCoordinateTransform(
        QgsCoordinateTransform(stored.layerCrs, stored.mapCrs, view.transformContext()));
  // QGIS clips what a generator makes to this extent, which is in the layer's CRS and so is not the view's.
  constexpr double kBeyondAnyMap = 1e12;
  context.setExtent(QgsRectangle(-kBeyondAnyMap, -kBeyondAnyMap, kBeyondAnyMap, kBeyondAnyMap));
  QgsExpressionContext &expressions = context.expressionContext();
  expressions << std::make_unique<QgsExpressionContextScope>(layer.source->variables).release();
  expressions.setFields(layer.fields);

  const QRectF near = visible + QMarginsF(1, 1, 1, 1) * kReachOfMovingSymbol;
  QgsFeatureList points = pointsOf(layer, context, time, near);
  if (layer.renderer->orderByEnabled())
    sortForDrawing(points, layer.renderer->orderBy(), expressions);
  QgsPaintEffect *effect = layer.renderer->paintEffect();
  const bool hasEffect = effect && effect->enabled();
  if (hasEffect)
    effect->begin(context);
  layer.renderer->startRender(context, layer.fields);
  if (stored.tail > 0)
    paintTails(layer, context, time, near);
  const Perspective perspective = Perspective::of(context);
  for (const QgsFeature &point : std::as_const(points)) {
    expressions.setFeature(point);
    try {
      if (perspective.isFlat())
        layer.renderer->renderFeature(point, context);
      else
        drawUnderTilt(point, *layer.renderer, context, perspective);
    } catch (const QgsCsException &) { // NOLINT(bugprone-empty-catch): QGIS leaves such a point out too.
    }
  }
  layer.renderer->stopRender(context);
  if (hasEffect)
    effect->end(context);
}

QgsFeatureList MovingSymbols::pointsOf(const Layer &layer, const QgsRenderContext &context, Time time,
                                       const QRectF &near) {
  const StoredTracks &stored = layer.source->stored;
  const QTransform toPixels = context.mapToPixel().transform();
  const QgsCoordinateTransform toMap = context.coordinateTransform();
  const Perspective perspective = Perspective::of(context);
  QgsFeatureList points;
  for (std::size_t index = 0; index < stored.tracks.size(); ++index) {
    const PointTrack &track = stored.tracks[index];
    const Point onMap = track.path.at(time);
    const QPointF onScreen = perspective.toScreen(toPixels.map(QPointF(onMap.x, onMap.y)));
    if (!holdsAt(track.lifetime, time) || !near.contains(onScreen))
      continue;
    QgsPointXY position(onMap.x, onMap.y);
    try {
      if (toMap.isValid())
        position = toMap.transform(position, Qgis::TransformDirection::Reverse);
    } catch (const QgsCsException &) {
      continue;
    }
    points << pointOfTrack(stored, index, time, turnOfHeading(track, time, context.mapToPixel(), perspective),
                           layer.fields);
    points.last().setGeometry(QgsGeometry::fromPointXY(position));
  }
  return points;
}

void MovingSymbols::paintTails(Layer &layer, QgsRenderContext &context, Time time, const QRectF &near) {
  const StoredTracks &stored = layer.source->stored;
  const QTransform toPixels = context.mapToPixel().transform();
  QPainter &painter = *context.painter();
  const QgsScopedQPainterState state(&painter);
  const Perspective perspective = Perspective::of(context);
  painter.setWorldTransform(perspective.transform(), /*combine=*/true);
  const QRectF nearOnGround = perspective.groundUnder(near);
  QgsExpressionContextScope &variables = *context.expressionContext().lastScope();
  layer.tail->startRender(context, layer.fields);
  for (std::size_t index = 0; index < stored.tracks.size(); ++index) {
    const std::vector<TailPiece> pieces =
        tailPiecesOf(stored.tracks[index], time, stored.tail, toPixels, nearOnGround);
    if (pieces.empty())
      continue;
    const QgsFeature point = pointOfTrack(
        stored, index, time, turnOfHeading(stored.tracks[index], time, context.mapToPixel(), perspective),
        layer.fields);
    context.expressionContext().setFeature(point);
    // A point that its renderer leaves out has no tail either.
    const QgsSymbol *symbol = symbolsDrawnBy(*layer.renderer, point, context).value(0);
    if (!symbol)
      continue;
    variables.setVariable(variable::kTrackColor, tellingColorOf(*symbol, context.expressionContext()).name());
    for (const TailPiece &piece : pieces) {
      painter.setOpacity(piece.opacity);
      layer.tail->renderPolyline(piece.pixels, &point, context);
    }
  }
  layer.tail->stopRender(context);
}

} // namespace tl
