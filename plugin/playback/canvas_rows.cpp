#include "plugin/playback/canvas_rows.h"

#include <qgsmaplayertemporalproperties.h>
#include <qgsmessagelog.h>
#include <qgsproject.h>
#include <qgsrenderer.h>
#include <qgsvectorlayer.h>

namespace tl {
namespace {

/// Returns a text that differs after those changes to a layer's rows or times for which QGIS has no signal.
QString stateOfRowsIn(QgsVectorLayer &layer) {
  QDomDocument document;
  QDomElement root = document.appendChild(document.createElement("layer")).toElement();
  layer.temporalProperties()->writeXml(root, document, QgsReadWriteContext());
  root.setAttribute("count", layer.featureCount());
  root.setAttribute("embedded", int(layer.renderer() && layer.renderer()->usesEmbeddedSymbols()));
  return document.toString(-1);
}

} // namespace

CanvasRows::CanvasRows(QgsVectorLayer &layer, TimedSource timed, const MapCamera &camera,
                       std::function<void()> onChange)
    : mLayer(layer), mTimed(std::move(timed)), mClock(camera.clock), mPeriod(camera.camera.period()),
      mOnChange(std::move(onChange)) {
  mContext.setProject(QgsProject::instance());
  const auto outdate = [this] {
    mState.clear();
    mOnChange();
  };
  connect(&layer, &QgsMapLayer::dataChanged, this, outdate);
  connect(&layer, &QgsMapLayer::dataSourceChanged, this, outdate);
  connect(&layer, &QgsMapLayer::editingStopped, this, outdate);
  connect(&layer, &QgsVectorLayer::subsetStringChanged, this, outdate);
  connect(&layer, &QgsVectorLayer::updatedFields, this, outdate);
}

std::shared_ptr<const FilmRows> CanvasRows::rows() {
  if (const QString state = stateOfRowsIn(mLayer); std::exchange(mState, state) != state) {
    try {
      startReading();
    } catch (const QgsProcessingException &error) {
      giveUp(error.what());
    }
  }
  return mRows;
}

void CanvasRows::startReading() {
  mBackground.cancel();
  if (!mTimed.fits(mLayer.fields()))
    return giveUp(mTimed.lostFieldsText());
  QgsProcessingFeedback silent(/*logFeedback=*/false);
  mRows = std::make_shared<FilmRows>(mLayer, mTimed, mClock, mPeriod, Run(mContext, silent));
  const auto read = [this, rows = mRows](QgsProcessingFeedback &feedback) {
    const Run run(mContext, feedback);
    rows->read(run, {.isCancelled = [&feedback] { return feedback.isCanceled(); }, .onProgress = {}});
  };
  mBackground.start(read, [this](const QString &problem) {
    if (problem.isEmpty())
      return;
    giveUp(problem);
    mOnChange();
  });
}

void CanvasRows::giveUp(const QString &reason) {
  mRows.reset();
  QgsMessageLog::logMessage(
      Text::tr("Layer “%1” is not drawn by the times of its labels. %2").arg(mLayer.name(), reason),
      Text::tr("Temporal Labeling"), Qgis::MessageLevel::Warning);
}

} // namespace tl
