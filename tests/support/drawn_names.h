#pragma once

#include "core/model/disjoint_sets.h"
#include "tests/support/pictures.h"

/// The names that QGIS drew in a picture, whether it placed them itself or from our layer.
namespace tl::test {

struct DrawnName {
  QString text;
  QString layerId;
  qint64 featureId = 0;
  std::vector<TurnedBox> letters; ///< In pixels from the middle of the view; one box for a straight text.

  Point centre() const {
    return mix(letters[(letters.size() - 1) / 2].centre, letters[letters.size() / 2].centre, 0.5);
  }
  /// In degrees, of the letter that is farthest from upright.
  double lean() const {
    return degrees(
        std::acos(std::ranges::min(letters, {}, [](auto &letter) { return letter.along.x; }).along.x));
  }
};

inline std::vector<DrawnName> namesIn(const Picture &picture, const View &view) {
  std::vector<TurnedBox> boxes;
  DisjointSets groups(picture.labels.size());
  for (int index = 0; index < picture.labels.size(); ++index) {
    const QgsLabelPosition &label = picture.labels[index];
    const auto corner = [&](int i) {
      return view.toScreen({label.cornerPoints[i].x(), label.cornerPoints[i].y()});
    };
    const Point width = corner(1) - corner(0);
    boxes.push_back({mix(corner(0), corner(2), 0.5),
                     {width.length(), (corner(3) - corner(0)).length()},
                     width * (1 / width.length())});
    // The letters of a curved text are listed one by one.
    for (int other = 0; other < index; ++other) {
      if (picture.labels[other].featureId == label.featureId &&
          picture.labels[other].labelText == label.labelText && boxes[other].grown(1).overlaps(boxes[index]))
        groups.join(index, other);
    }
  }
  std::vector<DrawnName> names;
  for (const std::vector<int> &group : groups.sets([](int) { return true; })) {
    DrawnName &name = names.emplace_back();
    name.text = picture.labels[group.front()].labelText;
    name.layerId = picture.labels[group.front()].layerID;
    name.featureId = picture.labels[group.front()].featureId;
    Point along;
    for (const int index : group)
      along = along + name.letters.emplace_back(boxes[index]).along;
    std::ranges::sort(name.letters, {}, [&](const TurnedBox &letter) { return dot(letter.centre, along); });
  }
  return names;
}

/// The pixels of an image on white that are clearly ink.
inline int inkIn(QImage image) {
  image.convertTo(QImage::Format_RGB32);
  const std::span pixels(reinterpret_cast<const QRgb *>(image.constBits()),
                         std::size_t(image.sizeInBytes() / 4));
  return int(
      std::ranges::count_if(pixels, [](QRgb pixel) { return pixel != 0xffffffff && qGray(pixel) < 200; }));
}

/// The ink of an image on white, with faint ink counting less.
inline double darknessOf(QImage image) {
  image.convertTo(QImage::Format_RGB32);
  double sum = 0;
  for (const QRgb pixel :
       std::span(reinterpret_cast<const QRgb *>(image.constBits()), std::size_t(image.sizeInBytes() / 4)))
    sum += pixel == 0xffffffff ? 0 : 1 - qGray(pixel) / 255.0;
  return sum;
}

/// The ink that lies more than so many pixels from all lines of a layer.
inline int inkOffLines(QImage image, const QgsVectorLayer *lines, const MapCamera &camera, Time time,
                       double pixels) {
  const MapProjection projection(lines->crs(), camera.crs, {});
  const QgsMapToPixel toPixels = camera.settingsAt(time).mapToPixel();
  QPainter eraser(&image);
  eraser.setPen(QPen(Qt::white, 2 * pixels, Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin));
  QgsFeatureIterator near =
      lines->getFeatures(QgsFeatureRequest(camera.settingsAt(time).mapToLayerCoordinates(
          lines, camera.settingsAt(time).visibleExtent().scaled(1.1))));
  for (QgsFeature feature; near.nextFeature(feature);) {
    QgsGeometry line = projection.toMap(feature.geometry());
    line.mapToPixel(toPixels);
    eraser.drawPolyline(line.asQPolygonF());
  }
  eraser.end();
  return inkIn(image);
}

/// With no halo, on the line, and merged.
inline QgsPalLayerSettings streetSettings(compat::LabelPlacement placement = compat::LabelPlacement::Curved) {
  QgsPalLayerSettings settings = labelSettings("name", 13);
  QgsTextFormat format = settings.format();
  format.buffer().setEnabled(false);
  settings.setFormat(format);
  settings.setDataDefinedProperties({});
  settings.obstacleSettings().setIsObstacle(false);
  settings.placement = placement;
  settings.lineSettings().setPlacementFlags(compat::kOnLine);
  settings.lineSettings().setMergeLines(true);
  return settings;
}

} // namespace tl::test
