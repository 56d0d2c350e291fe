#include "processing/algorithms/last_build.h"

#include "processing/algorithms/algorithm.h"
#include "processing/algorithms/input_signature.h"

#include <mutex>

namespace tl {
namespace {

/// Runs in the background may end at the same time.
std::mutex lastRecordMutex;

bool isSameSearch(const SolveOptions &first, const SolveOptions &second) {
  const auto partsOf = [](const SolveOptions &options) {
    return std::tie(options.rules, options.solver, options.timeLimit, options.seed, options.targetGap,
                    options.searchesFirst);
  };
  return partsOf(first) == partsOf(second);
}

/// Whether these edits would have had a say in building the labels. They keep a label from being thinned
/// out, and they steer the path of a floating name.
bool shapeLabels(const EditRows &edits, const LabelIndex &index) {
  const auto floats = [](const PlannedLabel &label) { return bool(label.offsets); };
  const bool anyNameFloats = std::ranges::any_of(index.labels().presences, floats);
  return std::ranges::any_of(edits, [&](const EditRow &edit) {
    return index.needsThinnedLabel(edit) || (anyNameFloats && edit.action == Edit::Action::Place);
  });
}

} // namespace

struct LastBuild::Record {
  std::optional<quint64> signature;
  QgsCoordinateReferenceSystem projectCrs;
  SolveOptions options;
  std::weak_ptr<const MapCamera> camera;
  std::weak_ptr<const LabelIndex> index;
  QStringList warnings;
};

LastBuild::Record &LastBuild::lastRecord() {
  static Record record;
  return record;
}

LastBuild::LastBuild(const Arguments &arguments, const Request &request) : mOptions(request.solver) {
  const QgsProject *project = arguments.run().context().project();
  if (!Algorithm::listener() || project != QgsProject::instance())
    return;
  mSignature = inputSignatureOf(arguments, request);
  mProjectCrs = project->crs();
}

std::optional<Build> LastBuild::reusableWith(const EditRows &edits) const {
  const std::lock_guard lock(lastRecordMutex);
  const Record &last = lastRecord();
  UnscheduledFilm film{.camera = last.camera.lock(), .index = last.index.lock()};
  if (!mSignature || mSignature != last.signature || !film.camera || !film.index)
    return std::nullopt;
  // Playback gives the project the camera's CRS.
  if (mProjectCrs != last.projectCrs && mProjectCrs != film.camera->crs)
    return std::nullopt;
  // Who plans again and changes no option but KEEP has changed something else. That may be a thing which the
  // signature does not know, such as a font or an icon's file.
  if (isSameSearch(mOptions, last.options) || shapeLabels(edits, *film.index))
    return std::nullopt;
  return Build{.film = std::move(film), .warnings = last.warnings};
}

void LastBuild::remember(const Build &build, const EditRows &edits) const {
  const std::lock_guard lock(lastRecordMutex);
  lastRecord() = {.signature = shapeLabels(edits, *build.film.index) ? std::nullopt : mSignature,
                  .projectCrs = mProjectCrs,
                  .options = mOptions,
                  .camera = build.film.camera,
                  .index = build.film.index,
                  .warnings = build.warnings};
}

} // namespace tl
