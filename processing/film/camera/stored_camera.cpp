#include "processing/film/camera/stored_camera.h"

#include "core/run/limits.h"
#include "processing/film/camera/stored_clock.h"
#include "processing/film/camera/stored_holds.h"
#include "processing/input/tables/table.h"
#include "processing/input/values/values.h"
#include "processing/qgis/map_crs.h"
#include "processing/qgis/project_map.h"

namespace tl {
namespace {

using namespace field;

QString faultText(InvalidCamera::Fault fault) {
  switch (fault) {
  case InvalidCamera::Fault::TimeNotRising:
    return Text::tr("%1 has the same time_s as another keyframe. Keep them at least a millisecond apart.");
  case InvalidCamera::Fault::BadPixelSize:
    return Text::tr("%1 has a pixel_size that is not positive. Give the map units of one pixel.");
  case InvalidCamera::Fault::BadViewSize:
    return Text::tr(
        "%1 has a width_px or height_px outside 1 to 16384. Give the size of the view in pixels.");
  case InvalidCamera::Fault::TurnsTooFast:
    return Text::tr("%1 turns the map more than a hundred times a second. Give rotation in degrees.");
  case InvalidCamera::Fault::BadTilt:
    return Text::tr("%1 has a tilt outside 0 to 60. Give it in degrees from straight down.");
  case InvalidCamera::Fault::TooFewKeyframes:
    return Text::tr("%1 is the only keyframe. A camera needs a second one, at its end.");
  case InvalidCamera::Fault::NotFinite:
    break;
  }
  return Text::tr("%1 has no centre. Give it a point, or x and y columns in map units.");
}

QgsCoordinateReferenceSystem mapCrsOf(const Table &table, const Table::Row &row,
                                      const QgsCoordinateReferenceSystem &fallback, const Run *run) {
  QString text;
  for (int part = 0; table.column(crsPart(part)) >= 0; ++part) {
    const QString cell = Table::cell(row, table.column(crsPart(part))).toString().trimmed();
    const bool isPart = cell.startsWith('|') && cell.endsWith('|');
    if (isPart)
      text += cell.mid(1).chopped(1);
    else if (part == 0)
      text += cell;
  }
  // The first release stored a PROJ string even where it left out the datum, which the layer still has.
  if (text.startsWith("PROJ:") && table.crs().isValid() && text == shortCrsText(table.crs()))
    return table.crs();
  const QgsCoordinateReferenceSystem named(text);
  if (!named.isValid() && !text.isEmpty() && !table.crs().isValid() && !fallback.isValid())
    fail(Text::tr("%1 has the crs “%2”, which is no known CRS. Give a code like EPSG:3857.")
             .arg(table.rowText(row.number), text.left(100)));
  QgsCoordinateReferenceSystem used = named;
  if (!used.isValid())
    used = table.crs().isValid() ? table.crs() : fallback;
  if (!named.isValid() && !text.isEmpty() && run)
    run->warn(Text::tr("%1 has the crs “%2”, which is no known CRS, so %3 is used.")
                  .arg(table.rowText(row.number), text.left(100), shortCrsText(used)));
  return used;
}

struct StoredKeyframe {
  Keyframe keyframe;
  qint64 row = 0;
  Point inColumns; ///< This is from the columns x and y. It is not finite if the row has none.
  double checksum = NAN;
  Traveller traveller;
  HoldCells hold;
};

/// Returns whether a keyframe no longer fits its checksum. A camera that has no checksums never seems edited.
bool isEdited(const Camera &camera, const std::vector<StoredKeyframe> &rows,
              const QgsCoordinateReferenceSystem &crs) {
  // Some formats keep a point to about 20 cm only.
  const double blur = 0.3 * QgsUnitTypes::fromUnitToUnitFactor(compat::kMetres, crs.mapUnits());
  std::vector<Keyframe> written;
  for (const StoredKeyframe &row : rows) {
    View &view = written.emplace_back(row.keyframe).view;
    if ((row.inColumns - view.centre).length() < std::max(blur, view.pixelSize / 2))
      view.centre = row.inColumns;
  }
  const Camera asWritten(std::move(written), camera.width(), camera.height());
  for (std::size_t i = 0; i < rows.size(); ++i) {
    // A checksum changes by about one for a pixel, so this allows for a quarter of a pixel.
    if (std::abs(checksumOf(asWritten, i) - rows[i].checksum) > 0.25)
      return true;
  }
  return false;
}

Journey journeyOf(const std::vector<StoredKeyframe> &rows) {
  // MapInfo stores an empty number as 0, so a column of nothing but zeros counts as empty.
  const auto isEmpty = [&](const auto &isZero) {
    return std::ranges::all_of(rows, isZero, &StoredKeyframe::traveller);
  };
  const bool lacksPositions =
      isEmpty([](const Traveller &traveller) { return traveller.position == Point(); });
  const bool lacksAltitudes = isEmpty([](const Traveller &traveller) { return traveller.altitude == 0; });
  Journey journey;
  journey.reserve(rows.size());
  for (const StoredKeyframe &row : rows) {
    Traveller &traveller = journey.emplace_back(Waypoint{row.keyframe.time, row.traveller}).traveller;
    traveller.position = lacksPositions ? Traveller().position : traveller.position;
    traveller.altitude = lacksAltitudes ? NAN : traveller.altitude;
  }
  return journey;
}

Point centreOf(const Table &table, const Table::Row &row, const MapProjection &projection) {
  QgsGeometry geometry = row.geometry;
  if (geometry.isNull() && table.column("wkt") >= 0)
    geometry = QgsGeometry::fromWkt(Table::cell(row, table.column("wkt")).toString());
  if (!geometry.isEmpty())
    return projection.toMap(Point{geometry.vertexAt(0).x(), geometry.vertexAt(0).y()});
  return {table.numberOr(row, table.column(kX), NAN), table.numberOr(row, table.column(kY), NAN)};
}

QVector<QVariant> travellerCellsAt(Time time, const MapCamera &camera) {
  const Traveller now = travellerAt(camera.journey, time);
  const auto rounded = [](double number) { return nullUnlessFinite(std::round(100 * number) / 100); };
  const StopHold *hold = camera.holdAt(time);
  return {nullUnlessFinite(now.position.x),
          nullUnlessFinite(now.position.y),
          rounded(now.metres),
          rounded(3.6 * now.speed),
          rounded(now.altitude),
          hold && !hold->name.isEmpty() ? hold->name : QVariant(),
          hold && !hold->key.isEmpty() ? hold->key : QVariant()};
}

} // namespace

MapCamera readCamera(TableSource &source, const QgsCoordinateReferenceSystem &fallbackCrs,
                     const QgsCoordinateTransformContext &transforms, const Control &control,
                     const Run *run) {
  const QString noKeyframes =
      Text::tr("The camera “%1” has no keyframes. Make one with “Build camera from route”.")
          .arg(source.name());
  if (source.isVoid())
    fail(noKeyframes);
  const Table table(source, {kTime, kRotation, kPixelSize, kWidth, kHeight},
                    {kTime, kRotation, kPixelSize, kWidth, kHeight, kEpoch, kRate, kX, kY, kChecksum,
                     kMarkerX, kMarkerY, kDistance, kSpeed, kAltitude, kStopNumber, kTilt},
                    control, nullptr);
  const Limit limit(Quantity::Keyframes);
  std::vector<StoredKeyframe> rows;
  // All rows must agree on the width, the height and the clock's rate.
  const std::array<const char *, 3> sharedNames{kWidth, kHeight, kRate};
  std::array<double, 3> shared{};
  const double &width = shared[0];
  const double &height = shared[1];
  const double &rate = shared[2];
  std::vector<Clock::Knot> epochs;
  QgsCoordinateReferenceSystem crs;
  std::optional<MapProjection> projection;
  QString id;
  table.forEachRow([&](const Table::Row &row) {
    if (!projection) {
      shared = {table.number(row, table.column(kWidth)), table.number(row, table.column(kHeight)),
                table.numberOr(row, table.column(kRate), 1)};
      crs = mapCrsOf(table, row, fallbackCrs, run);
      projection.emplace(source.crs(), crs, transforms);
      id = idOf(Table::cell(row, table.column(kCameraId)));
    }
    for (std::size_t i = 0; i < shared.size(); ++i) {
      if (table.numberOr(row, table.column(sharedNames[i]), shared[i]) != shared[i])
        fail(Text::tr("%1 has another %2 than the first row. It must be the same in all keyframes.")
                 .arg(table.rowText(row.number), sharedNames[i]));
    }
    const View view{.centre = centreOf(table, row, *projection),
                    .rotation = table.number(row, table.column(kRotation)),
                    .pixelSize = table.number(row, table.column(kPixelSize)),
                    .tilt = table.numberOr(row, table.column(kTilt), 0)};
    const double checksum = table.numberOr(row, table.column(kChecksum), NAN);
    const auto number = [&](const char *name) { return table.numberOr(row, table.column(name), NAN); };
    const auto written = [&](const char *name) { return std::isnan(checksum) ? NAN : number(name); };
    rows.push_back({.keyframe = {table.time(row, table.column(kTime)), view},
                    .row = row.number,
                    .inColumns = {written(kX), written(kY)},
                    .checksum = checksum,
                    .traveller = {.position = {number(kMarkerX), number(kMarkerY)},
                                  .metres = number(kDistance),
                                  .speed = number(kSpeed) / 3.6,
                                  .altitude = number(kAltitude)},
                    .hold = holdCellsOf(table, row)});
    limit.check(double(rows.size()));
    if (!isBlank(Table::cell(row, table.column(kEpoch))))
      epochs.push_back({rows.back().keyframe.time, table.number(row, table.column(kEpoch))});
  });
  if (rows.empty())
    fail(noKeyframes);
  if (!crs.isValid())
    fail(Text::tr("The camera “%1” has no CRS. Set the CRS parameter, or add a crs column with a code like "
                  "EPSG:3857.")
             .arg(source.name()));
  std::ranges::stable_sort(epochs, {}, &Clock::Knot::time);
  const std::vector<Clock::Knot> corners = cornersOf(epochs);
  const auto runsBack = [&](const Clock::Knot &from, const Clock::Knot &to) {
    return to.skipped < from.skipped - 1e-3 &&
           from.skipped - to.skipped >= rate * toSeconds(to.time - from.time);
  };
  if (const auto falls = std::ranges::adjacent_find(corners, runsBack); falls != corners.end())
    fail(Text::tr("The camera “%1” has an epoch_s that falls so fast after %2 s that its clock would stand "
                  "or run back. Keep it the same, or let it rise "
                  "where the clock skips ahead.")
             .arg(source.name(), secondsText(falls->time)));
  const auto clockThrough = [&](const std::vector<Clock::Knot> &knots) {
    return knots.empty() ? Clock{.rate = rate} : Clock::through(knots, rate);
  };
  const Clock clock = clockThrough(corners);
  if (!(clock.rate > 0) || std::abs(clock.epoch) > 1e12)
    fail(Text::tr("%1 needs a positive time_rate, and epoch_s in Unix seconds.")
             .arg(table.rowText(rows.front().row)));

  std::stable_sort(rows.begin(), rows.end(),
                   [](auto &a, auto &b) { return a.keyframe.time < b.keyframe.time; });
  std::vector<Keyframe> keyframes;
  keyframes.reserve(rows.size());
  std::vector<HoldCells> holdCells;
  holdCells.reserve(rows.size());
  for (const auto &row : rows) {
    keyframes.push_back(row.keyframe);
    holdCells.push_back(row.hold);
  }
  // A size that is too large becomes 0, which the camera refuses with the same message.
  const auto pixels = [](double size) { return size <= 16384 ? int(std::max(0.0, std::round(size))) : 0; };
  try {
    Camera camera(std::move(keyframes), pixels(width), pixels(height));
    // Labels that are stored already know their camera by an id that is made from all its epochs.
    if (id.isEmpty())
      id = cameraId(camera, clockThrough(epochs));
    else if (isEdited(camera, rows, crs))
      id += kEditedMark + cameraId(camera, clockThrough(epochs));
    std::vector<StopHold> holds = holdsIn(holdCells, camera);
    return {.camera = std::move(camera),
            .clock = clock,
            .crs = crs,
            .id = id,
            .journey = journeyOf(rows),
            .holds = std::move(holds),
            .marksStops = std::ranges::any_of(holdCells, [](auto &cells) { return cells.number != 0; })};
  } catch (const InvalidCamera &error) {
    fail(faultText(error.fault).arg(table.rowText(rows[error.keyframe].row)));
  }
}

LayerContent cameraLayer(const MapCamera &camera, int longestText) {
  constexpr auto kNumber = QMetaType::Double;
  QgsFields fields = fieldsOf({{kTime, kNumber},
                               {kRotation, kNumber},
                               {kPixelSize, kNumber},
                               {kWidth, QMetaType::Int},
                               {kHeight, QMetaType::Int},
                               {kEpoch, kNumber},
                               {kRate, kNumber},
                               {kX, kNumber},
                               {kY, kNumber},
                               {kCrs, QMetaType::QString},
                               {kCameraId, QMetaType::QString},
                               {kChecksum, kNumber},
                               {kMarkerX, kNumber},
                               {kMarkerY, kNumber},
                               {kDistance, kNumber},
                               {kSpeed, kNumber},
                               {kAltitude, kNumber},
                               {kStop, QMetaType::QString},
                               {kStopKey, QMetaType::QString}});
  if (camera.camera.tilts())
    fields.append(compat::field(kTilt, kNumber));
  const HoldColumns holds(camera, longestText);
  fields.extend(holds.fields());
  const QString crs = crsText(camera.crs);
  // A CRS that is too long for a cell is split. A letter takes up to three bytes, and two letters are the
  // bars.
  const int partLength =
      longestText > 0 && crs.toUtf8().size() > longestText ? longestText / 3 - 2 : int(crs.size());
  QVector<QVariant> moreParts;
  for (int from = partLength; from < crs.size(); from += partLength) {
    // Some formats trim a cell, so each part stands between bars.
    moreParts << '|' + crs.mid(from, partLength) + '|';
    fields.append(compat::field(crsPart(int(moreParts.size())), QMetaType::QString));
  }
  const QString first = moreParts.isEmpty() ? crs : '|' + crs.left(partLength) + '|';
  const auto addRows = [&camera, holds, first, moreParts](const LayerContent::AddRow &add) {
    const std::vector<Keyframe> &keyframes = camera.camera.keyframes();
    for (std::size_t i = 0; i < keyframes.size(); ++i) {
      const auto &[time, view] = keyframes[i];
      const double epoch = camera.clock.epoch + camera.clock.skippedAt(double(time));
      const double checksum = std::round(1000 * checksumOf(camera.camera, i)) / 1000;
      // The cells are in the order of the fields. Adding 0.0 turns a rotation of -0 into 0.
      const QVector<QVariant> cells{toSeconds(time),
                                    view.rotation + 0.0,
                                    view.pixelSize,
                                    camera.camera.width(),
                                    camera.camera.height(),
                                    epoch,
                                    camera.clock.rate,
                                    view.centre.x,
                                    view.centre.y,
                                    first,
                                    camera.id,
                                    checksum};
      const QVector<QVariant> tilt(camera.camera.tilts() ? 1 : 0, view.tilt);
      add(cells + travellerCellsAt(time, camera) + tilt + holds.cellsAt(time) + moreParts,
          QgsGeometry::fromPointXY({view.centre.x, view.centre.y}));
    }
  };
  return {.fields = fields,
          .fill = addRows,
          .shape = {.geometryType = compat::WkbType::Point, .storesStyle = true},
          .crs = camera.crs};
}

StoredCameraSource::StoredCameraSource(const StoredCameraRequest &request, const Run &run)
    : mSource(request.table, run), mCrs(request.crs), mProject(mapSettingsOf(run.context().project())) {}

MapCamera StoredCameraSource::read(const Run &run) {
  MapCamera camera = readCamera(mSource, mCrs, run.context().transformContext(),
                                run.step(Text::tr("Reading the camera"), 0, 0), &run);
  camera.project = mProject;
  return camera;
}

QString mismatchOf(const MapCamera &camera, const QString &name, const QSet<QVariant> &plannedFor) {
  if (plannedFor.isEmpty() || plannedFor.contains(camera.id))
    return {};
  const bool isSameAnimation = std::any_of(plannedFor.begin(), plannedFor.end(), [&](const QVariant &id) {
    return id.toString().section(kEditedMark, 0, 0) == camera.id.section(kEditedMark, 0, 0);
  });
  return (isSameAnimation
              ? Text::tr("The camera “%1” was edited after the labels were planned, so they may "
                         "overlap. Plan them again with “Find label events” and “Schedule labels”.")
              : Text::tr("The labels were planned for another camera than “%1”, so they may overlap."))
      .arg(name);
}

} // namespace tl
