#include "processing/reading/route_reader.h"

#include "core/camera/route_chain.h"
#include "core/run/limits.h"
#include "processing/basics/feature_expression.h"
#include "processing/basics/map_crs.h"
#include "processing/basics/values.h"

#include <qgscoordinatetransform.h>

namespace tl {
namespace {

/// A GPX file opens as its waypoints, which is seldom what is meant.
QVariant withGpxLayer(const QVariant &route, QgsProcessingContext &context) {
  if (!isText(route) || !route.toString().endsWith(".gpx", Qt::CaseInsensitive))
    return route;
  for (const char *name : {"track_points", "route_points"}) {
    const QString uri = route.toString() + "|layername=" + name;
    const auto *layer = qobject_cast<QgsVectorLayer *>(QgsProcessingUtils::mapLayerFromString(uri, context));
    if (QgsFeature first; layer && layer->getFeatures().nextFeature(first))
      return uri;
  }
  return route;
}

std::vector<LonLat> pointsOf(const QgsAbstractGeometry &part, const QgsCoordinateTransform &toWgs84) {
  const std::unique_ptr<QgsAbstractGeometry> straight(part.hasCurvedSegments() ? part.segmentize()
                                                                               : part.clone());
  std::vector<LonLat> points;
  for (auto vertex = straight->vertices_begin(); vertex != straight->vertices_end(); ++vertex) {
    const QgsPointXY point = toWgs84.transform((*vertex).x(), (*vertex).y());
    if (!(std::abs(point.y()) <= 90 && std::abs(point.x()) <= 720))
      throw QgsCsException({});
    points.push_back({point.x(), point.y()});
  }
  return points;
}

/// Numbers and times order by value, also where a CSV file gives them as text. Blanks come last.
std::tuple<int, double, QString> sortKey(const QVariant &value) {
  if (isBlank(value))
    return {2, 0, {}};
  const auto number = parseNumber(value) ? parseNumber(value) : parseTime(value);
  return {number ? 0 : 1, number.value_or(0), number ? QString() : value.toString()};
}

} // namespace

void RouteReader::declare(const Parameters &parameters) {
  parameters.source(
      "ROUTE", Text::tr("Route"), {int(compat::kLines), int(compat::kPoints)},
      Text::tr(
          "Lines, or points in order such as GPX track points. Lines may come in any order and direction."));
  parameters.number("SPEED", Text::tr("Speed (km/h)"), 50, 0.001, 1e6,
                    Text::tr("How fast the camera travels where no field says otherwise."));
  parameters.field("SPEED_FIELD", Text::tr("Speed field"), "ROUTE",
                   Text::tr("Overrides the speed where it has a value, such as 50, “30 mph” or “walk”."));
  parameters.field(
      "TIME_FIELD", Text::tr("Recorded times"), "ROUTE",
      Text::tr("The time of each route point, in place of speeds: a datetime, ISO text or Unix seconds."));
  parameters.advanced().expression(
      "ORDER_BY", Text::tr("Order the route by"),
      Text::tr("Puts the route's features in order. By default their own order is used."), "ROUTE");
}

RouteReader::RouteReader(const Run &run) : mOrderBy(run.text("ORDER_BY")), mSpeed(run.number("SPEED")) {
  const QVariant route = withGpxLayer(run.parameters().value("ROUTE"), run.context());
  auto *layer = QgsProcessingParameters::parameterAsVectorLayer(run.definition("ROUTE"), wholeLayerOf(route),
                                                                run.context());
  if (layer && run.context().temporaryLayerStore()->mapLayer(layer->id()))
    nameAfterTable(*layer);
  mSource.reset(QgsProcessingParameters::parameterAsSource(run.definition("ROUTE"), route, run.context()));
  if (!mSource)
    fail(Text::tr("ROUTE: “%1” cannot be opened as a layer. Check the path and the layer name.")
             .arg(route.toString()));
  mName = mSource->sourceName();
  if (mSource->wkbType() == compat::WkbType::NoGeometry ||
      QgsWkbTypes::geometryType(mSource->wkbType()) == compat::kPolygonGeometry)
    fail(Text::tr("The route “%1” has neither lines nor points. Choose a line or point layer for ROUTE.")
             .arg(mName));
  if (!mSource->sourceCrs().isValid())
    fail(Text::tr("The route “%1” has no CRS. Assign one in the layer's properties.").arg(mName));
  mExpressions = run.algorithm().createExpressionContext(run.parameters(), run.context(), mSource.get());
  mExpressions.setFields(mSource->fields());
  const auto fieldOf = [&](const char *parameter) {
    const int index = mSource->fields().lookupField(run.text(parameter));
    if (index < 0 && run.isSet(parameter))
      fail(Text::tr("%1 is “%2”, but the route “%3” has no such field. Use one of %4.")
               .arg(parameter, run.text(parameter), mName, mSource->fields().names().join(", ")));
    return index;
  };
  mSpeedField = fieldOf("SPEED_FIELD");
  mTimeField = fieldOf("TIME_FIELD");
  mStoredTimes = {layer, run.text("TIME_FIELD")};
}

double RouteReader::speedOf(const QgsFeature &feature, QStringList &unread) const {
  const QVariant value = feature.attribute(mSpeedField);
  const double speed = parseSpeed(value).value_or(0);
  if (speed < 0)
    fail(Text::tr("%1 has the speed %2. Give a positive speed, or leave it empty.")
             .arg(featureText(mName, feature.id()), value.toString()));
  if (speed == 0 && !isBlank(value) && !unread.contains(value.toString()) && unread.size() < 5)
    unread << value.toString();
  return (speed > 0 ? speed : mSpeed) / 3.6;
}

std::vector<RouteReader::Piece> RouteReader::readPieces(const Run &run) const {
  QgsExpressionContext expressions = mExpressions;
  FeatureExpression order(mOrderBy, "ORDER_BY", mName, expressions);
  const QgsCoordinateTransform toWgs84(mSource->sourceCrs(), wgs84(), run.context().transformContext());
  const Limit limit(Quantity::Keyframes);
  std::vector<Piece> pieces;
  QStringList unreadSpeeds;
  double points = 0;
  QgsFeatureIterator features = mSource->getFeatures(QgsFeatureRequest(), compat::kSkipValidityChecks);
  for (QgsFeature feature; features.nextFeature(feature);) {
    run.checkCancelled();
    const QgsGeometry geometry = feature.geometry();
    if (geometry.isEmpty())
      continue;
    limit.check(points += geometry.constGet()->nCoordinates());
    expressions.setFeature(feature);
    Piece piece{feature.id(),
                {},
                speedOf(feature, unreadSpeeds),
                sortKey(order.value(expressions)),
                feature.attribute(mTimeField)};
    try {
      for (auto part = geometry.const_parts_begin(); part != geometry.const_parts_end(); ++part) {
        if (!(*part)->isEmpty())
          piece.parts.push_back(pointsOf(**part, toWgs84));
      }
    } catch (const QgsCsException &) {
      fail(Text::tr("%1 has coordinates that its CRS cannot hold. Assign the right CRS to the layer.")
               .arg(featureText(mName, feature.id())));
    }
    pieces.push_back(std::move(piece));
  }
  if (pieces.empty())
    fail(Text::tr("The route “%1” is empty. Check its filter and selection; for a GPX file choose its "
                  "tracks, track points or routes.")
             .arg(mName));
  if (!unreadSpeeds.isEmpty())
    run.warn(Text::tr("The route “%1” has values that give no speed (“%2”). SPEED, %3 km/h, is used there.")
                 .arg(mName, unreadSpeeds.join("”, “"), QString::number(mSpeed)));
  if (order.isSet())
    std::stable_sort(pieces.begin(), pieces.end(),
                     [](const Piece &a, const Piece &b) { return a.order < b.order; });
  return pieces;
}

Route RouteReader::fromPoints(const std::vector<Piece> &pieces, const Run &run) const {
  const std::size_t timed =
      std::count_if(pieces.begin(), pieces.end(), [](const Piece &piece) { return !isBlank(piece.time); });
  Route route{{}, timed > 1 && 2 * timed >= pieces.size()};
  if (mTimeField >= 0 && !route.isRecorded)
    run.warn(
        Text::tr("Most points of the route “%1” have no time in TIME_FIELD, so speeds are used.").arg(mName));
  else if (route.isRecorded && timed < pieces.size())
    run.warn(Text::tr("Skipped %1 points of the route “%2” that have no time.")
                 .arg(QString::number(pieces.size() - timed), mName));

  const QHash<QgsFeatureId, double> stored = mStoredTimes.read();
  for (const Piece &piece : pieces) {
    if (route.isRecorded && isBlank(piece.time))
      continue;
    const std::optional<double> seconds = !route.isRecorded           ? 0
                                          : stored.contains(piece.id) ? stored[piece.id]
                                                                      : parseTime(piece.time);
    if (!seconds)
      fail(Text::tr("%1 has the time “%2”, which cannot be read. Use a datetime, ISO text like "
                    "2024-05-01T08:30:00Z, or Unix seconds (not milliseconds).")
               .arg(featureText(mName, piece.id), piece.time.toString()));
    if (!route.points.empty() && *seconds < route.points.back().seconds)
      fail(Text::tr("%1 has the time “%2”, so time runs backwards there by %3 s. Correct it, or set ORDER_BY "
                    "to the time field.")
               .arg(featureText(mName, piece.id), piece.time.toString(),
                    QString::number(route.points.back().seconds - *seconds)));
    for (const auto &part : piece.parts)
      route.points.push_back({part.front(), piece.speed, *seconds});
  }
  return route;
}

Route RouteReader::fromLines(const std::vector<Piece> &pieces, const Run &run) const {
  if (mTimeField >= 0)
    fail(Text::tr("TIME_FIELD needs a route of points, but “%1” has lines. Choose its points, such as a GPX "
                  "file's track points, or clear TIME_FIELD.")
             .arg(mName));
  std::vector<RoutePart> parts;
  for (const Piece &piece : pieces) {
    for (const auto &points : piece.parts) {
      const auto isElsewhere = [&](LonLat point) {
        return point.lon != points[0].lon || point.lat != points[0].lat;
      };
      if (std::any_of(points.begin(), points.end(), isElsewhere))
        parts.push_back({points, piece.speed});
    }
  }
  ChainedRoute chained = chainParts(parts, !mOrderBy.isEmpty());
  constexpr std::size_t kMostNamed = 10;
  for (std::size_t i = 0; i < std::min(chained.gaps.size(), kMostNamed); ++i) {
    const RouteGap &gap = chained.gaps[i];
    run.warn(Text::tr("The route “%1” has a gap of %2 m from %3 to %4. It is bridged in a straight line.")
                 .arg(mName, QString::number(gap.metres, 'f', 1), placeText(gap.from), placeText(gap.to)));
  }
  if (chained.gaps.size() > kMostNamed)
    run.warn(Text::tr("%1 more gaps are bridged. Does the layer hold more than one route?")
                 .arg(chained.gaps.size() - kMostNamed));
  return std::move(chained.route);
}

Route RouteReader::read(const Run &run) const {
  const std::vector<Piece> pieces = readPieces(run);
  const auto isPoint = [](const Piece &piece) {
    return std::all_of(piece.parts.begin(), piece.parts.end(),
                       [](const auto &part) { return part.size() == 1; });
  };
  return std::all_of(pieces.begin(), pieces.end(), isPoint) ? fromPoints(pieces, run)
                                                            : fromLines(pieces, run);
}

} // namespace tl
