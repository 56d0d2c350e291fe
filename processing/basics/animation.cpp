#include "processing/basics/animation.h"

#include <qgsvectorlayer.h>

#include <QCryptographicHash>

namespace tl {
namespace {

QString shortHash(const QByteArray &bytes) {
  // The letter keeps a spreadsheet from reading it as a number.
  return "k" +
         QString::fromLatin1(QCryptographicHash::hash(bytes, QCryptographicHash::Sha1).toHex().left(10));
}

} // namespace

QgsMapSettings MapCamera::settingsAt(Time time, QSize margin) const {
  const View view = camera.at(double(time));
  const QSize size = QSize(camera.width(), camera.height()) + margin * 2;
  QgsMapSettings settings;
  settings.setDestinationCrs(crs);
  settings.setOutputSize(size);
  settings.setOutputDpi(96);
  settings.setExtent(
      rectangleAround(view.centre, Point{double(size.width()), double(size.height())} * view.pixelSize));
  settings.setRotation(std::remainder(view.rotation, 360));
  return settings;
}

QString cameraId(const Camera &camera, const Clock &clock) {
  QByteArray bytes;
  QDataStream stream(&bytes, QIODevice::WriteOnly);
  stream << camera.width() << camera.height() << clock.epoch << clock.rate;
  for (const auto &[time, view] : camera.keyframes())
    stream << qint64(time) << view.centre.x << view.centre.y << view.rotation << view.pixelSize;
  return shortHash(bytes);
}

QString InstanceTable::labelName(int label) const {
  const auto presences = label < instance.labelCount() ? instance.presencesOf(label) : std::span<const int>();
  const QString text = presences.empty() ? QString() : rows[presences[0]].attribute(field::kText).toString();
  return text.isEmpty() ? labelIds[label].toString() : text.simplified();
}

QString sourceKeyOf(const QgsMapLayer &layer) {
  return shortHash(layer.publicSource().toUtf8());
}

QList<QgsVectorLayer *> sourceLayersOf(const QgsVectorLayer &activities, const QList<QgsMapLayer *> &among) {
  const auto names = activities.uniqueValues(activities.fields().lookupField(field::kSourceLayer));
  const auto keys = activities.uniqueValues(activities.fields().lookupField(field::kSourceKey));
  QList<QgsVectorLayer *> sources;
  for (QgsMapLayer *layer : among) {
    auto *vector = qobject_cast<QgsVectorLayer *>(layer);
    if (vector && vector != &activities &&
        (names.contains(layer->name()) || keys.contains(sourceKeyOf(*layer))))
      sources << vector;
  }
  return sources;
}

} // namespace tl
