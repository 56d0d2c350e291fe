#include "plugin/tour_draft.h"

#include "core/run/limits.h"
#include "plugin/algorithm_dialog.h"
#include "plugin/editing/stored_requests.h"

#include <qgsproject.h>

namespace tl {
namespace {

constexpr auto kFrameScope = "temporal_labeling_tour";
constexpr auto kTourShapeKey = "shape";
constexpr auto kTourSafeAreaKey = "safe_area";

} // namespace

TourFrame TourFrame::ofProject() {
  const QgsProject *project = QgsProject::instance();
  const int lastShape = std::max(0, int(frameShapeNames().size()) - 1);
  const double safeArea = project->readDoubleEntry(kFrameScope, kTourSafeAreaKey, TourFrame().safeArea);
  return {.shape = std::clamp(project->readNumEntry(kFrameScope, kTourShapeKey), 0, lastShape),
          .safeArea = safeArea >= 0 ? std::min(safeArea, kWidestSafeArea) : 0};
}

void TourFrame::store() const {
  QgsProject::instance()->writeEntry(kFrameScope, kTourShapeKey, shape);
  QgsProject::instance()->writeEntry(kFrameScope, kTourSafeAreaKey, safeArea);
}

QVariantMap TourFrame::parameters() const {
  return {{"BOOKMARKS", kTourGroup}, {"FRAME", shape}, {"SAFE_AREA", safeArea}};
}

TourDraft TourDraft::of(const TourFrame &frame) {
  QgsProcessingContext context;
  context.setProject(QgsProject::instance());
  QgsProcessingFeedback silent(/*logFeedback=*/false);
  const Run run(context, silent);
  TourDraft draft;
  // The provider is gone while the plugin unloads.
  if (!storedRequests::isWholeJob("labeltour"))
    return draft;
  try {
    const Request request =
        StoredRequest{.algorithm = "labeltour", .parameters = frame.parameters()}.typed(run);
    draft.viewSize = std::get<TourCameraRequest>(request.camera).viewSize;
    if (savedViewsOf(*QgsProject::instance(), kTourGroup).empty())
      return draft;
    double buildSeconds = 0;
    const MapCamera camera = openCamera(request.camera, {}, run)->make({}, run, {}, buildSeconds);
    for (const StopHold &hold : camera.holds)
      draft.holds.push_back(hold.span);
    draft.keepsCrs = camera.crs == QgsProject::instance()->crs();
  } catch (const QgsException &error) {
    draft.fault = error.what();
  } catch (const LimitExceeded &) {
    draft.fault = Text::tr("The tour is too long. Shorten its flights and holds.");
  } catch (const std::exception &error) {
    draft.fault = Text::tr("Temporal Labeling has a fault: %1.").arg(error.what());
  }
  return draft;
}

} // namespace tl
