#include "processing/input/route/route_file.h"

#include "processing/input/route/device_formats.h"
#include "processing/input/route/gpx_outline.h"
#include "processing/input/route/layer_choice.h"
#include "processing/input/tables/delimited_text.h"
#include "processing/input/values/values.h"
#include "processing/qgis/gdal_files.h"

#include <QRegularExpression>

namespace tl {
namespace {

QString temporaryCopy(const QString &name, const QByteArray &bytes, const QString &parameter) {
  QString copy = QgsProcessingUtils::generateTempFilename(name);
  if (!writeBytes(copy, bytes))
    fail(parameter + ": " + Text::tr("no copy of “%1” can be written. Check the free disk space.").arg(name));
  return copy;
}

/// Returns the path of an unpacked copy of a .gz file, as sites hand them out. Any other path is returned as
/// it is.
QString unpacked(const QString &path, const QString &parameter) {
  if (!path.endsWith(".gz", Qt::CaseInsensitive))
    return path;
  const QByteArray bytes = readBytes("/vsigzip/" + path);
  if (bytes.isEmpty())
    fail(parameter + ": " + Text::tr("the file “%1” cannot be unpacked. Download it again.").arg(path));
  return temporaryCopy(QFileInfo(path).completeBaseName(), bytes, parameter);
}

/// Returns the path of the XML file, or of a copy that GDAL can read, and fills in `outline`. GDAL takes only
/// UTF-8 and its like, with the declaration at the very start. `given` is the file that the user knows.
QString readableCopyOf(const QString &path, const QString &given, const QString &parameter,
                       GpxOutline &outline, const Run &run) {
  QByteArray bytes = readBytes(path);
  bool guessed = false;
  if (decodeText(bytes.left(1000), guessed).trimmed().isEmpty())
    fail(parameter + ": " + Text::tr("the file “%1” is empty. Record or export it again.").arg(given));
  // A zero at the start is a sign of UTF-16. At the end, some loggers fill the rest of a block with zeros.
  const bool isOdd = bytes.left(20).contains('\0') || QChar(bytes.front()).isSpace() || bytes.back() == '\0';
  if (isOdd) {
    bytes = "<?xml version=\"1.0\"?>" + decodeText(bytes, guessed)
                                            .remove(QChar(0))
                                            .trimmed()
                                            .remove(QRegularExpression(R"(^<\?xml[^>]*>)"))
                                            .toUtf8();
    run.info(Text::tr("“%1” is read as a copy in plain UTF-8.").arg(given));
  }
  outline = GpxOutline::of(bytes);
  QString copy = isOdd || outline.shapingPoints > 0
                     ? temporaryCopy(QFileInfo(path).fileName(),
                                     outline.shapingPoints > 0 ? withShapingPoints(bytes) : bytes, parameter)
                     : path;
  if (!outline.flaw.isEmpty()) {
    const QString message =
        parameter + ": " +
        Text::tr("the file “%1” is cut off or damaged (%2). Export it again, or repair that line.")
            .arg(given, outline.flaw);
    if (outline.isCut || !openWithGdal(copy, GDAL_OF_VECTOR))
      fail(message);
    run.warn(message);
  }
  return copy;
}

/// Chooses among the track points, route points and waypoints of a GPX file. Returns what follows the path in
/// the layer's source.
QString layerOfGpx(const GpxOutline &outline, const QString &given, bool hasFilter, const Run &run) {
  struct PointKind {
    const char *layer;
    QString name;
    int count;
  };
  const std::array<PointKind, 3> kinds{
      {{.layer = "track_points", .name = Text::tr("track points"), .count = outline.trackPoints},
       {.layer = "route_points", .name = Text::tr("route points"), .count = int(outline.route.points.size())},
       {.layer = "waypoints", .name = Text::tr("waypoints"), .count = outline.waypoints}}};
  auto chosen = std::find_if(kinds.begin() + (outline.hasStubTrack() ? 1 : 0), kinds.end(),
                             [](const PointKind &kind) { return kind.count > 1; });
  if (chosen == kinds.end())
    chosen = std::ranges::max_element(kinds, {}, &PointKind::count);
  if (chosen->count == 0)
    fail(Text::tr(
             "ROUTE: the file “%1” is empty: it has no track, route or waypoints. Record or export it again.")
             .arg(given));
  QString said = Text::tr("The route is the %2 %3 of “%1”.")
                     .arg(QFileInfo(given).fileName(), QString::number(chosen->count), chosen->name);
  for (const auto &[layer, name, count] : kinds) {
    if (count > 0 && layer != chosen->layer)
      said += ' ' + Text::tr("For its %1 %2, put “|layername=%3” after the path.")
                        .arg(QString::number(count), name, layer);
  }
  run.info(said);
  const bool isFlight = chosen == kinds.begin() && outline.flightTrack >= 0 && !hasFilter;
  return QStringLiteral("|layername=") + chosen->layer +
         (isFlight ? QStringLiteral("|subset=track_fid=%1").arg(outline.flightTrack) : QString());
}

/// Returns the route as a text. A layer of the project is replaced by its source if the file holds more than
/// QGIS shows of it.
QString sourceOf(const QVariant &route, const Run &run) {
  const auto *layer = qobject_cast<const QgsVectorLayer *>(
      isText(route) ? QgsProcessingUtils::mapLayerFromString(route.toString(), run.context(), false)
                    : route.value<QObject *>());
  static const QRegularExpression kPoorer(
      R"(\.gpx\|layername=route|\.(tcx|igc|nmea|gdb)\|layername=(track|route))",
      QRegularExpression::CaseInsensitiveOption);
  if (layer && layer->providerType() == "ogr" && !layer->isModified() && layer->source().contains(kPoorer) &&
      layer->fields().count() == layer->dataProvider()->fields().count())
    return layer->source();
  return isText(route) ? route.toString() : QString();
}

} // namespace

ReadableFile readableFileOf(const QString &given, const QString &parameter, const Run &run) {
  ReadableFile file{.path = unpacked(given, parameter)};
  if (const QString converted = convertedFromDevice(file.path, parameter, run); !converted.isEmpty())
    file.path = converted;
  if (const QString suffix = QFileInfo(file.path).suffix().toLower(); suffix == "gpx" || suffix == "kml")
    file.path = readableCopyOf(file.path, given, parameter, file.outline, run);
  return file;
}

OpenableRoute openableRoute(const QVariant &route, const Run &run) {
  const QString source = sourceOf(route, run);
  const QString given = source.section('|', 0, 0);
  QString options = source.mid(given.size());
  if (!QFileInfo(given).isFile())
    return {route};
  const auto [path, outline] = readableFileOf(given, "ROUTE", run);
  const QString suffix = QFileInfo(path).suffix().toLower();
  if (suffix == "gpx" && !options.contains("|layer"))
    options.prepend(layerOfGpx(outline, given, options.contains("|subset="), run));
  else if (outline.flightTrack >= 0 && options.contains("|layername=track") && !options.contains("|subset="))
    options += (options.contains("track_points") ? QStringLiteral("|subset=track_fid=%1")
                                                 : QStringLiteral("|subset=FID=%1"))
                   .arg(outline.flightTrack);
  if (outline.shapingPoints > 0 && options.contains("|layername=route"))
    run.info(
        Text::tr("The route follows Garmin's %1 shaping points between its own.").arg(outline.shapingPoints));
  const bool namesLayerAtMost =
      options.isEmpty() || (options.startsWith("|layername=") && options.count('|') == 1);
  if (const auto chosen = namesLayerAtMost ? routeInFile(path, options.section('=', 1), run) : std::nullopt)
    return *chosen;
  return {path + options == source ? route : path + options};
}

} // namespace tl
