#include "processing/route/route_reader.h"

#include "core/camera/strays.h"
#include "core/run/limits.h"
#include "processing/animation/likely_layers.h"
#include "processing/qgis/feature_expression.h"
#include "processing/qgis/map_crs.h"
#include "processing/qgis/whole_features.h"
#include "processing/route/route_file.h"
#include "processing/tables/point_table.h"
#include "processing/values/clock.h"
#include "processing/values/feature_order.h"
#include "processing/values/time_column.h"
#include "processing/values/values.h"

#include <qgsproviderregistry.h>

#include <QFileInfo>

#include <set>

namespace tl {
namespace {

/// M values below this are more likely distances than Unix times.
constexpr double kLeastTimeInMeasure = 1e8;

int usualTimeFieldOf(const QgsFields &fields) {
  for (const char *name :
       {"time", "timestamp", "datetime", "date_time", "date time", "basedatetime", "when", "date"}) {
    if (fields.lookupField(name) >= 0)
      return fields.lookupField(name);
  }
  return -1;
}

int usualAltitudeFieldOf(const QgsFields &fields) {
  static const QRegularExpression kName(
      R"(^(ele|elev|elevation|alt|altitude)([ _]?[(\[]?(m|meters|metres)[)\]]?)?$)",
      QRegularExpression::CaseInsensitiveOption);
  return int(fields.names().indexOf(kName));
}

} // namespace

void RouteReader::declare(const Parameters &parameters) {
  parameters.startingFrom(likelyRoute())
      .source("ROUTE", Text::tr("Route"), {int(compat::kLines), int(compat::kPoints), int(compat::kAnyTable)},
              Text::tr("Lines, or points in order such as GPX track points or a table with "
                       "coordinates. Lines may come in any order and direction."));
  parameters.number("SPEED", Text::tr("Speed (km/h)"), 50, 0.001, 1e6,
                    Text::tr("How fast the camera travels where no field says otherwise."));
  parameters.field("SPEED_FIELD", Text::tr("Speed field"), "ROUTE",
                   Text::tr("Overrides the speed where it has a value, such as 50, “30 mph” or “walk”."));
  parameters.field(
      "TIME_FIELD", Text::tr("Recorded times"), "ROUTE",
      Text::tr(
          "The time of each route point, in place of speeds: a datetime, a text, a year or a Unix time."));
  parameters.added(true).flag("RECORDED_TIMES", Text::tr("Use the route's own times"),
                              Text::tr("Finds them in GPX files, KML tracks, M values and a column named "
                                       "like “time”, and uses them in place of speeds."));
  parameters.advanced().added().field("SCALE_FIELD", Text::tr("Scale field"), "ROUTE",
                                      Text::tr("A scale for each part of the route, such as 5000. Parts with "
                                               "none get the fixed scale, or zoom by their speed."));
  parameters.advanced().expression(
      "ORDER_BY", Text::tr("Order the route by"),
      Text::tr("Puts the route's features in order. By default their own order is used."), "ROUTE");
}

void RouteReader::open(const Run &run) {
  QVariant route = openableRoute(run.parameters().value("ROUTE"), run);
  auto *layer = QgsProcessingParameters::parameterAsVectorLayer(run.definition("ROUTE"), wholeLayerOf(route),
                                                                run.context());
  if (layer && run.context().temporaryLayerStore()->mapLayer(layer->id()))
    nameAfterTable(*layer);
  if (QgsVectorLayer *points = pointsOfTable(run, "ROUTE", route, layer)) {
    layer = points;
    route = points->id();
  }
  mSource.reset(QgsProcessingParameters::parameterAsSource(run.definition("ROUTE"), route, run.context()));
  if (!mSource)
    fail(Text::tr("ROUTE: “%1” cannot be opened as a layer. Check the path and the layer name.")
             .arg(route.toString()));
  mLayer = layer;
  mName = mSource->sourceName();
  if (layer)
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

RouteReader::RouteReader(const Run &run)
    : mOrderBy(run.text("ORDER_BY")), mSpeed(run.number("SPEED")),
      mWantsOwnTimes(run.flag("RECORDED_TIMES")) {
  open(run);
  const QgsFields fields = mSource->fields();
  mExpressions = run.algorithm().createExpressionContext(run.parameters(), run.context(), mSource.get());
  mExpressions.setFields(fields);
  const auto fieldOf = [&](const char *parameter) {
    const int index = fields.lookupField(run.text(parameter));
    if (index < 0 && run.isSet(parameter))
      fail(Text::tr("%1 is “%2”, but the route “%3” has no such field. Use one of %4.")
               .arg(parameter, run.text(parameter), mName, fields.names().join(", ")));
    return index;
  };
  mSpeedField = fieldOf("SPEED_FIELD");
  mScaleField = fieldOf("SCALE_FIELD");
  mIsTimeFieldGiven = run.isSet("TIME_FIELD");
  mTimeField = mIsTimeFieldGiven ? fieldOf("TIME_FIELD") : usualTimeFieldOf(fields);
  mStoredTimes = {mLayer, mTimeField >= 0 ? fields.at(mTimeField).name() : QString()};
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

std::vector<RouteReader::RouteFeature> RouteReader::readFeatures(TripColumns &columns, const Run &run) const {
  QgsExpressionContext expressions = mExpressions;
  FeatureExpression order(mOrderBy, "ORDER_BY", mName, expressions);
  const MapProjection toWgs84(mSource->sourceCrs(), wgs84(), run.context().transformContext());
  const QHash<QgsFeatureId, double> stored = mStoredTimes.read();
  const QgsFields fields = mSource->fields();
  const bool ordersByTime =
      mTimeField >= 0 && fields.lookupField(QString(mOrderBy).remove('"')) == mTimeField;
  const int trackField = std::max(fields.lookupField("track_fid"), fields.lookupField("route_fid"));
  const int segmentField = fields.lookupField("track_seg_id");
  const int altitudeField = usualAltitudeFieldOf(fields);
  const Limit limit(Quantity::Keyframes);
  std::vector<RouteFeature> pieces;
  QStringList unreadSpeeds;
  double points = 0;
  WholeFeatures features(
      mName, [&] { return mSource->getFeatures(QgsFeatureRequest(), compat::kSkipValidityChecks); });
  for (QgsFeature feature; features.next(feature);) {
    run.checkCancelled();
    QgsGeometry geometry = feature.geometry();
    geometry.convertToStraightSegment();
    limit.check(points += geometry.isEmpty() ? 1 : geometry.constGet()->nCoordinates());
    expressions.setFeature(feature);
    columns.see(feature);
    const QVariant time = stored.contains(feature.id()) ? utcOf(std::llround(1000 * stored[feature.id()]))
                                                        : feature.attribute(mTimeField);
    RouteFeature piece{feature.id(),
                       int(pieces.size()),
                       {},
                       speedOf(feature, unreadSpeeds),
                       ordersByTime ? time : order.value(expressions),
                       time,
                       feature.attribute(trackField).toInt(),
                       feature.attribute(segmentField).toInt(),
                       scaleOf(feature)};
    const std::optional<double> altitude = geometry.type() == compat::kPointGeometry
                                               ? parseNumber(feature.attribute(altitudeField))
                                               : std::nullopt;
    for (QgsGeometryConstPartIterator parts = geometry.constParts();
         !geometry.isEmpty() && parts.hasNext();) {
      const QgsAbstractGeometry *part = parts.next();
      std::vector<Vertex> vertices;
      for (auto vertex = part->vertices_begin(); !part->isEmpty() && vertex != part->vertices_end();
           ++vertex) {
        const Point place = toWgs84.toMap(Point{(*vertex).x(), (*vertex).y()});
        vertices.push_back({{place.x, place.y}, (*vertex).m(), altitude.value_or((*vertex).z())});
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
  if (QString whyUnread; !recording.hasTimes(&whyUnread)) {
    if (mWantsOwnTimes && !whyUnread.isEmpty())
      run.warn(Text::tr("Speeds are used in place of the route's own times. %1").arg(whyUnread));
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

Recording RouteReader::recordingOfPoints(const std::vector<RouteFeature> &pieces) const {
  Recording recording{mName, mTimeField >= 0 ? mSource->fields().at(mTimeField).name() : "M"};
  for (const RouteFeature &piece : pieces) {
    for (std::size_t part = 0; part < std::max<std::size_t>(1, piece.parts.size()); ++part) {
      const Vertex vertex = piece.parts.empty() ? Vertex{{NAN, NAN}} : piece.parts[part].front();
      const bool takesMeasure = mTimeField < 0 && vertex.measure >= kLeastTimeInMeasure;
      recording.fixes.push_back({vertex.position, piece.speed, takesMeasure ? vertex.measure : piece.time,
                                 piece.id, piece.number, -1, piece.track, piece.segment, vertex.altitude,
                                 piece.scale});
    }
  }
  return recording;
}

/// With the times of their M values, or those of the file's tracks that the lines were made from.
Recording RouteReader::recordingOfLines(const std::vector<RouteFeature> &pieces) const {
  const auto keyOf = [](LonLat place) {
    return std::pair(std::round(place.lon * 1e6), std::round(place.lat * 1e6));
  };
  const std::vector<TimedLine> tracks = timedLinesIn(mPath);
  std::vector<bool> isTaken(tracks.size());
  std::vector<std::vector<Recording::Fix>> lines;
  for (const RouteFeature &piece : pieces) {
    const auto add = [&](LonLat position, const QVariant &time, double altitude) {
      lines.back().push_back({position, piece.speed, time, piece.id, piece.number, int(lines.back().size()),
                              piece.number, int(lines.size()), altitude, piece.scale});
    };
    std::set<std::pair<double, double>> places;
    for (const std::vector<Vertex> &part : piece.parts) {
      lines.resize(lines.size() + (tracks.empty() ? 1 : 0));
      for (const Vertex &vertex : part) {
        if (tracks.empty())
          add(vertex.position, vertex.measure >= kLeastTimeInMeasure ? vertex.measure : QVariant(),
              vertex.altitude);
        else if (std::isfinite(vertex.position.lon))
          places.insert(keyOf(vertex.position));
      }
    }
    const auto isOnLine = [&](LonLat place) {
      return !std::isfinite(place.lon + place.lat) || places.contains(keyOf(place));
    };
    for (std::size_t track = 0; track < tracks.size(); ++track) {
      if (isTaken[track] || !std::ranges::all_of(tracks[track].positions, isOnLine))
        continue;
      isTaken[track] = true;
      lines.emplace_back();
      for (std::size_t i = 0; i < tracks[track].positions.size(); ++i)
        add(tracks[track].positions[i], tracks[track].times[int(i)], tracks[track].altitudes[i]);
    }
  }
  const auto startOf = [](const std::vector<Recording::Fix> &line) {
    const QVariant &middle = line[line.size() / 2].time;
    const WrittenTime time = WrittenTime::of(middle);
    return time.form == WrittenTime::Form::Date ? unixSecondsOf(time.date()) + time.seconds : time.number;
  };
  if (mOrderBy.isEmpty())
    std::ranges::stable_sort(lines, {}, startOf);
  Recording recording{mName, tracks.empty() ? "M" : QFileInfo(mPath).fileName()};
  for (const std::vector<Recording::Fix> &line : lines)
    recording.fixes.insert(recording.fixes.end(), line.begin(), line.end());
  return recording;
}

/// Chained, such lines would go out and back.
void RouteReader::keepOneOfAlternatives(std::vector<RouteFeature> &pieces, const Run &run) const {
  const auto endsOf = [](const RouteFeature &piece) {
    return std::pair(piece.parts.front().front().position, piece.parts.back().back().position);
  };
  const std::pair<LonLat, LonLat> ends = endsOf(pieces.front());
  const double near = metresBetween(ends.first, ends.second) / 50;
  const auto hasSameEnds = [&](const RouteFeature &piece) {
    return metresBetween(endsOf(piece).first, ends.first) < near &&
           metresBetween(endsOf(piece).second, ends.second) < near;
  };
  if (pieces.size() < 2 || !mOrderBy.isEmpty() || !std::ranges::all_of(pieces, hasSameEnds))
    return;
  run.warn(
      Text::tr(
          "The route “%1” has %2 lines between the same ends, and only the first, feature %3, is used. To "
          "choose another, select it or filter the layer.")
          .arg(mName, QString::number(pieces.size()), QString::number(pieces.front().id)));
  pieces.resize(1);
}

Route RouteReader::chained(const std::vector<RouteFeature> &pieces, const Run &run) const {
  std::vector<RoutePart> parts;
  int strays = 0;
  QString firstStray;
  for (const RouteFeature &piece : pieces) {
    for (const std::vector<Vertex> &vertices : piece.parts) {
      Route line;
      for (const Vertex &vertex : vertices)
        line.points.push_back({vertex.position});
      const std::vector<bool> isStray = straysOf(line, true);
      std::vector<LonLat> points;
      std::vector<double> altitudes;
      for (std::size_t i = 0; i < vertices.size(); ++i) {
        if (!isStray[i]) {
          points.push_back(vertices[i].position);
          altitudes.push_back(vertices[i].altitude);
        } else if (strays++ == 0) {
          firstStray = fixText(mName, piece.id, int(i));
        }
      }
      if (2 * points.size() <= vertices.size() && points.size() < 2)
        fail(Text::tr("%1 has coordinates that its CRS cannot hold. Assign the right CRS to the layer.")
                 .arg(featureText(mName, piece.id)));
      const auto isElsewhere = [&](LonLat point) {
        return point.lon != points[0].lon || point.lat != points[0].lat;
      };
      if (std::ranges::any_of(points, isElsewhere))
        parts.push_back({points, piece.speed, piece.scale, altitudes});
    }
  }
  if (strays > 0)
    warnOfStrays(strays, firstStray, run);
  ChainedRoute chained = chainParts(parts, !mOrderBy.isEmpty());
  warnOfGaps(chained.gaps, mName, run);
  return std::move(chained.route);
}

Route RouteReader::read(const Run &run) const {
  TripColumns columns(mSource->fields());
  std::vector<RouteFeature> pieces = readFeatures(columns, run);
  const auto isPoint = [](const RouteFeature &piece) {
    return std::ranges::all_of(piece.parts, [](const auto &part) { return part.size() == 1; });
  };
  if (std::ranges::all_of(pieces, isPoint)) {
    const Recording recording = recordingOfPoints(pieces);
    pieces = {};
    return recording.route(mIsTimeFieldGiven || usesOwnTimes(recording, run), columns, run);
  }
  if (mIsTimeFieldGiven)
    fail(Text::tr("TIME_FIELD needs a route of points, but “%1” has lines. Clear TIME_FIELD, and set "
                  "RECORDED_TIMES "
                  "for the times of a track or of M values.")
             .arg(mName));
  std::erase_if(pieces, [](const RouteFeature &piece) { return piece.parts.empty(); });
  keepOneOfAlternatives(pieces, run);
  const Recording recording = recordingOfLines(pieces);
  return usesOwnTimes(recording, run) ? recording.route(true, columns, run) : chained(pieces, run);
}

} // namespace tl
