#pragma once

#include "processing/qgis/map_crs.h"
#include "tests/support/qgis_session.h"

#include <qgsexpressioncontextutils.h>
#include <qgslabelingresults.h>
#include <qgsmaprenderersequentialjob.h>

#include <QPainter>
#include <QTest>

#include <cstring>

/// QGIS's pictures and ours, and how far they differ.
namespace tl::test {

struct Picture {
  QImage image;
  QStringList texts; ///< Sorted.
  QList<QgsLabelPosition> labels;
};

inline Picture drawnByQgis(const MapCamera &camera, Time time, const QList<QgsMapLayer *> &layers) {
  QgsMapSettings settings = camera.frameAt(time, kUsualFrame);
  settings.setLayers(layers);
  settings.setBackgroundColor(Qt::white);
  settings.setExpressionContext(
      QgsExpressionContext({QgsExpressionContextUtils::projectScope(QgsProject::instance()),
                            QgsExpressionContextUtils::mapSettingsScope(settings)}));
  QgsMapRendererSequentialJob job(settings);
  job.start();
  job.waitForFinished();
  Picture picture{
      job.renderedImage(), {}, std::unique_ptr<QgsLabelingResults>(job.takeLabelingResults())->allLabels()};
  for (const QgsLabelPosition &label : std::as_const(picture.labels))
    picture.texts << label.labelText;
  picture.texts.sort();
  return picture;
}

/// With no background layers, on white alone.
inline QImage exported(QgsVectorLayer *activities, QgsVectorLayer *camera, Time time,
                       const QList<QgsMapLayer *> &background = {}) {
  QStringList ids{addLayer("none", "Point?crs=EPSG:3857", {})->id()};
  for (const QgsMapLayer *layer : background)
    ids << layer->id();
  const Call call("exportanimation", {{"ACTIVITIES", activities->id()},
                                      {"CAMERA", camera->id()},
                                      {"BACKGROUND", ids},
                                      {"FROM", toSeconds(time)},
                                      {"TO", toSeconds(time + 1)},
                                      {"FADE", 0},
                                      {"FRAMES", scratchPath("picture")}});
  if (!call.error().isEmpty())
    qFatal("%s", qUtf8Printable(call.error()));
  return QImage(scratchPath("picture/frame_000000.png"));
}

/// The pixels of either picture whose colour lies far outside those within 2 pixels of it in the other. Text
/// is smoothed differently at other fractions of a pixel, so a thin stroke may be half as strong.
inline int strayPixels(QImage first, QImage second) {
  if (first.isNull() || first.size() != second.size())
    return INT_MAX;
  first.convertTo(QImage::Format_RGB32);
  second.convertTo(QImage::Format_RGB32);
  const auto isStray = [](QRgb pixel, const QImage &other, int x, int y) {
    for (const unsigned shift : {0U, 8U, 16U}) {
      const auto channel = [shift](QRgb color) { return int(color >> shift & 255U); };
      int least = 255;
      int most = 0;
      for (int near = 0; near < 25; ++near) {
        const int value = channel(other.pixel(std::clamp(x + near % 5 - 2, 0, other.width() - 1),
                                              std::clamp(y + near / 5 - 2, 0, other.height() - 1)));
        least = std::min(least, value);
        most = std::max(most, value);
      }
      const int tolerance = 30 + most - least;
      if (channel(pixel) < least - tolerance || channel(pixel) > most + tolerance)
        return true;
    }
    return false;
  };
  const auto isNear = [](QRgb a, QRgb b) {
    return std::abs(qRed(a) - qRed(b)) <= 30 && std::abs(qGreen(a) - qGreen(b)) <= 30 &&
           std::abs(qBlue(a) - qBlue(b)) <= 30;
  };
  int stray = 0;
  for (int y = 0; y < first.height(); ++y) {
    if (std::memcmp(first.constScanLine(y), second.constScanLine(y), std::size_t(first.bytesPerLine())) == 0)
      continue;
    const auto *firstLine = reinterpret_cast<const QRgb *>(first.constScanLine(y));
    const auto *secondLine = reinterpret_cast<const QRgb *>(second.constScanLine(y));
    for (int x = 0, width = first.width(); x < width; ++x) {
      const QRgb a = firstLine[x];
      const QRgb b = secondLine[x];
      stray += a != b && !isNear(a, b) && (isStray(a, second, x, y) || isStray(b, first, x, y)) ? 1 : 0;
    }
  }
  return stray;
}

/// Of a point, or on a track.
inline Point anchorAt(const QgsGeometry &geometry, Time time) {
  QgsPoint before = geometry.vertexAt(0);
  for (auto vertex = geometry.vertices_begin(); vertex != geometry.vertices_end();
       before = *vertex, ++vertex) {
    if ((*vertex).z() > toSeconds(time))
      return mix(Point{before.x(), before.y()}, Point{(*vertex).x(), (*vertex).y()},
                 (toSeconds(time) - before.z()) / ((*vertex).z() - before.z()));
  }
  return {before.x(), before.y()};
}

/// The pixels of ink on white that lie outside the boxes of the active rows.
inline int inkOutsideBoxes(QImage image, const QgsVectorLayer *activities, const MapCamera &camera,
                           Time time) {
  const MapProjection projection(activities->crs(), camera.crs, {});
  image.convertTo(QImage::Format_RGB32);
  QPainter eraser(&image);
  for (const QgsFeature &row : featuresOf(activities)) {
    const Box box = boxIn(row).moved(
        camera.camera.at(double(time)).toScreen(projection.toMap(anchorAt(row.geometry(), time))));
    if (spanIn(row).contains(time))
      eraser.fillRect(
          QRectF(box.left + image.width() / 2.0, image.height() / 2.0 - box.top(), box.width, box.height)
              .toAlignedRect(),
          Qt::white);
  }
  eraser.end();
  const std::span pixels(reinterpret_cast<const QRgb *>(image.constBits()),
                         std::size_t(image.sizeInBytes() / 4));
  return int(std::ranges::count_if(pixels, [](QRgb pixel) {
    return pixel != 0xffffffff && std::min({qRed(pixel), qGreen(pixel), qBlue(pixel)}) < 200;
  }));
}

/// Saves both where a developer can look at them, if they differ.
inline QString differenceOf(const QImage &expected, const QImage &actual) {
  const int stray = strayPixels(expected, actual);
  if (stray <= 2)
    return {};
  const QString stem =
      TL_BUILD "/differs-" + QString(QTest::currentTestFunction()) + '-' + QTest::currentDataTag();
  expected.save(stem + "-expected.png");
  actual.save(stem + "-actual.png");
  return QString("%1 pixels differ; see %2-*.png").arg(stray).arg(stem);
}

} // namespace tl::test
