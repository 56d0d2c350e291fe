#pragma once

#include "plugin/editing/edit_session.h"
#include "plugin/editing/gestures.h"
#include "processing/algorithms/algorithm.h"
#include "processing/film/revision.h"
#include "tests/support/qgis_session.h"

namespace tl::test {

/// Runs an algorithm. If it succeeds, `finished` gets what the desktop would hear of it.
inline std::unique_ptr<Call> callAndListen(const QString &algorithm, const QVariantMap &parameters,
                                           std::optional<Algorithm::Finished> &finished) {
  Algorithm::listener() = [&](const Algorithm::Finished &run) { finished = run; };
  auto call = std::make_unique<Call>(algorithm, parameters);
  Algorithm::listener() = {};
  return call;
}

/// Keeps the request of a whole job in the project, as the desktop does.
inline void remember(const Algorithm::Finished &run, const QgsVectorLayer &labels) {
  StoredRequest request = storedRequestOf(run);
  request.parameters.remove("PREVIOUS");
  storedRequests::remember(request, labels);
}

/// The panel's session without its window. Each step returns when it is done.
class PanelSession {
public:
  /// Without the film of the run, this is as after the project was opened again.
  PanelSession(QgsVectorLayer *labels, QgsVectorLayer *camera,
               const std::shared_ptr<const Film> &planned = {}) {
    session.open(labels, camera, cameraOf(camera).id);
    if (planned)
      session.offer(planned, *labels);
    finish();
  }

  void finish() {
    while (session.isBusy()) {
      QCoreApplication::processEvents();
      QThread::msleep(1);
    }
  }
  void add(const EditRow &edit) {
    session.add(edit);
    finish();
  }
  void undo() {
    session.undo();
    finish();
  }
  void redo() {
    session.redo();
    finish();
  }
  /// Returns the first label with this text, as a click on its name in the timeline does.
  Subject subjectNamed(const QString &text) const {
    const LabelIndex &index = session.film()->index();
    for (int label = 0; label < index.instance().labelCount(); ++label) {
      if (!index.factsOf(label).empty() && index.factsOf(label).front().text == text)
        return {.facts = index.factsOf(label).front()};
    }
    qFatal("No label reads %s.", qUtf8Printable(text));
  }
  void hideAlways(const QString &text) {
    add(gestures::hideAlways(subjectNamed(text), {*session.film(), 0}).value());
  }
  void putAside(const QString &text, Point side, Time time = 0) {
    add(gestures::putAside(subjectNamed(text), side, {*session.film(), time}).value());
  }

  EditSession session{[](EditSession::Event) {}};
};

/// Returns the rows of a layer as texts, in their order and with all their cells, as they are stored. Numbers
/// have 13 digits, as GDAL does not read the 16th of a Shapefile's exactly.
inline QStringList storedRowsOf(const QgsVectorLayer &layer) {
  const QgsVectorLayer anew(layer.source(), layer.name(), layer.providerType());
  QStringList rows;
  for (const QgsFeature &row : featuresOf(layer.providerType() == "memory" ? &layer : &anew)) {
    QStringList cells{row.geometry().asWkt(6)};
    for (const QgsField &field : row.fields()) {
      if (const QVariant cell = row.attribute(field.name()); !cell.isNull())
        cells << field.name() + '=' +
                     (cell.userType() == QMetaType::Double ? QString::number(cell.toDouble(), 'g', 13)
                                                           : cell.toString());
    }
    rows << cells.join(' ');
  }
  // A layer in memory cannot put a row back between the others.
  if (layer.providerType() == "memory")
    rows.sort();
  return rows;
}

/// A run of a whole job, with the film that it has planned.
struct PlannedFilm {
  PlannedFilm(const QString &algorithm, const QVariantMap &parameters) {
    std::optional<Algorithm::Finished> finished;
    const std::unique_ptr<Call> call = callAndListen(algorithm, parameters, finished);
    if (!finished)
      qFatal("%s", qUtf8Printable(call->error()));
    labels = call->layer("ACTIVITIES");
    camera = call->layer("CAMERA");
    first = finished->film;
    remember(*finished, *labels);
  }

  Film with(const EditRows &edits) const { return revise(*first, edits, true, {}); }

  QgsVectorLayer *labels;
  QgsVectorLayer *camera;
  std::shared_ptr<const Film> first;
};

} // namespace tl::test
