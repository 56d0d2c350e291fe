#pragma once

#include "processing/input/source/vector_source.h"
#include "processing/input/styles/view_dependence.h"
#include "processing/labels/measure/measurement.h"
#include "processing/labels/style/carried_symbols.h"

namespace tl {

/// Returns whether a layer has points, and symbols for them.
bool drawsPoints(const QgsVectorLayer &layer);
/// Returns a warning if the symbols of such a layer cannot come and go with its labels, and else an empty
/// text.
QString whySymbolsStay(const QgsVectorLayer &layer, const RuleTree &rules, bool followsTracks,
                       bool sharesReferenceScale);

/// Returns a warning if a layer has effects that its symbols lose when they come with its labels.
QStringList lostEffectsOf(const QgsVectorLayer &layer);

/// This class makes the symbols of a layer's points a part of their labels' measurements.
class SymbolMeter {
public:
  /// The constructor must run on the thread that owns the layer.
  SymbolMeter(const QgsVectorLayer &layer, const VectorSource &source, double padding);

  std::shared_ptr<const CarriedSymbols> carried() const { return mCarried; }
  /// Returns the expressions that choose the symbol of a feature, and that the renderer's XML does not tell.
  const QStringList &choosers() const { return mChoosers; }

  /// Begins the measurements under a camera, for a layer whose style depends on the frame in this way.
  void start(const Camera &camera, const ViewDependence &dependence);
  /// Gives the feature's symbol to one of its labels, and moves the others off it where their settings allow.
  /// `renderer` is a clone of the layer's that was started with the context.
  void addTo(std::vector<Measurement> &labels, const QgsFeature &feature, Time time,
             QgsFeatureRenderer &renderer, QgsRenderContext &context);

private:
  std::optional<SymbolInk> inkOf(const std::vector<CarriedSymbols::Symbol *> &symbols,
                                 const QgsFeature &feature, QgsRenderContext &context) const;

  std::shared_ptr<CarriedSymbols> mCarried;
  QStringList mChoosers;
  double mPadding;
  bool mMapTurns = false;
  bool mAsksForFrame = false;
  /// This caches the ink by the size of a pixel, the values of the inputs, and the time if that may matter.
  QHash<QString, std::optional<SymbolInk>> mInks;
};

} // namespace tl
