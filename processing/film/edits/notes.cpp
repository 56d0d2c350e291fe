#include "processing/film/edits/notes.h"

#include "processing/film/edits/edits_layer.h"

namespace tl {
namespace {

/// Calls `visit(label, caption)`, once for each run of a label's footprints that share a caption.
void forEachCaption(const MeasuredScene &measured, const auto &visit) {
  std::pair last(-1, -1);
  for (int index = 0; index < int(measured.scene.footprints().size()); ++index) {
    const Footprint &footprint = measured.scene.footprints()[index];
    const std::pair own(measured.scene.labelOf(index), measured.looks[footprint.look].caption);
    if (std::exchange(last, own) != own)
      visit(own.first, measured.captions[own.second]);
  }
}

struct Hold {
  QString key;
  QString name;
  QString nearestKey = {}; ///< Of the labels in view that are the stop's, or have its name.
  double distance = HUGE_VAL;
};

std::map<Span, Hold> holdsOf(const MapCamera &camera) {
  std::map<Span, Hold> holds;
  for (std::size_t i = 0; i < camera.stops.size(); ++i) {
    const Time end = i + 1 < camera.stops.size() ? camera.stops[i + 1].first - 1 : camera.camera.period().end;
    if (!camera.stops[i].second.isEmpty())
      holds[{camera.stops[i].first, end}].name = comparable(camera.stops[i].second);
  }
  for (const auto &[span, key] : camera.stopKeys)
    holds[span].key = key;
  std::erase_if(holds, [](const auto &hold) { return hold.first.empty(); });
  return holds;
}

} // namespace

std::vector<KeptLabel> Notes::keptIn(const MeasuredScene &measured) const {
  // A layer from before there were keys is known by its texts and features.
  const auto handleOf = [](const QString &text, qint64 feature) {
    return QString::number(feature) + ' ' + text;
  };
  QMultiHash<QString, const PlannedLabel *> earlier;
  for (const PlannedLabel &label : previous ? std::span(previous->labels) : std::span<const PlannedLabel>())
    earlier.insert(label.key.isEmpty() ? handleOf(label.text, label.source.feature) : label.key, &label);
  std::vector<KeptLabel> kept;
  if (edits.empty() && earlier.isEmpty())
    return kept;
  forEachCaption(measured, [&](int label, const Caption &caption) {
    const LabelFacts facts = LabelFacts::of(caption);
    for (const EditRow &edit : edits) {
      // A row about a whole layer would undo all thinning.
      if (edit.isAboutOneName() && edit.matches(facts))
        kept.push_back({label, edit.span.value_or(Span::always())});
    }
    for (const PlannedLabel *showing :
         earlier.values(facts.key) + earlier.values(handleOf(facts.text, caption.featureId)))
      kept.push_back({label, showing->span, showing->place});
  });
  return kept;
}

std::map<int, SpanSet> stopsIn(const MeasuredScene &measured, const MapCamera &camera) {
  std::map<Span, Hold> holds = holdsOf(camera);
  if (holds.empty())
    return {};
  QMultiHash<QString, std::pair<const Span, Hold> *> byHandle;
  for (auto &hold : holds) {
    byHandle.insert("key " + hold.second.key, &hold);
    byHandle.insert("name " + hold.second.name, &hold);
  }
  for (const Footprint &footprint : measured.scene.footprints()) {
    const Caption &caption = measured.captions[measured.looks[footprint.look].caption];
    for (auto *entry : byHandle.values("key " + caption.key) +
                           byHandle.values("name " + comparable(caption.steps.front().text))) {
      auto &[span, hold] = *entry;
      const Time middle = span.start + span.length() / 2;
      const Point at = camera.camera.at(double(middle)).toScreen(footprint.anchor.at(middle));
      const double distance = caption.key == hold.key ? -1 : at.length();
      if (holdsAt(footprint.lifetime, middle) && camera.camera.frame().contains(Box().moved(at)) &&
          distance < hold.distance)
        std::tie(hold.nearestKey, hold.distance) = std::pair(caption.key, distance);
    }
  }
  QMultiHash<QString, Span> byKey;
  for (const auto &[span, hold] : holds)
    byKey.insert(hold.nearestKey, span);
  std::map<int, SpanSet> stops;
  forEachCaption(measured, [&](int label, const Caption &caption) {
    for (const Span span : byKey.values(caption.key))
      stops[label] = united(stops[label], {span});
  });
  return stops;
}

void NotesReader::declareEdits(const Parameters &parameters) {
  parameters.added().table("EDITS", Text::tr("Edits"),
                           Text::tr("A table of notes on single labels. Its column action is show, hide or "
                                    "place; text or key says which label; "
                                    "start_s and end_s say when; and side says where. Of two rows that "
                                    "contradict each other, the later wins."));
}

void NotesReader::declare(const Parameters &parameters) {
  declareEdits(parameters);
  parameters.added().table(
      "PREVIOUS", Text::tr("Earlier labels"),
      Text::tr("The Labels layer of an earlier plan of this film. The new labels may replace its file."));
}

NotesReader::NotesReader(const Run &run) {
  if (run.isSet("EDITS")) {
    const QVariant given = wholeLayerOf(run.parameters().value("EDITS"));
    auto *layer = qobject_cast<QgsMapLayer *>(given.value<QObject *>());
    editsLayer::restore(
        layer ? layer : QgsProcessingUtils::mapLayerFromString(given.toString(), run.context(), false));
    mEdits.emplace(run, "EDITS");
  }
  if (run.definition("PREVIOUS") && run.isSet("PREVIOUS"))
    mPrevious.emplace(run, "PREVIOUS");
}

Notes NotesReader::read(const Run &run) {
  const Control control = run.step({}, 0, 0);
  return {mEdits ? readEdits(*mEdits, control, &run) : EditRows(),
          mPrevious ? std::optional(PreviousRows::read(*mPrevious, control, &run)) : std::nullopt};
}

} // namespace tl
