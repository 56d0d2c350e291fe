#include "processing/input/route/route_reader.h"

#include "core/run/limits.h"
#include "processing/animation/clock.h"
#include "processing/input/route/route_file.h"
#include "processing/input/route/route_fixes.h"
#include "processing/input/route/route_lines.h"
#include "processing/input/tables/point_table.h"
#include "processing/input/values/feature_order.h"
#include "processing/input/values/given_field.h"
#include "processing/input/values/header.h"
#include "processing/input/values/values.h"
#include "processing/qgis/feature_expression.h"
#include "processing/qgis/map_crs.h"
#include "processing/qgis/whole_features.h"

#include <qgsproviderregistry.h>

namespace tl {
namespace {

int usualAltitudeFieldOf(const QgsFields &fields) {
  for (int index = 0; index < fields.count(); ++index) {
    if (Header(fields.at(index).name()).without({Word::Metres, Word::Feet}).isJust(Word::Altitude))
      return index;
  }
  return -1;
}

/// Describes the route in one line for the log, in which a misread shows at once.
QString summaryOf(const Route &route, const QString &name) {
  const std::vector<RoutePoint> &points = route.points;
  const double metres = roughLengthOf(route);
  double seconds = points.back().seconds - points.front().seconds;
  for (std::size_t i = 1; i < points.size() && !route.isRecorded; ++i)
    seconds += metresBetween(points[i - 1].position, points[i].position) / points[i - 1].speed;
  const auto whole = qint64(std::round(std::min(seconds, 1e15)));
  const QString span = (whole >= 86'400 ? Text::tr("%1 d ").arg(whole / 86'400) : QString()) +
                       QTime(0, 0).addSecs(int(whole % 86'400)).toString("H:mm:ss");
  const auto clockOf = [](const RoutePoint &point) {
    return utcOf(std::llround(1000 * point.seconds)).toString("yyyy-MM-dd HH:mm:ss");
  };
  return Text::tr("The route “%1” runs from %2 to %3: %4 km in %5, %6.")
      .arg(name, placeText(points.front().position), placeText(points.back().position),
           QString::number(metres / 1000, 'f', metres < 1e4 ? 2 : 1), span,
           route.isRecorded
               ? Text::tr("from %1 to %2 UTC").arg(clockOf(points.front()), clockOf(points.back()))
               : Text::tr("at its speeds"));
}

} // namespace

void RouteReader::open(const LayerReference &reference, const Run &run) {
  auto [route, name, file, isInOrder] = openableRoute(reference.value, run);
  QgsVectorLayer *layer = vectorLayerOf(route, run);
  if (layer && run.context().temporaryLayerStore()->mapLayer(layer->id()))
    nameAfterTable(*layer);
  if (QgsVectorLayer *points = pointsOfTable(reference, route, layer, run)) {
    layer = points;
    route = points->id();
  }
  mSource = featureSourceOf(route, run);
  if (!mSource)
    fail(Text::tr("ROUTE: “%1” cannot be opened as a layer. Check the path and the layer name.")
             .arg(route.toString()));
  mLayer = layer;
  mName = name.isEmpty() ? mSource->sourceName() : name;
  mPath = file;
  mOrderBy = mOrderBy.isEmpty() && isInOrder ? "$id" : mOrderBy;
  if (layer && mPath.isEmpty())
    mPath = QgsProviderRegistry::instance()
                ->decodeUri(layer->providerType(), layer->source())
                .value("path")
                .toString();
  if (mSource->wkbType() == compat::WkbType::NoGeometry ||
      QgsWkbTypes::geometryType(mSource->wkbType()) == compat::kPolygonGeometry)
    fail(Text::tr("The route “%1” has neither lines nor points. Choose a line or point layer for ROUTE.")
             .arg(mName));
  if (!mSource->sourceCrs().isValid())
    fail(Text::tr("The route “%1” has no CRS. Assign one in the layer's properties.").arg(mName));
}

RouteReader::RouteReader(const RouteOptions &options, const Run &run)
    : mOrderBy(options.orderBy), mSpeed(options.speed), mWantsOwnTimes(options.usesRecordedTimes),
      mIsTimeFieldGiven(!options.timeField.isEmpty()) {
  open(options.layer, run);
  const QgsFields fields = mSource->fields();
  mExpressions = run.expressionsFor(mSource.get());
  mExpressions.setFields(fields);
  const auto fieldOf = [&](const char *parameter, const QString &name) {
    const int index = fields.lookupField(name);
    if (index < 0 && !name.isEmpty())
      fail(Text::tr("%1 is “%2”, but the route “%3” has no such field. Use one of %4.")
               .arg(parameter, name, mName, fields.names().join(", ")));
    return index;
  };
  mSpeedField = fieldOf("SPEED_FIELD", options.speedField);
  mScaleField = fieldOf("SCALE_FIELD", options.scaleField);
  mTimes = {options.timeField, *mSource, mLayer, mName, mExpressions};
  // GTFS lets the points of a shape come in any order.
  if (mOrderBy.isEmpty() && fields.lookupField("shape_pt_sequence") >= 0)
    mOrderBy = "shape_pt_sequence";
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

double RouteReader::scaleOf(const QgsFeature &feature) const {
  const QVariant value = feature.attribute(mScaleField);
  const std::optional<double> scale = isBlank(value) ? 0 : parseScale(value);
  if (!scale || *scale < 0 || *scale > 1e10)
    fail(
        Text::tr(
            "%1 has the scale “%2” in SCALE_FIELD. Give a number such as 5000 for 1:5000, or leave it empty.")
            .arg(featureText(mName, feature.id()), value.toString()));
  return *scale;
}

RouteFeatures RouteReader::readFeatures(TripColumns &columns, const Run &run) const {
  QgsExpressionContext expressions = mExpressions;
  FeatureExpression order(mOrderBy, "ORDER_BY", mName, expressions);
  const MapProjection toWgs84(mSource->sourceCrs(), wgs84(), run.context().transformContext());
  FeatureTimes times = mTimes;
  times.load();
  const QgsFields fields = mSource->fields();
  const bool ordersByTime = QgsWkbTypes::geometryType(mSource->wkbType()) != compat::kLineGeometry &&
                            times.uses(fieldNamedBy(mOrderBy, fields));
  const int trackField = std::max(fields.lookupField("track_fid"), fields.lookupField("route_fid"));
  const int segmentField = fields.lookupField("track_seg_id");
  const int altitudeField = usualAltitudeFieldOf(fields);
  const bool isInFeet = altitudeField >= 0 && Header(fields.at(altitudeField).name()).says(Word::Feet);
  const double metresPerUnit = isInFeet ? 0.3048 : 1;
  const Limit limit(Quantity::Keyframes);
  RouteFeatures pieces;
  QStringList unreadSpeeds;
  double points = 0;
  WholeFeatures features(
      mName, [&] { return mSource->getFeatures(QgsFeatureRequest(), compat::kSkipValidityChecks); });
  for (QgsFeature feature; features.next(feature);) {
    run.checkCancelled();
    QgsGeometry geometry = feature.geometry();
    geometry.convertToStraightSegment();
    points += geometry.isEmpty() ? 1 : geometry.constGet()->nCoordinates();
    limit.check(points);
    expressions.setFeature(feature);
    columns.see(feature);
    const QVariant time = times.of(feature, expressions);
    RouteFeature piece{.id = feature.id(),
                       .number = int(pieces.size()),
                       .parts = {},
                       .speed = speedOf(feature, unreadSpeeds),
                       .order = ordersByTime ? time : order.value(expressions),
                       .time = time,
                       .track = feature.attribute(trackField).toInt(),
                       .segment = feature.attribute(segmentField).toInt(),
                       .scale = scaleOf(feature)};
    const std::optional<double> altitude = geometry.type() == compat::kPointGeometry
                                               ? parseNumber(feature.attribute(altitudeField))
                                               : std::nullopt;
    for (QgsGeometryConstPartIterator parts = geometry.constParts();
         !geometry.isEmpty() && parts.hasNext();) {
      const QgsAbstractGeometry *part = parts.next();
      std::vector<RouteFeature::Vertex> vertices;
      for (auto vertex = part->vertices_begin(); !part->isEmpty() && vertex != part->vertices_end();
           ++vertex) {
        const Point place = toWgs84.toMap(Point{(*vertex).x(), (*vertex).y()});
        vertices.push_back({.position = {place.x, place.y},
                            .measure = (*vertex).m(),
                            .altitude = altitude ? *altitude * metresPerUnit : (*vertex).z()});
      }
      if (!vertices.empty())
        piece.parts.push_back(std::move(vertices));
    }
    pieces.push_back(std::move(piece));
  }
  if (std::ranges::all_of(pieces, [](const RouteFeature &piece) { return piece.parts.empty(); }))
    fail(Text::tr("The route “%1” is empty. Check its filter and selection; for a GPX file choose its "
                  "tracks, track points or routes.")
             .arg(mName));
  if (!unreadSpeeds.isEmpty())
    run.warn(Text::tr("The route “%1” has values that give no speed (“%2”). SPEED, %3 km/h, is used there.")
                 .arg(mName, unreadSpeeds.join("”, “"), QString::number(mSpeed)));
  if (order.isSet())
    sortByOrder(pieces);
  return pieces;
}

bool RouteReader::usesOwnTimes(const Recording &recording, const Run &run) const {
  if (const QString why = recording.whyNoTimes(); !why.isEmpty()) {
    if (mWantsOwnTimes)
      run.warn(Text::tr("Speeds are used in place of the route's own times. %1").arg(why));
    return false;
  }
  if (mWantsOwnTimes)
    run.info(
        Text::tr("The route “%1” is travelled at its own times, from “%2”.").arg(mName, recording.timeName));
  else
    run.warn(
        Text::tr(
            "The route “%1” has times, in “%2”, but speeds are used. To follow them, set RECORDED_TIMES, or "
            "TIME_FIELD for a field.")
            .arg(mName, recording.timeName));
  return mWantsOwnTimes;
}

Route RouteReader::routeOf(RouteFeatures pieces, const TripColumns &columns, const Run &run) const {
  const bool keepsOrder = !mOrderBy.isEmpty();
  const auto isPoint = [](const RouteFeature &piece) {
    return std::ranges::all_of(piece.parts, [](const auto &part) { return part.size() == 1; });
  };
  if (std::ranges::all_of(pieces, isPoint)) {
    const QgsFields fields = mSource->fields();
    // GPX's route points and waypoints are planned. They have GPX's fields, but belong to no track.
    const bool isPlanned = fields.lookupField("ageofdgpsdata") >= 0 && fields.lookupField("track_fid") < 0;
    const Recording recording = recordingOfPoints(
        pieces,
        {.layer = mName, .timeName = mTimes.header(), .isPlanned = isPlanned, .keepsOrder = keepsOrder});
    const bool usesTimes = mIsTimeFieldGiven || usesOwnTimes(recording, run);
    if (usesTimes && !mTimes.decision().isEmpty())
      run.info(mTimes.decision());
    if (usesTimes && !mTimes.doubt().isEmpty())
      run.warn(mTimes.doubt());
    pieces = usesTimes || keepsOrder ? RouteFeatures() : segmentsOutOfOrder(pieces);
    if (pieces.empty())
      return recording.route(usesTimes, columns, run);
    run.info(
        Text::tr(
            "The %1 segments of the route “%2” are joined end to end, and not as they are listed. To keep "
            "their order, set ORDER_BY to $id.")
            .arg(QString::number(pieces.size()), mName));
    return chained(pieces, /*keepsOrder=*/false, mName, run);
  }
  if (mIsTimeFieldGiven)
    fail(Text::tr("TIME_FIELD needs a route of points, but “%1” has lines. Clear TIME_FIELD, and set "
                  "RECORDED_TIMES for the times of a track, of M values or of each line's start and end.")
             .arg(mName));
  std::erase_if(pieces, [](const RouteFeature &piece) { return piece.parts.empty(); });
  if (!keepsOrder)
    keepOneOfAlternatives(pieces, mName, run);
  // A line's start and end may be the times of anything, so they are believed only as far as those of a
  // planned route.
  const bool hasSpans =
      pieces.front().time.toList().size() == 2 &&
      !mPath.contains(QRegularExpression("[.]km[lz]$", QRegularExpression::CaseInsensitiveOption));
  const Recording recording = recordingOfLines(
      pieces, mPath,
      {.layer = mName, .timeName = mTimes.header(), .isPlanned = hasSpans, .keepsOrder = keepsOrder});
  return usesOwnTimes(recording, run) ? recording.route(/*usesTimes=*/true, columns, run)
                                      : chained(pieces, keepsOrder, mName, run);
}

Route RouteReader::read(const Run &run) const {
  TripColumns columns(mSource->fields());
  RouteFeatures pieces;
  try {
    pieces = readFeatures(columns, run);
  } catch (const LimitExceeded &) {
    if (const QString filter = columns.likelyFilter(); !filter.isEmpty())
      refuseSeveralTrips(mName, filter);
    throw;
  }
  Route route = routeOf(std::move(pieces), columns, run);
  if (!route.points.empty())
    run.info(summaryOf(route, mName));
  return route;
}

} // namespace tl
