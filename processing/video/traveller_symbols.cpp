#include "processing/video/traveller_symbols.h"

#include "processing/animation/layer_fields.h"

#include <qgslinesymbollayer.h>

#include <QPainter>

namespace tl {
namespace {

/// Pixels: how far a trail's symbol may reach into the view, and a stretch that is drawn as one point.
constexpr double kTrailReach = 100;
constexpr double kSpeck = 0.4;

Camera wayOf(const MapCamera &camera) {
  std::vector<Keyframe> keyframes;
  for (const auto &[time, position] : camera.wayOfTraveller())
    keyframes.push_back({time, {position}});
  return {std::move(keyframes), 1, 1};
}

/// Degrees clockwise, also while it stands.
double headingOf(const Camera &way, Time time) {
  Point run;
  for (double reach = 250; run.length() == 0 && reach < 4 * double(way.period().length()) + 1000; reach *= 2)
    run = way.at(double(time) + reach).centre - way.at(double(time) - reach).centre;
  return degrees(std::atan2(run.x, run.y));
}

/// The shares of a segment between which it lies in a box; not rising if it misses that.
std::pair<double, double> sharesIn(const Box &box, Point from, Point to) {
  std::pair<double, double> shares{0, 1};
  for (const auto &[start, run, low, high] : {std::tuple(from.x, to.x - from.x, box.left, box.right()),
                                              std::tuple(from.y, to.y - from.y, box.bottom, box.top())}) {
    if (run == 0 && (start < low || start > high))
      return {};
    if (run != 0)
      shares = {std::max(shares.first, std::min((low - start) / run, (high - start) / run)),
                std::min(shares.second, std::max((low - start) / run, (high - start) / run))};
  }
  return shares;
}

/// Lets dashes and markers along a line go on as if it had begun so many pixels earlier.
void runOn(QgsSymbolLayer &part, const QgsSymbolLayer &original, double pixels,
           const QgsRenderContext &context) {
  if (auto *line = dynamic_cast<QgsSimpleLineSymbolLayer *>(&part)) {
    const auto &given = dynamic_cast<const QgsSimpleLineSymbolLayer &>(original);
    line->setDashPatternOffsetUnit(compat::kPixels);
    line->setDashPatternOffset(
        pixels + context.convertToPainterUnits(given.dashPatternOffset(), given.dashPatternOffsetUnit()));
  } else if (auto *markers = dynamic_cast<QgsTemplatedLineSymbolLayerBase *>(&part);
             markers && markers->interval() > 0) {
    const auto &given = dynamic_cast<const QgsTemplatedLineSymbolLayerBase &>(original);
    const double interval = context.convertToPainterUnits(given.interval(), given.intervalUnit());
    const double first =
        context.convertToPainterUnits(given.offsetAlongLine(), given.offsetAlongLineUnit()) - pixels;
    markers->setOffsetAlongLineUnit(compat::kPixels);
    markers->setOffsetAlongLine(pixels == 0 ? first : first - interval * std::floor(first / interval));
  }
}

} // namespace

TravellerSymbols::TravellerSymbols(const MapCamera &camera, TravellerStyle style)
    : mCamera(camera), mStyle(std::move(style)), mWay(wayOf(camera)), mTree(mWay), mLengths{0} {
  for (std::size_t i = 1; i < mWay.keyframes().size(); ++i)
    mLengths.push_back(mLengths.back() +
                       (mWay.keyframes()[i].view.centre - mWay.keyframes()[i - 1].view.centre).length());
}

QgsRenderContext TravellerSymbols::contextFor(QPainter &painter, const QgsMapSettings &view,
                                              Time time) const {
  // With any scaling, Qt draws images between the pixels too.
  painter.scale(1 + 1e-5, 1 + 1e-5);
  painter.setRenderHints(QPainter::Antialiasing | QPainter::SmoothPixmapTransform);
  QgsRenderContext context = QgsRenderContext::fromMapSettings(view);
  context.setPainter(&painter);
  compat::preferVectors(context);
  const Traveller now = mCamera.travellerAt(time);
  QgsFeature feature(fieldsOf({{field::kDistance, QMetaType::Double},
                               {field::kSpeed, QMetaType::Double},
                               {field::kAltitude, QMetaType::Double}}));
  feature.setAttributes(QVector{nullUnlessFinite(now.metres), nullUnlessFinite(3.6 * now.speed),
                                nullUnlessFinite(now.altitude)});
  feature.setGeometry(QgsGeometry::fromPointXY({now.position.x, now.position.y}));
  auto scope = std::make_unique<QgsExpressionContextScope>();
  scope->setVariable(variable::kHeading, headingOf(mWay, time));
  scope->setFields(feature.fields());
  scope->setFeature(feature);
  context.expressionContext() << scope.release();
  return context;
}

void TravellerSymbols::paintMarker(QPainter &painter, const QgsMapSettings &view, Time time) const {
  if (mLengths.back() == 0)
    return;
  const QgsScopedQPainterState state(&painter);
  QgsRenderContext context = contextFor(painter, view, time);
  const QgsFeature feature = context.expressionContext().feature();
  const Point at = mCamera.travellerAt(time).position;
  const std::unique_ptr<QgsMarkerSymbol> marker(mStyle.marker->clone());
  marker->startRender(context, feature.fields());
  marker->renderPoint(view.mapToPixel().transform(at.x, at.y).toQPointF(), &feature, context);
  marker->stopRender(context);
}

std::vector<TravellerSymbols::Reach> TravellerSymbols::reachesAt(Time time) const {
  const View view = mCamera.camera.at(double(time));
  const Box frame = mCamera.camera.frame();
  const Box near = frame.grown(kTrailReach);
  std::vector<Reach> reaches;
  Time reached = -kNever;
  for (std::vector<int> open{0}; !open.empty();) {
    const int index = open.back();
    open.pop_back();
    const KeyframeTree::Node &node = mTree.node(index);
    const double radius = node.radius / view.pixelSize;
    if (node.span.start >= time || !near.overlaps(Box().grown(radius + 1).moved(view.toScreen(node.centre))))
      continue;
    if (node.secondChild > 0 && radius > kSpeck) {
      open.insert(open.end(), {node.secondChild, index + 1});
      continue;
    }
    const Point from = view.toScreen(mWay.keyframes()[node.keyframe].view.centre);
    const Point to = view.toScreen(mWay.at(double(std::min(time, node.span.end))).centre);
    const auto [enters, leaves] = sharesIn(near, from, to);
    if (enters >= leaves)
      continue;
    const auto onView = [&](double share) {
      return QPointF(mix(from.x, to.x, share) - frame.left, frame.top() - mix(from.y, to.y, share));
    };
    if (reached != node.span.start || enters > 0)
      reaches.push_back({QPolygonF({onView(enters)}),
                         mLengths[node.keyframe] / view.pixelSize + enters * (to - from).length()});
    if (from != to)
      reaches.back().pixels << onView(leaves);
    reached = leaves == 1 ? node.span.end : -kNever;
  }
  return reaches;
}

void TravellerSymbols::paintTrail(QPainter &painter, const QgsMapSettings &view, Time time) const {
  const std::vector<Reach> reaches = reachesAt(time);
  const QgsScopedQPainterState state(&painter);
  QgsRenderContext context = contextFor(painter, view, time);
  const QgsFeature feature = context.expressionContext().feature();
  const std::unique_ptr<QgsLineSymbol> trail(mStyle.trail->clone());
  // Where the trail crosses itself, no rim lies on its core.
  for (int part = 0; part < trail->symbolLayerCount(); ++part) {
    for (const auto &[pixels, start] : reaches) {
      runOn(*trail->symbolLayer(part), *mStyle.trail->symbolLayer(part), start, context);
      trail->startRender(context, feature.fields());
      if (pixels.size() > 1)
        trail->renderPolyline(pixels, &feature, context, part);
      trail->stopRender(context);
    }
  }
}

} // namespace tl
