#include "processing/basics/map_crs.h"
#include "tests/benchmarks/qgis_frames.h"

namespace tl::benchmark {
namespace {

/// A label in a frame: its anchor from the middle of the view, and its box's centre from the anchor.
struct Seen {
  Point anchor;
  Point toCentre;
};
using Frame = QHash<qint64, Seen>;

struct Tally {
  double onScreen = 0;
  int appearances = 0;
  int brief = 0;
  int jumps = 0;
};

/// One count for QGIS and for us. A label is on screen when its anchor and its box's centre are in view.
/// Changes count away from the edge, where labels come and go for no other reason than the labeling.
Tally tally(const std::vector<Frame> &frames, const Box &view) {
  const auto holds = [](const Box &box, Point at) {
    return at.x >= box.left && at.x <= box.right() && at.y >= box.bottom && at.y <= box.top();
  };
  const Box middle = view.grown(-100);
  Tally found;
  QHash<qint64, std::size_t> since;
  for (std::size_t i = 0; i < frames.size(); ++i) {
    for (auto label = frames[i].begin(); label != frames[i].end(); ++label) {
      found.onScreen += holds(view, label->anchor) && holds(view, label->anchor + label->toCentre) ? 1 : 0;
      const bool isNew = i == 0 || !frames[i - 1].contains(label.key());
      if (isNew)
        since[label.key()] = i;
      if (i == 0 || !holds(middle, label->anchor))
        continue;
      found.appearances += isNew ? 1 : 0;
      found.jumps += !isNew && (frames[i - 1][label.key()].toCentre - label->toCentre).length() > 3 ? 1 : 0;
      if (i + 1 < frames.size() && !frames[i + 1].contains(label.key()))
        found.brief += Time(i + 1 - since[label.key()]) * kFrame < 1000 ? 1 : 0;
    }
  }
  found.onScreen /= double(frames.size());
  return found;
}

std::vector<Frame> framesOfQgis(const MapCamera &camera, QgsVectorLayer *layer) {
  const MapProjection projection(layer->crs(), camera.crs, {});
  QHash<qint64, Point> anchors;
  for (const QgsFeature &feature : featuresOf(layer))
    anchors[feature.id()] =
        projection.toMap(Point{feature.geometry().asPoint().x(), feature.geometry().asPoint().y()});
  std::vector<Frame> frames(camera.camera.period().end / kFrame);
  for (Time i = 0; i < Time(frames.size()); ++i) {
    const View view = camera.camera.at(double(i * kFrame));
    for (const QgsLabelPosition &label : renderWithQgis(camera, {layer}, i * kFrame).labels) {
      const Point anchor = view.toScreen(anchors[label.featureId]);
      const QgsPointXY centre = label.labelRect.center();
      frames[i][label.featureId] = {anchor, view.toScreen({centre.x(), centre.y()}) - anchor};
    }
  }
  return frames;
}

std::vector<Frame> framesOf(const MapCamera &camera, QgsVectorLayer *activities) {
  std::vector<Frame> frames(camera.camera.period().end / kFrame);
  for (const QgsFeature &row : featuresOf(activities)) {
    const Span span = spanIn(row);
    const Box box = boxIn(row);
    const QgsPointXY anchor = row.geometry().asPoint();
    for (Time i = (span.start + kFrame - 1) / kFrame; i < Time(frames.size()) && span.contains(i * kFrame);
         ++i)
      frames[i][row.attribute("src_fid").toLongLong()] = {
          camera.camera.at(double(i * kFrame)).toScreen({anchor.x(), anchor.y()}),
          {box.left + box.width / 2, box.bottom + box.height / 2}};
  }
  return frames;
}

/// With no halo, QGIS's boxes and ours are the same.
void place(QgsVectorLayer *layer, compat::LabelPlacement placement) {
  QgsPalLayerSettings settings = test::labelSettings("name", 13);
  QgsTextFormat format = settings.format();
  format.buffer().setEnabled(false);
  settings.setFormat(format);
  settings.obstacleSettings().setIsObstacle(false);
  settings.placement = placement;
  if (placement != compat::LabelPlacement::OverPoint)
    settings.setDataDefinedProperties({});
  test::setLabeling(layer, settings);
}

QString textOf(const Tally &counts) {
  return QString("%1 on screen, %2 appearances, %3 under 1 s, %4 jumps")
      .arg(fixed(counts.onScreen, 1))
      .arg(counts.appearances)
      .arg(counts.brief)
      .arg(counts.jumps);
}

} // namespace

void flicker() {
  for (const auto &[town, route] :
       {std::pair<QString, int>("helsinki", 1), std::pair<QString, int>("monaco", 9)}) {
    QgsVectorLayer *layer = open(town + ".gpkg|layername=pois|subset=basic=1");
    layer->setRenderer(new QgsNullSymbolRenderer);
    place(layer, compat::LabelPlacement::OverPoint);
    test::Call call("labelroute", test::with(routeParameters(town, route),
                                             {{"LAYERS", layer->id()}, {"WEIGHT", "1"}, {"PADDING", 0}}));
    const MapCamera camera = call.camera();
    const Tally ours = tally(framesOf(camera, call.layer("ACTIVITIES")), camera.camera.frame());
    print(QString("%1 route %2, ours: %3").arg(town).arg(route).arg(textOf(ours)));
    for (const auto &[name, placement] : {std::pair("one fixed place", compat::LabelPlacement::OverPoint),
                                          std::pair("around point", compat::LabelPlacement::AroundPoint)}) {
      place(layer, placement);
      const Tally qgis = tally(framesOfQgis(camera, layer), camera.camera.frame());
      print(QString("  QGIS, %1: %2; we show %3%")
                .arg(name, textOf(qgis), fixed(100 * ours.onScreen / qgis.onScreen, 1)));
    }
  }
}

} // namespace tl::benchmark
