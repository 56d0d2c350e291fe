#include "processing/labels/measure/probe_ahead.h"

#include <qgsvectorlayer.h>

namespace tl {
namespace {

/// A layer needs this many features to get a second probe, since setting one up takes time too.
constexpr qint64 kLeastFeaturesToMeasureAhead = 2000;

/// Whether an expression reads nothing but its feature and variables. To reach another layer, QGIS waits for
/// the main thread, which may itself be waiting for the measurements.
bool staysWithItsFeature(const QString &expression) {
  static const QStringList kPlainGroups{"Conditionals", "Conversions", "Math",
                                        "String",       "Color",       "Date and Time"};
  return std::ranges::all_of(QgsExpression(expression).referencedFunctions(), [](const QString &name) {
    const QgsExpressionFunction *function =
        QgsExpression::Functions().value(QgsExpression::functionIndex(name));
    const auto isPlain = [](const QString &group) { return kPlainGroups.contains(group); };
    return name == "var" || (function && std::ranges::any_of(function->groups(), isPlain));
  });
}

QStringList expressionsOfLabelsAndSymbols(const QgsVectorLayer &layer, const QString &text) {
  QDomDocument document;
  QDomElement style = document.createElement("style");
  if (layer.labeling())
    style.appendChild(layer.labeling()->save(document, QgsReadWriteContext()));
  if (layer.renderer())
    style.appendChild(std::unique_ptr<QgsFeatureRenderer>(layer.renderer()->clone())
                          ->save(document, QgsReadWriteContext()));
  return expressionsIn(style) << text;
}

} // namespace

std::unique_ptr<ProbeAhead> ProbeAhead::ifWorthwhile(const QgsVectorLayer &layer, VectorSource &source,
                                                     const LabelProbe &own, const Run &run) {
  const LabelProbe::Options &options = own.options();
  // A probe numbers the symbols that come with labels as it meets them, so two would not agree on those.
  const bool hasOneMeasurement = layer.geometryType() == compat::kPointGeometry &&
                                 own.dependence().isConstant() && !options.followsTracks &&
                                 !options.wantsSymbols && !own.hasNames();
  if (!hasOneMeasurement || source.featureCount() < kLeastFeaturesToMeasureAhead || run.cores() < 2 ||
      !std::ranges::all_of(expressionsOfLabelsAndSymbols(layer, options.text), staysWithItsFeature))
    return nullptr;
  return std::make_unique<ProbeAhead>(layer, source, options);
}

ProbeAhead::ProbeAhead(const QgsVectorLayer &layer, VectorSource &source, const LabelProbe::Options &options)
    : mProbe(layer, source, options) {
  mThread.setMaxThreadCount(1);
  mThread.setExpiryTimeout(-1);
}

void ProbeAhead::start(const MapCamera &camera, const QgsCoordinateTransformContext &transforms) {
  mProbe.start(camera, transforms);
}

void ProbeAhead::Batch::measureWith(LabelProbe &probe) {
  // The labels are the same at all times, so any time will do.
  for (int index = mNext++; index < mFeatures.size(); index = mNext++)
    mMeasured[index] = std::make_shared<Measurements>(probe.read(mFeatures.at(index), 0));
}

std::vector<std::shared_ptr<const Measurements>> ProbeAhead::Batch::finishWith(LabelProbe &own) {
  measureWith(own);
  mEndOfOtherThread.get();
  return std::move(mMeasured);
}

std::shared_ptr<ProbeAhead::Batch> ProbeAhead::measure(QgsFeatureList features) {
  auto batch = std::make_shared<Batch>(std::move(features));
  // The task's future keeps it alive, so a task that owned its batch would never be freed.
  const auto task =
      std::make_shared<std::packaged_task<void()>>([this, own = batch.get()] { own->measureWith(mProbe); });
  batch->mEndOfOtherThread = task->get_future();
  mThread.start([task, batch] { (*task)(); });
  return batch;
}

void ProbeAhead::finish() {
  mThread.start([this] { mProbe.finish(); });
  mThread.waitForDone();
}

} // namespace tl
