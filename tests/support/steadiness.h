#pragma once

#include "tests/support/dive.h"
#include "tests/support/film.h"

#include <qgsmarkersymbol.h>
#include <qgsmarkersymbollayer.h>
#include <qgsrasterlayer.h>
#include <qgsrasterrenderer.h>

#include <gdal.h>

/// One of each kind of thing that a map draws, and how steadily a film moves it.
namespace tl::test {

struct Element {
  QString name;
  Point at;    ///< In EPSG:3857, where a pixel of the films is about a metre.
  bool scales; ///< Whether it grows with the zoom.
  QgsMapLayer *layer;
};

inline QgsRasterLayer *addRaster(const QString &source, const QString &provider = "gdal") {
  auto *layer = new QgsRasterLayer(source, "raster", provider);
  project().addMapLayer(layer);
  return layer;
}

/// A GeoTIFF of three bands.
inline QString writeRaster(const QString &name, const QImage &picture, const QgsRectangle &extent,
                           const char *crs) {
  QImage rgb = picture.convertToFormat(QImage::Format_RGB888);
  GDALDatasetH file = GDALCreate(GDALGetDriverByName("GTiff"), qUtf8Printable(scratchPath(name)), rgb.width(),
                                 rgb.height(), 3, GDT_Byte, nullptr);
  std::array<double, 6> place{extent.xMinimum(),
                              extent.width() / rgb.width(),
                              0,
                              extent.yMaximum(),
                              0,
                              -extent.height() / rgb.height()};
  GDALSetGeoTransform(file, place.data());
  GDALSetProjection(file, qUtf8Printable(QgsCoordinateReferenceSystem(crs).toWkt()));
  if (GDALDatasetRasterIO(file, GF_Write, 0, 0, rgb.width(), rgb.height(), rgb.bits(), rgb.width(),
                          rgb.height(), GDT_Byte, 3, nullptr, 3, int(rgb.bytesPerLine()), 1) != CE_None)
    qFatal("A raster cannot be written.");
  GDALClose(file);
  return scratchPath(name);
}

/// A thin black cross in the middle, on white.
inline QImage crossOf(int side, int arm, int thickness) {
  QImage image(side, side, QImage::Format_RGB32);
  image.fill(Qt::white);
  QPainter painter(&image);
  painter.fillRect(side / 2 - arm, (side - thickness) / 2, 2 * arm + side % 2, thickness, Qt::black);
  painter.fillRect((side - thickness) / 2, side / 2 - arm, thickness, 2 * arm + side % 2, Qt::black);
  return image;
}

/// Half the width of the world in EPSG:3857.
constexpr double kHalfWorld = 20037508.342789244;

/// Clear tiles of two levels, with `paint` on the one north-east of the origin. It draws in metres, y down.
inline QgsRasterLayer *addRasterTiles(const QString &folder,
                                      const std::function<void(QPainter &, int)> &paint) {
  for (const int level : {17, 18}) {
    const int middle = 1 << (level - 1);
    QImage tile(256, 256, QImage::Format_ARGB32);
    tile.fill(Qt::transparent);
    QPainter painter(&tile);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.translate(0, 256);
    painter.scale(256 * middle / kHalfWorld, 256 * middle / kHalfWorld);
    paint(painter, level);
    const QString path = scratchPath(QString("%1/%2/%3/").arg(folder).arg(level).arg(middle));
    QDir().mkpath(path);
    tile.save(path + QString::number(middle - 1) + ".png");
  }
  return addRaster("type=xyz&zmin=17&zmax=18&url=file://" + scratchPath(folder) + "/{z}/{x}/{y}.png", "wms");
}

inline QgsVectorLayer *addMarker(Point at, QgsSymbolLayer *marker) {
  QgsVectorLayer *layer =
      addLayer("marker", "Point?crs=EPSG:3857", {{QString("Point(%1 %2)").arg(at.x).arg(at.y)}});
  layer->setRenderer(new QgsSingleSymbolRenderer(new QgsMarkerSymbol({marker})));
  return layer;
}

inline QString iconFile() {
  return writeFile("icon.svg", R"(<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16">)"
                               R"(<path d="M2 2H14V14H2ZM8 2V14M2 8H14" fill="none" stroke="black"/></svg>)");
}

