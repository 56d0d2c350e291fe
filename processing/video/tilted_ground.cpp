#include "processing/video/tilted_ground.h"

#include "processing/animation/perspective.h"
#include "processing/input/overlay/cover.h"
#include "processing/qgis/newer_layers.h"
#include "processing/video/glide/standing_markers.h"
#include "processing/video/glide/warp.h"

#include <qgspallabeling.h>
#include <qgsrasterlayer.h>
#include <qgsrenderer.h>
#include <qgsvectorlayer.h>

namespace tl {
namespace {

/// The two bands fade into each other over this share of the frame's height. That hides what QGIS draws
/// differently in each, such as hairlines and the phase of dashes.
constexpr double kOverlapOfBands = 0.03;
/// A flat picture has this many planned pixels to spare round the ground that is seen.
constexpr int kRimOfBand = 8;
/// A flat picture is made finer than the frame only up to this many pixels.
constexpr double kMostPixelsOfBand = 5e7;

/// Returns whether what QGIS draws of a layer at one place depends on all else that is in the picture. That
/// holds for labels, heatmaps and clusters, and for the rasters that we cannot draw from patches.
bool needsOnePicture(QgsMapLayer *layer) {
  if (const std::optional<QList<QgsMapLayer *>> members = membersOf(*layer))
    return std::any_of(members->begin(), members->end(), needsOnePicture);
  const auto *vector = qobject_cast<QgsVectorLayer *>(layer);
  const QString renderer = vector && vector->renderer() ? vector->renderer()->type() : QString();
  return QgsPalLabeling::staticWillUseLayer(layer) || qobject_cast<QgsRasterLayer *>(layer) ||
         QStringList{"heatmapRenderer", "pointCluster", "pointDisplacement"}.contains(renderer);
}

/// This is a band of the screen, and how finely its ground is drawn.
struct GroundBand {
  WarpedRows rows;
  /// The flat picture has this many pixels for one that the frame has in the middle of the view.
  double fineness = 1;
};

std::vector<GroundBand> bandsOf(const QgsMapSettings &view, const Perspective &perspective, int height) {
  const QSizeF planned = view.outputSize();
  const double ofFront = 1 / perspective.groundPerPixelAt({planned.width() / 2, planned.height()}).width();
  const QList<QgsMapLayer *> layers = view.layers();
  if (std::any_of(layers.begin(), layers.end(), needsOnePicture))
    return {{.rows = {.first = 0, .count = height}, .fineness = ofFront}};
  const int overlap = int(kOverlapOfBands * height);
  const int seam = (height - overlap) / 2;
  return {{.rows = {.first = 0, .count = seam + overlap}, .fineness = 1},
          {.rows = {.first = seam, .count = height - seam, .fading = overlap}, .fineness = ofFront}};
}

} // namespace

QImage tiltedPictureOf(const QgsMapSettings &view,
                       const std::function<QImage(const QgsMapSettings &)> &render) {
  const Perspective perspective = Perspective::of(view);
  const double resolution = view.devicePixelRatio();
  QImage picture = blankImage(view.outputSize() * resolution, 96);
  for (const auto &[rows, fineness] : bandsOf(view, perspective, picture.height())) {
    const QRectF onScreen(0, rows.first / resolution, view.outputSize().width(), rows.count / resolution);
    const QRect ground =
        perspective.groundUnder(onScreen).toAlignedRect() + QMargins(1, 1, 1, 1) * kRimOfBand;
    QgsMapSettings flat = partOfMap(view, ground);
    const double finest = std::sqrt(kMostPixelsOfBand / ground.width() / ground.height());
    flat.setDevicePixelRatio(float(std::max(resolution, std::min(resolution * fineness, finest))));
    // A symbol that stands in one band may reach into the other.
    const double reach = kReachOfStandingSymbol *
                         perspective.groundPerPixelAt(QRectF(QPointF(), view.outputSize()).center()).height();
    flat.setExtentBuffer(std::max(view.extentBuffer(), reach * view.mapUnitsPerPixel()));
    const double pixel = 1.0 / flat.devicePixelRatio();
    warpInto(picture, rows, render(flat),
             QTransform::fromScale(pixel, pixel) * QTransform::fromTranslate(ground.left(), ground.top()) *
                 perspective.transform() * QTransform::fromScale(resolution, resolution));
  }
  picture.setDevicePixelRatio(resolution);
  return picture;
}

} // namespace tl
