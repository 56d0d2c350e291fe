#include "processing/labels/measure/obstacle_layer.h"

#include <QScopeGuard>

namespace tl {

ObstacleLayer::ObstacleLayer(const ChosenLayer &chosen, const Run &run) : mSource(chosen, "OBSTACLES", run) {
  const auto &vector = *qobject_cast<QgsVectorLayer *>(chosen.layer);
  // A layer with no symbols at all is chosen just to keep its room free.
  if (vector.renderer() && !QStringList{"singleSymbol", "nullSymbol"}.contains(vector.renderer()->type()))
    mRenderer =
        std::make_unique<LabelProbe>(vector, mSource, LabelProbe::Options{.text = {}, .wantsLabels = false});
}

void ObstacleLayer::forEachFeature(const MapCamera &camera, const KeyframeTree &tree, const Run &run,
                                   const Control &control, const Visit &visit) {
  mSource.settleTimes(TimeColumn::Of::Events, run, control);
  const SpanSet inRange = mSource.whenShown(camera, tree);
  std::optional<LabelHistory> history;
  if (mRenderer) {
    mRenderer->start(camera, run.context().transformContext());
    history.emplace(*mRenderer, camera, mSource.featureCount());
  }
  const auto finish = qScopeGuard([&] {
    if (mRenderer)
      mRenderer->finish();
  });
  mSource.forEachFeature(control, [&](const QgsFeature &feature) {
    visit(feature, [&] {
      const Span own = mSpansOfRows.contains(feature.id())
                           ? mSpansOfRows[feature.id()]
                           : Lifetimes::spanOf(mSource.lifetimes().of(mSource.expressions()), camera.clock);
      SpanSet alive = intersection(merged({own}), inRange);
      if (!history)
        return alive;
      const Version version{-kNever, feature};
      history->follow({&version, 1});
      SpanSet drawn;
      for (const auto &[span, measurements] : history->during(alive, control)) {
        if (measurements->isDrawn)
          append(drawn, span);
      }
      return drawn;
    });
  });
}

} // namespace tl
