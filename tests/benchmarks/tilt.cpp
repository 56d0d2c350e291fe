// Tilted drives: our labels against MapLibre's on the same frames, and what the tilt adds to the building.

#include "tests/benchmarks/benchmark.h"
#include "tests/support/planned_film.h"

#include <QDir>
#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>
#include <QProcess>
#include <qgsjsonutils.h>
#include <qgsnullsymbolrenderer.h>

namespace tl::benchmark {
namespace {

constexpr double kTiltOfDrives = 55;

struct TiltedDrive {
  QString town;
  int route = 0;
};
const std::array kTiltedDrives{TiltedDrive{"monaco", 7}, TiltedDrive{"helsinki", 5}, TiltedDrive{"monaco", 2},
                               TiltedDrive{"helsinki", 10}};

/// A label in a frame has its anchor in pixels from the middle of the view, and a name for its place.
struct PlacedLabel {
  Point anchor;
  QString place;
};
using PlacedLabels = QHash<qint64, PlacedLabel>;

struct LabelCounts {
  double onScreen = 0;
  double changesPerSecond = 0;
  /// These are the changes that lie at least 100 pixels from the edge, where nothing slides in or out.
  double innerChangesPerSecond = 0;
};

/// This is the one count for MapLibre and for us. A label is on the screen while its anchor is. It changes if
/// it appears, vanishes or takes another place meanwhile.
LabelCounts countsOf(const std::vector<PlacedLabels> &frames, const Camera &camera) {
  const auto liesIn = [](const Box &area, const PlacedLabel &label) {
    return int(area.contains(Box().moved(label.anchor)));
  };
  LabelCounts counts;
  const auto countChange = [&](const PlacedLabel &label) {
    counts.changesPerSecond += liesIn(camera.frame(), label) / camera.period().seconds();
    counts.innerChangesPerSecond += liesIn(camera.frame().grown(-100), label) / camera.period().seconds();
  };
  for (std::size_t frame = 1; frame < frames.size(); ++frame) {
    const PlacedLabels &before = frames[frame - 1];
    const PlacedLabels &now = frames[frame];
    for (auto label = now.begin(); label != now.end(); ++label) {
      counts.onScreen += liesIn(camera.frame(), *label) / double(frames.size() - 1);
      if (before.value(label.key()).place != label->place)
        countChange(*label);
    }
    for (auto label = before.begin(); label != before.end(); ++label) {
      if (!now.contains(label.key()))
        countChange(*label);
    }
  }
  return counts;
}

std::vector<PlacedLabels> framesOfFilm(const Film &film) {
  const Camera &camera = film.camera()->camera;
  std::vector<PlacedLabels> frames;
  for (Time time = 0; time < camera.period().end; time += kUsualFrame) {
    PlacedLabels &frame = frames.emplace_back();
    for (const PlannedLabel &label : film.shownLabels()) {
      if (label.span.contains(time))
        frame[label.id.toLongLong()] = {.anchor = camera.at(double(time)).toScreen(label.anchor.at(time)),
                                        .place = QString::number(label.place)};
    }
  }
  return frames;
}

/// Returns the camera's frames as MapLibre has them: longitude, latitude, zoom, bearing and pitch.
QJsonArray viewsForMapLibre(const MapCamera &camera) {
  constexpr double kMetresPerPixelAtZoom0 = 40'075'016.686 / 512;
  const MapProjection toDegrees(camera.crs, wgs84(), {});
  const MapProjection toMercator(camera.crs, QgsCoordinateReferenceSystem("EPSG:3857"), {});
  QJsonArray views;
  for (Time time = 0; time < camera.camera.period().end; time += kUsualFrame) {
    const View view = camera.camera.at(double(time));
    const Point centre = toDegrees.toMap(view.centre);
    const Point right = toMercator.toMap(view.toMap({1, 0})) - toMercator.toMap(view.centre);
    views << QJsonArray{centre.x, centre.y, std::log2(kMetresPerPixelAtZoom0 / right.length()),
                        -degrees(std::atan2(right.y, right.x)), view.tilt};
  }
  return views;
}

/// `folder` has the npm packages that the script needs. MapLibre takes a minute for a drive, and always gives
/// the same labels for the same frames, so its answers are kept there too.
std::vector<PlacedLabels> framesOfMapLibre(const MapCamera &camera, QgsVectorLayer &points,
                                           const QDir &folder) {
  const QByteArray features = QgsJsonExporter(&points).exportFeatures(featuresOf(&points)).toUtf8();
  const QByteArray job = QJsonDocument(QJsonObject{{"points", QJsonDocument::fromJson(features).object()},
                                                   {"frames", viewsForMapLibre(camera)}})
                             .toJson();
  QFile seen(folder.filePath(shortHash(job) + ".json"));
  QProcess node;
  node.setWorkingDirectory(folder.path());
  if (!seen.exists()) {
    node.start("node", {test::sharedData("../tools/maplibre_side.mjs"), test::writeFile("job.json", job),
                        seen.fileName()});
    node.waitForFinished(-1);
  }
  if (!seen.open(QIODevice::ReadOnly))
    qFatal("MapLibre did not run. %s", node.readAllStandardError().constData());
  std::vector<PlacedLabels> frames;
  for (const auto &labels : QJsonDocument::fromJson(seen.readAll()).array()) {
    PlacedLabels &frame = frames.emplace_back();
    for (const auto &value : labels.toArray()) {
      const QJsonArray label = value.toArray();
      frame[label[0].toInt()] = {.anchor = {label[1].toDouble(), label[2].toDouble()},
                                 .place = label[3].toString()};
    }
  }
  return frames;
}

/// The labels have the font, the size and the eight places that MapLibre's have, and no halo.
QgsVectorLayer *pointsLabeledAsInMapLibre(const QString &town) {
  QgsVectorLayer *points = open(town + ".gpkg|layername=pois|subset=basic=1");
  QgsPalLayerSettings settings = test::labelSettings("name", 13);
  QgsTextFormat format = settings.format();
  format.setFont(QFont("Liberation Sans"));
  format.buffer().setEnabled(false);
  settings.setFormat(format);
  settings.setDataDefinedProperties({});
  settings.placement = compat::LabelPlacement::OrderedPositionsAroundPoint;
  test::setLabeling(points, settings);
  points->setRenderer(new QgsNullSymbolRenderer);
  return points;
}

QVariantMap parametersOfDrive(const TiltedDrive &drive, const QgsVectorLayer &points) {
  return test::with(routeParameters(drive.town, drive.route), {{"LAYERS", points.id()},
                                                               {"WEIGHT", "1"},
                                                               {"PADDING", 0},
                                                               {"PLACES", 1},
                                                               {"RETURN_AFTER", 1},
                                                               {"DURATION", 45},
                                                               {"TILT", kTiltOfDrives}});
}

} // namespace

void tilt() {
  const QString folder = qEnvironmentVariable("TL_MAPLIBRE");
  if (folder.isEmpty()) {
    print("Set TL_MAPLIBRE to a folder with the npm packages maplibre-gl and playwright-core.");
    return;
  }
  print("drive | CHANGE_COST | MapLibre's labels | ours | share | its changes a second | ours | share | "
        "its changes away from the edge | ours | share");
  for (const TiltedDrive &drive : kTiltedDrives) {
    QgsVectorLayer *points = pointsLabeledAsInMapLibre(drive.town);
    std::optional<LabelCounts> theirs;
    for (const double cost : {2.0, 10.0}) {
      const test::PlannedFilm planned("labelroute",
                                      test::with(parametersOfDrive(drive, *points), {{"CHANGE_COST", cost}}));
      const MapCamera &camera = *planned.first->camera();
      if (!theirs)
        theirs = countsOf(framesOfMapLibre(camera, *points, QDir(folder)), camera.camera);
      const LabelCounts ours = countsOf(framesOfFilm(*planned.first), camera.camera);
      print(QStringList{QString("%1 %2").arg(drive.town).arg(drive.route), fixed(cost, 1),
                        fixed(theirs->onScreen, 1), fixed(ours.onScreen, 1),
                        fixed(ours.onScreen / theirs->onScreen), fixed(theirs->changesPerSecond, 1),
                        fixed(ours.changesPerSecond, 1),
                        fixed(ours.changesPerSecond / theirs->changesPerSecond),
                        fixed(theirs->innerChangesPerSecond, 1), fixed(ours.innerChangesPerSecond, 1),
                        fixed(ours.innerChangesPerSecond / theirs->innerChangesPerSecond)}
                .join(" | "));
    }
    QgsProject::instance()->clear();
  }
}

void tiltCosts() {
  print("drive | layers | building with no tilt, s | at 55 degrees | ratio");
  for (const TiltedDrive &drive : kTiltedDrives) {
    const QgsVectorLayer *points = pointsLabeledAsInMapLibre(drive.town);
    const QStringList withStreets{points->id(), open(drive.town + ".gpkg|layername=roads")->id()};
    for (const QStringList &layers : {QStringList{points->id()}, withStreets}) {
      const auto secondsAt = [&](double angle) {
        const test::Call call("labelroute",
                              test::with(parametersOfDrive(drive, *points),
                                         {{"LAYERS", layers}, {"TILT", angle}, {"TIME_LIMIT", 0.1}}));
        return call["BUILD_SECONDS"].toDouble();
      };
      const double flat = std::min(secondsAt(0), secondsAt(0));
      const double tilted = std::min(secondsAt(kTiltOfDrives), secondsAt(kTiltOfDrives));
      print(QStringList{QString("%1 %2").arg(drive.town).arg(drive.route),
                        layers.size() == 1 ? "basic" : "basic and streets", fixed(flat), fixed(tilted),
                        fixed(tilted / flat)}
                .join(" | "));
    }
    QgsProject::instance()->clear();
  }
}

} // namespace tl::benchmark
