#include "processing/reading/camera_reader.h"

#include "core/run/limits.h"
#include "processing/basics/map_crs.h"
#include "processing/basics/values.h"
#include "processing/reading/table.h"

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
  case InvalidCamera::Fault::TooFewKeyframes:
    return Text::tr("%1 is the only keyframe. A camera needs a second one, at its end.");
  case InvalidCamera::Fault::NotFinite:
    break;
  }
  return Text::tr("%1 has no centre. Give it a point, or x and y columns in map units.");
}

QgsCoordinateReferenceSystem mapCrsOf(const Table &table, const Table::Row &row) {
  QString text;
  for (int part = 0; table.column(crsPart(part)) >= 0; ++part) {
    const QString cell = Table::cell(row, table.column(crsPart(part))).toString().trimmed();
    const bool isPart = cell.startsWith('|') && cell.endsWith('|');
    text += isPart ? cell.mid(1).chopped(1) : part == 0 ? cell : QString();
  }
  // The first release stored a PROJ string even where it left out the datum, which the layer still has.
  if (text.startsWith("PROJ:") && table.crs().isValid() && text == shortCrsText(table.crs()))
    return table.crs();
  const QgsCoordinateReferenceSystem named(text);
  return named.isValid() ? named : table.crs();
}

Point centreOf(const Table &table, const Table::Row &row, const MapProjection &projection) {
  QgsGeometry geometry = row.geometry;
  if (geometry.isNull() && table.column("wkt") >= 0)
    geometry = QgsGeometry::fromWkt(Table::cell(row, table.column("wkt")).toString());
  if (!geometry.isEmpty())
    return projection.toMap(Point{geometry.vertexAt(0).x(), geometry.vertexAt(0).y()});
  return {table.numberOr(row, table.column(kX), NAN), table.numberOr(row, table.column(kY), NAN)};
}

} // namespace

void declareCameraInput(const Parameters &parameters) {
  parameters.table("CAMERA", Text::tr("Camera"),
                   Text::tr("Keyframes: points, or a table with x and y, with time_s, rotation, pixel_size, "
                            "width_px and height_px."));
  parameters.advanced().crs(Text::tr("CRS of a camera table"),
                            Text::tr("Only for a camera that has no CRS of its own, such as a spreadsheet."));
}

MapCamera readCamera(TableSource &source, const QgsCoordinateReferenceSystem &fallbackCrs,
                     const QgsCoordinateTransformContext &transforms, const Control &control) {
  const QString noKeyframes =
      Text::tr("The camera “%1” has no keyframes. Make one with “Build camera from route”.")
          .arg(source.name());
  if (source.isVoid())
    fail(noKeyframes);
  const Table table(source, {kTime, kRotation, kPixelSize, kWidth, kHeight},
                    {kTime, kRotation, kPixelSize, kWidth, kHeight, kEpoch, kRate, kX, kY}, control, nullptr);
  const Limit limit(Quantity::Keyframes);
  std::vector<std::pair<Keyframe, qint64>> rows;
  const std::array<const char *, 3> sharedNames{kWidth, kHeight, kRate};
  std::array<double, 3> shared{};
  std::vector<Clock::Knot> epochs;
  QgsCoordinateReferenceSystem crs;
  std::optional<MapProjection> projection;
  QString id;
  table.forEachRow([&](const Table::Row &row) {
    if (!projection) {
      shared = {table.number(row, table.column(kWidth)), table.number(row, table.column(kHeight)),
                table.numberOr(row, table.column(kRate), 1)};
      crs = mapCrsOf(table, row);
      crs = crs.isValid() ? crs : fallbackCrs;
      projection.emplace(source.crs(), crs, transforms);
      id = idOf(Table::cell(row, table.column(kCameraId)));
    }
    for (std::size_t i = 0; i < shared.size(); ++i) {
      if (table.numberOr(row, table.column(sharedNames[i]), shared[i]) != shared[i])
        fail(Text::tr("%1 has another %2 than the first row. It must be the same in all keyframes.")
                 .arg(table.rowText(row.number), sharedNames[i]));
    }
    const View view{centreOf(table, row, *projection), table.number(row, table.column(kRotation)),
                    table.number(row, table.column(kPixelSize))};
    rows.emplace_back(Keyframe{table.time(row, table.column(kTime)), view}, row.number);
    limit.check(double(rows.size()));
    if (!isBlank(Table::cell(row, table.column(kEpoch))))
      epochs.push_back({rows.back().first.time, table.number(row, table.column(kEpoch))});
  });
  if (rows.empty())
    fail(noKeyframes);
  if (!crs.isValid())
    fail(Text::tr("The camera “%1” has no CRS. Set the CRS parameter, or add a crs column with a code like "
                  "EPSG:3857.")
             .arg(source.name()));
  std::ranges::stable_sort(epochs, {}, &Clock::Knot::time);
  if (const auto falls = std::ranges::adjacent_find(epochs, std::greater(), &Clock::Knot::skipped);
      falls != epochs.end())
    fail(Text::tr("The camera “%1” has an epoch_s that falls after %2 s. Keep it the same, or let it rise "
                  "where the clock skips ahead.")
             .arg(source.name(), secondsText(falls->time)));
  const Clock clock = epochs.empty() ? Clock{Clock().epoch, shared[2]} : Clock::through(epochs, shared[2]);
  if (!(clock.rate > 0) || std::abs(clock.epoch) > 1e12)
    fail(Text::tr("%1 needs a positive time_rate, and epoch_s in Unix seconds.")
             .arg(table.rowText(rows.front().second)));

  std::stable_sort(rows.begin(), rows.end(), [](auto &a, auto &b) { return a.first.time < b.first.time; });
  std::vector<Keyframe> keyframes;
  keyframes.reserve(rows.size());
  for (const auto &row : rows)
    keyframes.push_back(row.first);
  const auto pixels = [](double size) { return size <= 16384 ? int(std::max(0.0, std::round(size))) : 0; };
  try {
    Camera camera(std::move(keyframes), pixels(shared[0]), pixels(shared[1]));
    id = id.isEmpty() ? cameraId(camera, clock) : id;
    return {std::move(camera), clock, crs, id};
  } catch (const InvalidCamera &error) {
    fail(faultText(error.fault).arg(table.rowText(rows[error.keyframe].second)));
  }
}

} // namespace tl
