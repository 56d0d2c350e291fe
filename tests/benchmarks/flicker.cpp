#include "processing/qgis/map_crs.h"
#include "tests/benchmarks/qgis_frames.h"

namespace tl::benchmark {
namespace {

using compat::LabelPlacement;

/// A label in a frame: its anchor from the middle of the view, and its box's centre from the anchor.
struct Seen {
  Point anchor;
  Point toCentre;
};
using Frame = QHash<qint64, Seen>;

struct Tally {
  double onScreen = 0;
  int changes = 0;
};

/// One count for QGIS and for us, on every `stride`th frame and the one after it. A label is on screen when
/// its anchor and its box's centre are in view. It changes when it appears, or jumps by over 3 pixels; that
/// counts away from the edge, where nothing but the labeling makes labels come and go.
Tally tally(const std::function<Frame(Time)> &frameAt, const Camera &camera, int stride) {
  const auto holds = [](const Box &box, Point at) { return box.contains({at.x, at.y, 0, 0}); };
  Tally found;
  int count = 0;
  for (Time time = 0; time + kFrame < camera.period().end; time += stride * kFrame, ++count) {
    const Frame before = frameAt(time);
    const Frame now = frameAt(time + kFrame);
    for (auto label = now.begin(); label != now.end(); ++label) {
      found.onScreen +=
          holds(camera.frame(), label->anchor) && holds(camera.frame(), label->anchor + label->toCentre) ? 1
                                                                                                         : 0;
      if (holds(camera.frame().grown(-100), label->anchor))
        found.changes +=
            !before.contains(label.key()) || (before[label.key()].toCentre - label->toCentre).length() > 3
                ? 1
                : 0;
    }
  }
  found.onScreen /= count;
  return found;
}

Tally tallyOfQgis(const MapCamera &camera, QgsVectorLayer *layer, int stride) {
  const MapProjection projection(layer->crs(), camera.crs, {});
  QHash<qint64, Point> anchors;
  for (const QgsFeature &feature : featuresOf(layer))
    anchors[feature.id()] =
        projection.toMap(Point{feature.geometry().asPoint().x(), feature.geometry().asPoint().y()});
  const auto frameAt = [&](Time time) {
    const View view = camera.camera.at(double(time));
    Frame frame;
    for (const QgsLabelPosition &label : renderWithQgis(camera, {layer}, time).labels) {
      const Point anchor = view.toScreen(anchors[label.featureId]);
      const QgsPointXY centre = label.labelRect.center();
      frame[label.featureId] = {anchor, view.toScreen({centre.x(), centre.y()}) - anchor};
    }
    return frame;
  };
  return tally(frameAt, camera.camera, stride);
}

Tally tallyOf(const MapCamera &camera, const QgsFeatureList &rows, int stride) {
  const auto frameAt = [&](Time time) {
    Frame frame;
    for (const QgsFeature &row : rows) {
      if (const QgsPointXY anchor = row.geometry().asPoint(); test::spanIn(row).contains(time))
        frame[row.attribute("src_fid").toLongLong()] = {
            camera.camera.at(double(time)).toScreen({anchor.x(), anchor.y()}), test::boxIn(row).centre()};
    }
    return frame;
  };
  return tally(frameAt, camera.camera, stride);
}

/// With no halo, QGIS's boxes and ours are the same.
void place(QgsVectorLayer *layer, LabelPlacement placement) {
  QgsPalLayerSettings settings = test::labelSettings("name", 13);
  QgsTextFormat format = settings.format();
  format.buffer().setEnabled(false);
  settings.setFormat(format);
  settings.obstacleSettings().setIsObstacle(false);
  settings.placement = placement;
  if (placement != LabelPlacement::OverPoint)
    settings.setDataDefinedProperties({});
  test::setLabeling(layer, settings);
}

struct Drive {
  QString town;
  int route = 0;
  bool isBasic = true;
};

void compareOn(const Drive &drive, LabelPlacement placement, const QString &name) {
  QgsVectorLayer *layer =
      open(drive.town + ".gpkg|layername=pois" + (drive.isBasic ? "|subset=basic=1" : ""));
  layer->setRenderer(new QgsNullSymbolRenderer);
  place(layer, placement);
  const int stride = drive.isBasic ? 37 : 101;
  std::optional<Tally> qgis;
  for (const bool withPlaces : {true, false}) {
    if (withPlaces ? placement == LabelPlacement::OverPoint
                   : placement == LabelPlacement::OrderedPositionsAroundPoint)
      continue;
    test::Call call("labelroute", test::with(routeParameters(drive.town, drive.route),
                                             {{"LAYERS", layer->id()},
                                              {"WEIGHT", "1"},
                                              {"PADDING", 0},
                                              {"PLACES", int(withPlaces)},
                                              {"RETURN_AFTER", withPlaces ? 2 : 0},
                                              {"TIME_LIMIT", drive.isBasic || !withPlaces ? 10 : 30}}));
    const MapCamera camera = call.camera();
    qgis = qgis ? *qgis : tallyOfQgis(camera, layer, stride);
    const Tally ours = tallyOf(camera, featuresOf(call.layer("ACTIVITIES")), stride);
    print(QString("%1 %2, %3 | %4 | %5 | %6 | %7 | %8% | %9 | ")
              .arg(drive.town, QString::number(drive.route), drive.isBasic ? "basic" : "all", name,
                   withPlaces ? "places, returns" : "off", fixed(qgis->onScreen, 1), fixed(ours.onScreen, 1),
                   fixed(100 * ours.onScreen / qgis->onScreen, 1), QString::number(qgis->changes)) +
          QString("%1 | %2% | %3")
              .arg(QString::number(ours.changes), fixed(100 * call["GAP"].toDouble(), 1),
                   fixed(call["BUILD_SECONDS"].toDouble())));
  }
}

} // namespace

void flicker() {
  print("route | QGIS's placement | our options | QGIS on screen | ours | share | QGIS's changes | ours | "
        "gap | building s");
  for (const Drive &drive :
       {Drive{"helsinki", 1}, Drive{"monaco", 9}, Drive{"liechtenstein", 4}, Drive{"helsinki", 12, false}}) {
    compareOn(drive, LabelPlacement::AroundPoint, "around point");
    if (!drive.isBasic)
      continue;
    compareOn(drive, LabelPlacement::OrderedPositionsAroundPoint, "cartographic");
    compareOn(drive, LabelPlacement::OverPoint, "one fixed place");
  }
  const QString helsinki = test::sharedData("helsinki.gpkg|layername=");
  print(QString("helsinki 12, all, with places and returns in qgis_process: %1 MiB")
            .arg(fixed(peakMebibytes("labelroute",
                                     {"LAYERS=" + helsinki + "pois",
                                      "ROUTE=" + helsinki + "routes|subset=route_id=12",
                                      "SPEED_FIELD=maxspeed", "PLACES=1", "RETURN_AFTER=2", "TIME_LIMIT=30"}),
                       0)));
}

} // namespace tl::benchmark
