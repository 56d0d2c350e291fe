#include "processing/video/traveller_symbols.h"

#include "processing/animation/layer_fields.h"
#include "processing/animation/perspective.h"

#include <qgslinesymbollayer.h>

#include <QPainter>

#include <set>

namespace tl {
namespace {

/// A trail's symbol may reach this many pixels into the view from outside.
constexpr double kTrailReach = 100;
/// A stretch of the trail whose radius is at most this many pixels is drawn without its bends.
constexpr double kSpeck = 0.4;
/// The marker of the next stop fades in over this many milliseconds as the flight to it begins.
constexpr Time kFadeOfNextStop = 400;

auto firstHoldAfter(Time time, const std::vector<StopHold> &holds) {
  return std::ranges::upper_bound(holds, time, {}, [](const StopHold &hold) { return hold.span.start; });
}

Camera wayOf(const MapCamera &camera) {
  std::vector<Keyframe> keyframes;
  for (const auto &[time, position] : camera.wayOfTraveller())
    keyframes.push_back({time, {position}});
  return {std::move(keyframes), 1, 1};
}

/// Returns the heading in degrees clockwise from north. While the traveller stands, it looks farther and
/// farther before and after that time.
double headingOf(const Camera &way, Time time) {
  Point run;
  constexpr double kFirstReach = 250;
  const double farthestReach = 4 * double(way.period().length()) + 1000;
  for (double reach = kFirstReach; run.length() == 0 && reach < farthestReach; reach *= 2)
    run = way.at(double(time) + reach).centre - way.at(double(time) - reach).centre;
  return degrees(std::atan2(run.x, run.y));
}

/// Returns the shares of a segment at which it enters and leaves a box. If it misses the box, the first is
/// not less than the second.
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

/// Lets dashes and markers along a line go on as if the line had begun `pixels` earlier.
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
  constexpr double kToKilometresPerHour = 3.6;
  feature.setAttributes(QVector{nullUnlessFinite(now.metres),
                                nullUnlessFinite(kToKilometresPerHour * now.speed),
                                nullUnlessFinite(now.altitude)});
  feature.setGeometry(QgsGeometry::fromPointXY({now.position.x, now.position.y}));
  auto scope = std::make_unique<QgsExpressionContextScope>();
  // QGIS adds the map's rotation to a marker's angle, but knows nothing of the tilt.
  const double heading = headingOf(mWay, time);
  const QPointF flat = view.mapToPixel().transform(now.position.x, now.position.y).toQPointF();
  const Perspective perspective(mCamera.camera.at(double(time)), view.mapToPixel());
  scope->setVariable(variable::kHeading, heading + perspective.turnOf(heading + view.rotation(), flat));
  scope->setFields(feature.fields());
  scope->setFeature(feature);
  context.expressionContext() << scope.release();
  return context;
}

void TravellerSymbols::paintAt(Point position, const QgsMarkerSymbol &symbol, double opacity,
                               QPainter &painter, const QgsMapSettings &view, Time time) const {
  const QgsScopedQPainterState state(&painter);
  painter.setOpacity(painter.opacity() * opacity);
  QgsRenderContext context = contextFor(painter, view, time);
  const QgsFeature feature = context.expressionContext().feature();
  const std::unique_ptr<QgsMarkerSymbol> marker(symbol.clone());
  marker->startRender(context, feature.fields());
  const Perspective perspective(mCamera.camera.at(double(time)), view.mapToPixel());
  marker->renderPoint(perspective.toScreen(view.mapToPixel().transform(position.x, position.y).toQPointF()),
                      &feature, context);
  marker->stopRender(context);
}

void TravellerSymbols::paintMarker(QPainter &painter, const QgsMapSettings &view, Time time) const {
  if (mCamera.marksStops)
    paintStops(painter, view, time);
  else if (mLengths.back() > 0)
    paintAt(mCamera.travellerAt(time).position, *mStyle.marker, 1, painter, view, time);
}

void TravellerSymbols::paintStops(QPainter &painter, const QgsMapSettings &view, Time time) const {
  const View planned = mCamera.camera.at(double(time));
  const Box near = mCamera.camera.frame().grown(kTrailReach);
  std::set<std::pair<double, double>> painted;
  Time departure = -kNever;
  for (const StopHold &hold : mCamera.holds) {
    if (time <= departure)
      break;
    const Point place = mCamera.travellerAt(hold.span.start).position;
    const double opacity =
        time >= hold.span.start
            ? 1
            : double(time - departure) / double(std::min(kFadeOfNextStop, hold.span.start - departure));
    if (near.contains(Box().moved(planned.toScreen(place))) && painted.emplace(place.x, place.y).second)
      paintAt(place, *mStyle.stop, std::min(1.0, opacity), painter, view, time);
    departure = hold.span.end;
  }
}

void TravellerSymbols::paintArrowOfFlight(QPainter &painter, const QgsMapSettings &view, Time time) const {
  const auto next = firstHoldAfter(time, mCamera.holds);
  if (!mCamera.marksStops || next == mCamera.holds.begin() || next == mCamera.holds.end())
    return;
  const Point position = mCamera.travellerAt(time).position;
  const auto pixelsTo = [&](const StopHold &hold) {
    return (mCamera.travellerAt(hold.span.start).position - position).length() /
           mCamera.camera.at(double(time)).pixelSize;
  };
  // The arrow fades as it leaves or reaches a stop, so that it neither pops up nor hides the stop's marker.
  const double opacity = std::min(1.0, std::min(pixelsTo(next[-1]), pixelsTo(*next)) / kRoomOfStopMarker);
  if (opacity > 0)
    paintAt(position, *mStyle.marker, opacity, painter, view, time);
}

bool TravellerSymbols::isCut(Span span) const {
  const auto next = firstHoldAfter(span.start, mCamera.holds);
  return mCamera.marksStops && span.length() == 1 && next != mCamera.holds.begin() &&
         next != mCamera.holds.end() && next->span.start == span.end && next[-1].span.end == span.start;
}

std::vector<TravellerSymbols::Reach> TravellerSymbols::reachesAt(Time time) const {
  const View view = mCamera.camera.at(double(time));
  const Box frame = mCamera.camera.frame();
  const Box near = view.perspective().groundUnder(frame.grown(kTrailReach));
  std::vector<Reach> reaches;
  Time reached = -kNever;
  std::vector<int> open{0};
  while (!open.empty()) {
    const int index = open.back();
    open.pop_back();
    const KeyframeTree::Node &node = mTree.node(index);
    const double radius = node.radius / view.pixelSize;
    if (node.span.start >= time || !near.overlaps(Box().grown(radius + 1).moved(view.toFlat(node.centre))))
      continue;
    if (node.secondChild > 0 && radius > kSpeck) {
      open.insert(open.end(), {node.secondChild, index + 1});
      continue;
    }
    const Point from = view.toFlat(mWay.keyframes()[node.keyframe].view.centre);
    const Point to = view.toFlat(mWay.at(double(std::min(time, node.span.end))).centre);
    const auto [enters, leaves] = sharesIn(near, from, to);
    if (enters >= leaves || isCut(node.span))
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
  paintLine(painter, view, time);
  paintArrowOfFlight(painter, view, time);
}

void TravellerSymbols::paintLine(QPainter &painter, const QgsMapSettings &view, Time time) const {
  const std::vector<Reach> reaches = reachesAt(time);
  const QgsScopedQPainterState state(&painter);
  QgsRenderContext context = contextFor(painter, view, time);
  const QgsFeature feature = context.expressionContext().feature();
  painter.setWorldTransform(Perspective(mCamera.camera.at(double(time)), view.mapToPixel()).transform(),
                            /*combine=*/true);
  const std::unique_ptr<QgsLineSymbol> trail(mStyle.trail->clone());
  // Each symbol layer is drawn for the whole trail in turn, so that no rim lies on the core where the trail
  // crosses itself.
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
