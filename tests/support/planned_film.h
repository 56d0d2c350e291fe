#pragma once

#include "processing/algorithms/algorithm.h"
#include "processing/film/edits/revision.h"
#include "tests/support/qgis_session.h"

namespace tl::test {

/// A run of a whole job, as the panel takes it over.
struct PlannedFilm {
  PlannedFilm(const QString &algorithm, const QVariantMap &parameters) {
    std::shared_ptr<const BuiltFilm> film;
    Algorithm::listener() = [&](const Algorithm::Finished &run) { film = run.film; };
    Call call(algorithm, parameters);
    Algorithm::listener() = {};
    if (!film)
      qFatal("%s", qUtf8Printable(call.error()));
    labels = call.layer("ACTIVITIES");
    camera = call.layer("CAMERA");
    const auto indexed = std::make_shared<const IndexedFilm>(film, QgsCoordinateTransformContext());
    TableSource source(*labels);
    const PreviousPlan previous(PreviousRows::read(source, {}, nullptr), indexed->index, {});
    first = std::make_unique<Revision>(indexed, film->edits, previous.showings(), std::nullopt, Control());
  }

  Revision with(const EditRows &edits) const {
    return {first->source, edits, first->showings, std::nullopt, {}};
  }

  QgsVectorLayer *labels;
  QgsVectorLayer *camera;
  std::unique_ptr<const Revision> first;
};

} // namespace tl::test