/// Each is symmetric, or keeps its direction. The last is the text, which has to be planned.
inline std::vector<Element> elements() {
  std::vector<Element> all;
  const auto marker = [&](const QString &name, Point at, QgsSymbolLayer *part) {
    all.push_back({name, at, false, addMarker(at, part)});
  };
  marker("dot", {-140, 70}, QgsSimpleMarkerSymbolLayer::create({{"name", "circle"}}));
  marker("SVG icon", {-70, 70}, new QgsSvgMarkerSymbolLayer(iconFile(), 4.2));
  crossOf(15, 5, 1).save(scratchPath("icon.png"));
  marker("image icon", {0, 70}, new QgsRasterMarkerSymbolLayer(scratchPath("icon.png"), 4));
  marker("translucent dot", {140, 70}, QgsSimpleMarkerSymbolLayer::create({{"name", "square"}}));
  all.back().layer->setOpacity(0.7);
  const auto raster = [&](const QString &name, Point at, int cells, int thickness, const char *crs,
                          double unit) {
    const QString file = writeRaster(name + ".tif", crossOf(cells, cells / 5, thickness),
                                     rectangleAround(at * unit, Point{45, 45} * unit), crs);
    all.push_back({name, at, true, addRaster(file)});
  };
  raster("raster", {-140, 0}, 45, 1, "EPSG:3857", 1);
  raster("coarse raster", {-70, 0}, 15, 1, "EPSG:3857", 1);
  raster("fine raster", {0, 0}, 128, 2, "EPSG:3857", 1);
  raster("raster in degrees", {140, 0}, 61, 1, "EPSG:4326", 180 / kHalfWorld);
  all.push_back({"raster tiles", {70, 70}, true, addRasterTiles("cross", [](QPainter &painter, int) {
                   painter.fillRect(QRectF(61, -71, 18, 2), Qt::black);
                   painter.fillRect(QRectF(69, -79, 2, 18), Qt::black);
                 })});
  QgsVectorLayer *area =
      addLayer("area", "Polygon?crs=EPSG:3857", {{"Polygon((-76 -76, -64 -76, -64 -64, -76 -64, -76 -76))"}});
  area->setRenderer(new QgsSingleSymbolRenderer(
      simpleSymbol<QgsFillSymbol>({{"color", "black"}, {"outline_style", "no"}})));
  all.push_back({"area", {-70, -70}, true, area});
  QgsVectorLayer *named =
      addLayer("named", "Point?crs=EPSG:3857&field=name:string", {{"Point(70 -70)", {"Hill"}}});
  setLabeling(named, labelSettings("name", 13));
  named->setRenderer(new QgsNullSymbolRenderer);
  all.push_back({"text", {70, -70}, false, named});
  return all;
}

/// Three seconds each, at about 0.14 pixels a frame. The zoom goes from one level of tiles to the next.
inline std::vector<std::pair<QString, std::vector<Pose>>> slowMoves() {
  return {{"pan", {{0, {{-4, -3}, 0, 1}}, {3, {{4.3, 3.4}, 0, 1}}}},
          {"zoom", {{0, {{0, 0}, 0, 0.95}}, {3, {{0, 0}, 0, 0.85}}}},
          {"turn", {{0, {{0, 0}, -2, 1}}, {3, {{0, 0}, 3, 1}}}}};
}

struct Steadiness {
  double wobble = 0; ///< Pixels, peak to peak, by which the middle of its ink strays from its true way.
  double pulse = 0;  ///< The share by which its ink varies.
  double ink = 0;    ///< At the start, in black pixels.
};

/// The frames are 40 ms apart, and white but for the elements.
inline Steadiness steadinessOf(const Element &element, const QList<QImage> &frames, const MapCamera &camera) {
  constexpr int kReach = 27;
  std::array<std::vector<double>, 3> series;
  for (int index = 0; index < frames.size(); ++index) {
    const View view = camera.camera.at(40.0 * index);
    const QPointF due =
        camera.settingsAt(Time(40) * index).mapToPixel().transform(element.at.x, element.at.y).toQPointF();
    double ink = 0;
    QPointF moment;
    for (int y = int(due.y()) - kReach; y <= int(due.y()) + kReach; ++y) {
      for (int x = int(due.x()) - kReach; x <= int(due.x()) + kReach; ++x) {
        const double dark = 1 - qGreen(frames[index].pixel(x, y)) / 255.0;
        ink += dark;
        moment += dark * (QPointF(x + 0.5, y + 0.5) - due);
      }
    }
    series[0].push_back(moment.x() / ink);
    series[1].push_back(moment.y() / ink);
    series[2].push_back(ink * (element.scales ? view.pixelSize * view.pixelSize : 1));
  }
  const auto spreadOf = [](const std::vector<double> &values) {
    return std::ranges::max(values) - std::ranges::min(values);
  };
  return {std::max(spreadOf(series[0]), spreadOf(series[1])),
          spreadOf(series[2]) / std::ranges::max(series[2]), series[2][0]};
}

} // namespace tl::test
