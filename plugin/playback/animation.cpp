#include "plugin/playback/animation.h"

#include "core/run/limits.h"
#include "processing/film/camera/stored_camera.h"
#include "processing/output/rows/label_rows.h"
#include "processing/output/rows/stored_style.h"
#include "processing/qgis/project_map.h"

#include <qgsproject.h>

namespace tl {
namespace {

/// Returns the film's clock as far as the rows of its labels tell it.
Clock clockOf(const PlannedLabels &showings) {
  std::vector<Clock::Knot> epochs;
  Clock clock;
  for (const PlannedLabel &showing : showings) {
    clock = showing.clock;
    for (const Time time : {showing.span.start, showing.span.end})
      epochs.push_back({time, clock.epoch + clock.skippedAt(double(time))});
    for (const auto &[time, skipped] : clock.knots)
      epochs.push_back({time, clock.epoch + skipped});
  }
  return epochs.empty() ? clock : Clock::through(epochs, clock.rate);
}

void addCamera(QgsVectorLayer &layer, Animation &animation) {
  const QgsVectorLayer &activities = *animation.activities;
  try {
    TableSource source(layer);
    MapCamera &camera = animation.camera.emplace(
        readCamera(source, activities.crs(), QgsProject::instance()->transformContext()));
    camera.project = mapSettingsOf(QgsProject::instance());
    animation.cameraLayerId = layer.id();
    animation.period = camera.camera.period();
    animation.clock = camera.clock;
    animation.problem = mismatchOf(
        camera, layer.name(), activities.uniqueValues(activities.fields().lookupField(field::kCameraId)));
  } catch (const LimitExceeded &) {
    fail(Text::tr("The camera “%1” is too long or has too many keyframes. Split it.").arg(layer.name()));
  }
}

} // namespace

void Animation::readShowings() {
  try {
    showings = std::make_shared<const PlannedLabels>(readPlannedLabels(featuresOf(activities)));
  } catch (const QgsProcessingException &error) {
    problem = error.what();
  }
}

Animation Animation::of(QgsVectorLayer *activities, QgsVectorLayer *camera) {
  Animation animation;
  if (!activities)
    return animation;
  animation.activities = activities;
  animation.readShowings();
  if (!animation.problem.isEmpty())
    return animation;
  animation.clock = clockOf(*animation.showings);
  for (const PlannedLabel &showing : *animation.showings)
    animation.period = {std::min(animation.period.start, showing.span.start),
                        std::max(animation.period.end, showing.span.end)};
  try {
    if (camera)
      addCamera(*camera, animation);
    checkStyleColumns(*activities);
  } catch (const QgsProcessingException &error) {
    animation.problem = error.what();
  }
  return animation;
}

} // namespace tl
