#pragma once

#include "core/run/random.h"
#include "tests/support/pictures.h"

#include <qgsfillsymbol.h>
#include <qgsnullsymbolrenderer.h>
#include <qgssettings.h>
#include <qgssinglesymbolrenderer.h>

#include <QScopeGuard>

/// A short film, for the tests of all that it has beside its labels.
namespace tl::test {

constexpr QSize kView(640, 400);

/// For as long as the result lives. Only then are two exports of a film the same to the byte.
[[nodiscard]] inline auto exportOnOneCore() {
  QgsSettings().setValue("qgis/max_threads", 1);
  return qScopeGuard([] { QgsSettings().remove("qgis/max_threads"); });
}

inline QgsProject &project() {
  return *QgsProject::instance();
}

/// Labels in pure blue, with no symbols.
inline QgsVectorLayer *crowd(int count = 400) {
  Random random(2);
  std::vector<Row> rows;
  rows.reserve(count);
  for (int i = 0; i < count; ++i)
    rows.push_back(
        {QString("Point(%1 %2)").arg(random.between(-600, 600)).arg(random.between(-500, 500)), {"Elm"}});
  QgsVectorLayer *layer = addLayer("places", "Point?crs=EPSG:3857&field=name:string", rows);
  QgsPalLayerSettings settings = labelSettings("name", 14);
  QgsTextFormat format = settings.format();
  format.setColor(Qt::blue);
  settings.setFormat(format);
  setLabeling(layer, settings);
  layer->setRenderer(new QgsNullSymbolRenderer);
  return layer;
}

inline QgsVectorLayer *fields() {
  QgsVectorLayer *layer = addLayer(
      "fields", "Polygon?crs=EPSG:3857",
      {{"Polygon((-300 -200, 100 -150, 0 120, -300 -200))"}, {"Polygon((120 0, 400 30, 200 300, 120 0))"}});
  layer->setRenderer(new QgsSingleSymbolRenderer(simpleSymbol<QgsFillSymbol>({{"color", "#70c070"}})));
  return layer;
}

/// Four seconds of a view that pans, turns and zooms, and labels planned for it.
struct ShortFilm {
  explicit ShortFilm(QgsVectorLayer *layer, const QVariantMap &options = {})
      : ShortFilm(layer, usualCamera(), options) {}

  static QgsVectorLayer *usualCamera() {
    const auto keyframe = [&](const QString &point, int time, int rotation, double size) {
      return Row{point, {time, rotation, size, kView.width(), kView.height(), 1e9, 600}};
    };
    return addLayer(
        "camera",
        "Point?crs=EPSG:3857&field=time_s:double&field=rotation:double&field=pixel_size:double&"
        "field=width_px:integer&field=height_px:integer&field=epoch_s:double&field=time_rate:double",
        {keyframe("Point(-90 0)", 0, 0, 0.8), keyframe("Point(0 40)", 2, 70, 1.5),
         keyframe("Point(80 0)", 4, 150, 1)});
  }

  /// With another camera.
  ShortFilm(QgsVectorLayer *layer, QgsVectorLayer *camera, const QVariantMap &options = {})
      : cameraLayer(camera) {
    Call built("buildinstance", with({{"LAYERS", layer->id()}, {"CAMERA", cameraLayer->id()}}, options));
    warnings = built.warnings();
    Call solved("solve", {{"PRESENCES", built.layer("PRESENCES")->id()},
                          {"CONFLICTS", built.layer("CONFLICTS")->id()},
                          {"MIN_DURATION", 0.1},
                          {"SOLVER", options.value("SOLVER", 3)},
                          {"TIME_LIMIT", options.value("TIME_LIMIT")}});
    activities = solved.layer("ACTIVITIES");
    project().removeMapLayers(QList<QgsMapLayer *>{built.layer("PRESENCES"), built.layer("CONFLICTS")});
  }

  QVariantMap parameters(const QVariantMap &more) const {
    return with({{"ACTIVITIES", activities->id()},
                 {"CAMERA", cameraLayer->id()},
                 {"FPS", 2},
                 {"FADE", 0},
                 {"FRAMES", scratchPath("film")}},
                more);
  }
  QList<QImage> frames(const QVariantMap &more = {}) {
    const Call call("exportanimation", parameters(more));
    warnings = call.warnings() + call.error();
    // The tests of a background plan no labels on purpose.
    warnings.remove(QRegularExpression("ACTIVITIES: .* has no rows.*\n"));
    QList<QImage> images;
    for (int index = 0; index < call["FRAME_COUNT"].toInt(); ++index)
      images << QImage(scratchPath(QString("film/frame_%1.png").arg(index, 6, 10, QChar('0'))));
    return images;
  }

  QgsVectorLayer *cameraLayer;
  QgsVectorLayer *activities;
  QString warnings;
};

inline int countOf(const QImage &image, const std::function<bool(QColor, int, int)> &counts) {
  int count = 0;
  for (int y = 0; y < image.height(); ++y) {
    for (int x = 0; x < image.width(); ++x)
      count += counts(image.pixelColor(x, y), x, y) ? 1 : 0;
  }
  return count;
}

inline bool isLabelInk(const QColor &color) {
  return color.blue() > color.red() + 100 && color.blue() > color.green() + 100;
}

/// The pixels of labels in one picture at which another has any ink.
inline int labelInkUnder(const QImage &labels, const QImage &items) {
  return countOf(labels, [&](const QColor &color, int x, int y) {
    return isLabelInk(color) && items.pixel(x, y) != 0xffffffff;
  });
}

inline void decorate(const QString &scope, const QVariantMap &entries, bool isOn = true) {
  project().writeEntry(scope, "/Enabled", isOn);
  for (auto entry = entries.begin(); entry != entries.end(); ++entry)
    project().writeEntry(scope, '/' + entry.key(), entry->toString());
}

} // namespace tl::test
