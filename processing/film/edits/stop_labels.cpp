#include "processing/film/edits/stop_labels.h"

#include "processing/film/model/label_facts.h"
#include "processing/input/source/label_key.h"

namespace tl {
namespace {

struct Hold {
  /// The hashes of the stop's feature. A camera from before format 4 has its whole key here.
  QString feature;
  /// This is the hash of the feature's shape alone, or 0. A thing has that shape in rows of any values.
  quint64 shape = 0;
  QString name;
  QString nearestKey = {}; ///< This is the key of the label that names the stop.
  double distance = HUGE_VAL;
};

std::map<Span, Hold> holdsOf(const MapCamera &camera) {
  std::map<Span, Hold> holds;
  for (const StopHold &hold : camera.holds) {
    if (hold.span.empty() || (hold.name.isEmpty() && hold.key.isEmpty()))
      continue;
    const LabelKey key(hold.key);
    holds[hold.span] = {.feature = key.hasHashes() ? key.hashes() : hold.key,
                        .shape = key.hashes().section('.', 0, 0).toULongLong(nullptr, 16),
                        .name = comparable(hold.name)};
  }
  return holds;
}

} // namespace

std::map<int, SpanSet> stopsIn(const MeasuredScene &measured, const MapCamera &camera) {
  std::map<Span, Hold> holds = holdsOf(camera);
  if (holds.empty())
    return {};
  QMultiHash<QString, std::pair<const Span, Hold> *> byHandle;
  for (auto &hold : holds) {
    if (!hold.second.feature.isEmpty())
      byHandle.insert("feature " + hold.second.feature, &hold);
    if (hold.second.shape != 0)
      byHandle.insert("shape " + QString::number(hold.second.shape), &hold);
    byHandle.insert("name " + hold.second.name, &hold);
  }
  for (const Footprint &footprint : measured.scene.footprints()) {
    const LabelContent &content = measured.contents[measured.looks[footprint.look].content];
    const LabelKey key(content.key);
    const QStringList features{key.hashes(), key.legacy(QString::number(content.featureId))};
    const quint64 shape = content.rows ? content.rows->shape : 0;
    for (auto *entry : byHandle.values("shape " + QString::number(shape)) +
                           byHandle.values("feature " + features[0]) +
                           byHandle.values("feature " + features[1]) +
                           byHandle.values("name " + comparable(content.steps.front().text))) {
      auto &[span, hold] = *entry;
      const Time middle = span.start + span.length() / 2;
      const Point at = camera.camera.at(double(middle)).toScreen(footprint.anchor.at(middle));
      const bool isItsFeature =
          (!hold.feature.isEmpty() && features.contains(hold.feature)) || (shape != 0 && shape == hold.shape);
      const double distance = isItsFeature ? -1 : at.length();
      if (holdsAt(footprint.lifetime, middle) && camera.camera.frame().contains(Box().moved(at)) &&
          distance < hold.distance) {
        hold.nearestKey = content.key;
        hold.distance = distance;
      }
    }
  }
  QMultiHash<QString, Span> byKey;
  for (const auto &[span, hold] : holds)
    byKey.insert(hold.nearestKey, span);
  std::map<int, SpanSet> stops;
  forEachContent(measured, [&](int label, const LabelContent &content) {
    for (const Span span : byKey.values(content.key))
      stops[label] = united(stops[label], {span});
  });
  return stops;
}

} // namespace tl
