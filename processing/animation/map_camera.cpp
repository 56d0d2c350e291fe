#include "processing/animation/map_camera.h"

#include "core/camera/flight.h"
#include "processing/animation/frame_range.h"
#include "processing/qgis/frame_scope.h"

#include <qgsvectorlayer.h>

#include <QCryptographicHash>

namespace tl {
namespace {

qint64 frameNumberOf(Time sinceStart, double length) {
  return std::llround(double(sinceStart) / length);
}

/// Returns a number that rises from 0 to 1 as a hold begins, and falls as it ends.
double stopFadeAt(Time time, const StopHold *hold) {
  constexpr double kMillisecondsOfStopFade = 500;
  if (!hold || hold->span.empty())
    return 0;
  const Time toNearerEnd = std::min(time - hold->span.start, hold->span.end - time);
  return ease(double(toNearerEnd) / std::min(kMillisecondsOfStopFade, double(hold->span.length()) / 2));
}

} // namespace

QString shortHash(const QByteArray &bytes) {
  // The letter keeps a spreadsheet from reading it as a number.
  return "k" +
         QString::fromLatin1(QCryptographicHash::hash(bytes, QCryptographicHash::Sha1).toHex().left(10));
}

QgsReferencedRectangle MapCamera::ground() const {
  const std::vector<Keyframe> &keyframes = camera.keyframes();
  const auto around = [&](std::size_t index) {
    View view = keyframes[index].view;
    // On the way to a neighbouring keyframe, the view may get that one's tilt while it is still this wide.
    view.tilt = std::max({view.tilt, keyframes[index > 0 ? index - 1 : 0].view.tilt,
                          keyframes[std::min(index + 1, keyframes.size() - 1)].view.tilt});
    const double side = 2 * view.perspective().groundUnder(camera.frame()).reach();
    return rectangleAround(view.centre, Point{side, side} * view.pixelSize);
  };
  QgsRectangle all = around(0);
  for (std::size_t index = 1; index < keyframes.size(); ++index)
    all.combineExtentWith(around(index));
  return {all, crs};
}

QgsMapSettings MapCamera::settingsAt(Time time, QSize margin) const {
  const View view = camera.at(double(time));
  const QSize size = QSize(camera.width(), camera.height()) + margin * 2;
  QgsMapSettings settings = project ? *project : QgsMapSettings();
  settings.setDestinationCrs(crs);
  settings.setOutputSize(size);
  settings.setOutputDpi(96);
  settings.setExtent(
      rectangleAround(view.centre, Point{double(size.width()), double(size.height())} * view.pixelSize));
  settings.setRotation(std::remainder(view.rotation, 360));
  return settings;
}

QgsMapSettings MapCamera::frameAt(Time time, double length, QSize margin) const {
  QgsMapSettings settings = settingsAt(time, margin);
  settings.setIsTemporal(true);
  settings.setTemporalRange(rangeOfFrame(clock, time, length));
  compat::setFrame(settings, 1000 / length, frameNumberOf(time - camera.period().start, length));
  return settings;
}

const StopHold *MapCamera::holdAt(Time time) const {
  const auto hold = std::ranges::lower_bound(holds, time, {}, [](auto &each) { return each.span.end; });
  return hold == holds.end() || time < hold->span.start ? nullptr : &*hold;
}

Traveller MapCamera::travellerAt(Time time) const {
  Traveller traveller = tl::travellerAt(journey, time);
  traveller.position = traveller.position.isFinite() ? traveller.position : camera.at(double(time)).centre;
  return traveller;
}

std::vector<Fix> MapCamera::wayOfTraveller() const {
  std::vector<Fix> fixes;
  fixes.reserve(camera.keyframes().size());
  for (const Keyframe &keyframe : camera.keyframes())
    fixes.push_back({keyframe.time, travellerAt(keyframe.time).position});
  return fixes;
}

QVariantMap MapCamera::readOutsAt(Time time) const {
  const Traveller now = tl::travellerAt(journey, time);
  const StopHold *hold = holdAt(std::min(time, camera.period().end));
  const bool isOnTour = !holds.empty() && time >= holds.front().span.start;
  const QString stopName = hold ? hold->name : QString("");
  return {{"route_distance", nullUnlessFinite(now.metres)},
          {"route_length", nullUnlessFinite(tl::travellerAt(journey, kNever).metres)},
          {"route_speed", nullUnlessFinite(3.6 * now.speed)},
          {"route_altitude", nullUnlessFinite(now.altitude)},
          {"stop_name", isOnTour ? stopName : QVariant()},
          {"stop_fade", marksStops ? stopFadeAt(time, hold) : QVariant()}};
}

std::unique_ptr<QgsExpressionContextScope> MapCamera::variablesAt(Time time, double length) const {
  std::unique_ptr<QgsExpressionContextScope> scope = frameScopeOf(frameAt(time, length));
  const Span period = camera.period();
  const QDateTime first = clock.at(double(period.start));
  const QDateTime last = clock.at(double(period.end));
  QVariantMap more{
      {"frame_rate", 1000 / length},
      {"frame_number", frameNumberOf(time - period.start, length)},
      {"frame_duration",
       QVariant::fromValue(QgsInterval(clock.rate * length / 1000 + clock.skippedAt(double(time) + length) -
                                       clock.skippedAt(double(time))))},
      {"total_frame_count", qint64(std::ceil(double(period.length()) / length - 1e-6))},
      {"animation_start_time", first},
      {"animation_end_time", last},
      {"animation_interval", QVariant::fromValue(QgsInterval(double(first.msecsTo(last)) / 1000))}};
  more.insert(readOutsAt(time));
  for (auto variable = more.begin(); variable != more.end(); ++variable)
    scope->setVariable(variable.key(), variable.value());
  return scope;
}

QString cameraId(const Camera &camera, const Clock &clock) {
  QByteArray bytes;
  QDataStream stream(&bytes, QIODevice::WriteOnly);
  stream << camera.width() << camera.height() << clock.epoch << clock.rate;
  for (const auto &[time, view] : camera.keyframes())
    stream << qint64(time) << view.centre.x << view.centre.y << view.rotation << view.pixelSize;
  for (const auto &[time, skipped] : clock.knots)
    stream << qint64(time) << skipped;
  // Stored labels know a camera with no tilt by an id that was made without one.
  if (camera.tilts()) {
    for (const Keyframe &keyframe : camera.keyframes())
      stream << keyframe.view.tilt;
  }
  return shortHash(bytes);
}

double checksumOf(const Camera &camera, std::size_t keyframe) {
  const std::vector<Keyframe> &keyframes = camera.keyframes();
  const auto &[time, view] = keyframes[keyframe];
  const double unit = std::exp2(std::round(std::log2(view.pixelSize)));
  // The factors are unlike, so that no plain edit of two columns cancels out.
  return (0.83 * view.centre.x + 0.61 * view.centre.y) / unit + 400 * std::log(view.pixelSize) +
         9 * view.rotation + 130 * toSeconds(time) +
         71 * toSeconds(keyframes[keyframe > 0 ? keyframe - 1 : 0].time) + 1.3 * camera.width() +
         1.7 * camera.height() + double(keyframes.size()) + 5.3 * view.tilt;
}

} // namespace tl
