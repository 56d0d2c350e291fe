#pragma once

#include "processing/output/rows/label_rows.h"
#include "tests/support/dive.h"
#include "tests/support/town_tiles.h"

/// Plans of the town's tiles, and cameras for them.
namespace tl::test {

constexpr QSize kSize(800, 500);

struct Plan {
  Plan(const QVariantMap &inputs, QgsVectorLayer *cameraLayer) : camera(cameraLayer) {
    Call built("buildinstance", with({{"CAMERA", camera->id()}}, inputs));
    said = built.error() + built.warnings();
    if (!built.error().isEmpty())
      return;
    presences = readPlannedLabels(featuresOf(built.layer("PRESENCES")));
    Call solved("solve", {{"PRESENCES", built.layer("PRESENCES")->id()},
                          {"CONFLICTS", built.layer("CONFLICTS")->id()},
                          {"SOLVER", 2},
                          {"TIME_LIMIT", 1},
                          {"RETURN_AFTER", 2}});
    labels = solved.layer("ACTIVITIES");
    showings = readPlannedLabels(featuresOf(labels));
  }
  QSet<QString> names() const {
    QSet<QString> all;
    for (const PlannedLabel &presence : presences)
      all << presence.firstLook().text.simplified();
    return all;
  }

  QgsVectorLayer *camera;
  QString said;
  PlannedLabels presences;
  PlannedLabels showings;
  QgsVectorLayer *labels = nullptr;
};

inline QgsVectorLayer *still(double pixelSize, double rotation = 0, Point centre = kMarket) {
  return cameraThrough({{0, {centre, rotation, pixelSize}}, {2, {centre, rotation, pixelSize}}}, kSize);
}
inline QgsVectorLayer *pan() {
  return cameraThrough({{0, {kMarket - Point{500, 0}, 0, 1}}, {4, {kMarket + Point{500, 0}, 30, 1}}}, kSize);
}

} // namespace tl::test
