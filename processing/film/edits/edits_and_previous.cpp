#include "processing/film/edits/edits_and_previous.h"

#include "processing/film/edits/edits_layer.h"
#include "processing/output/rows/stored_style.h"

namespace tl {
namespace {

void keepEdited(const EditRows &edits, const MeasuredScene &measured, const Control &control,
                std::vector<KeptLabel> &kept) {
  LabelFinder finder;
  forEachContent(measured,
                 [&](int label, const LabelContent &content) { finder.add(label, LabelFacts::of(content)); });
  for (const EditRow &edit : edits) {
    control.throwIfCancelled();
    // A row about a whole layer would undo all thinning.
    if (!edit.isAboutOneName())
      continue;
    for (const int label : finder.find(edit).items)
      kept.push_back({.label = label, .span = edit.span.value_or(Span::always())});
  }
}

/// A layer from before there were keys is known by its texts and features.
QString handleWithoutKey(const QString &text, qint64 feature) {
  return QString::number(feature) + ' ' + text;
}

void keepShown(const PlannedLabels &showings, const MeasuredScene &measured, const Control &control,
               std::vector<KeptLabel> &kept) {
  // Many labels of a basemap may share one key, so the times of their showings are merged, place by place.
  QHash<QString, std::map<int, SpanSet>> shownByHandle;
  for (const PlannedLabel &showing : showings) {
    const LabelLook &look = showing.firstLook();
    const LabelKey key(look.key);
    const QString whole =
        look.key.isEmpty() ? handleWithoutKey(look.text, look.source.feature.value_or(0)) : key.plain();
    for (const QString &handle : key.uniqueParts() + QStringList{whole}) {
      SpanSet &spans = shownByHandle[handle][showing.place];
      spans = united(spans, {showing.span});
    }
  }
  forEachContent(measured, [&](int label, const LabelContent &content) {
    control.throwIfCancelled();
    const LabelKey key(content.key);
    const QStringList handles = QStringList{key.plain(), key.legacy(QString::number(content.featureId)),
                                            handleWithoutKey(content.steps.front().text, content.featureId)} +
                                key.uniqueParts();
    const auto known =
        std::ranges::find_if(handles, [&](const QString &handle) { return shownByHandle.contains(handle); });
    if (known == handles.end())
      return;
    for (const auto &[place, spans] : shownByHandle[*known]) {
      for (const Span span : spans)
        kept.push_back({.label = label, .span = span, .place = place});
    }
  });
}

} // namespace

std::vector<KeptLabel> EditsAndPrevious::keptIn(const MeasuredScene &measured, const Control &control) const {
  std::vector<KeptLabel> kept;
  if (!edits.empty())
    keepEdited(edits, measured, control, kept);
  if (previous)
    keepShown(previous->labels, measured, control, kept);
  return kept;
}

EditsReader::EditsReader(const EditsRequest &request, const Run &run) {
  if (request.edits.isSet()) {
    const QVariant given = wholeLayerOf(request.edits.value);
    auto *layer = qobject_cast<QgsMapLayer *>(given.value<QObject *>());
    if (!layer)
      layer = QgsProcessingUtils::mapLayerFromString(given.toString(), run.context(), false);
    editsLayer::restore(layer);
    mAreFromPanel = editsLayer::isOne(layer);
    mEdits.emplace(request.edits, run);
  }
  if (request.previous.isSet()) {
    mPrevious.emplace(request.previous, run);
    mPreviousLabeling = readLabelStyle(mPrevious->layer(), mPrevious->styleFile()).labeling;
  }
}

EditsAndPrevious EditsReader::read(const Run &run) {
  const Control control = run.step({}, 0, 0);
  EditsAndPrevious found;
  // The panel goes on beside a row of its table that cannot be understood, and so does a plan with that
  // table.
  QStringList faults;
  if (mEdits)
    found.edits = readEdits(*mEdits, control, &run, mAreFromPanel ? &faults : nullptr);
  for (const QString &fault : std::as_const(faults))
    run.warn(fault);
  for (EditRow &row : found.edits)
    row.noteIsText = mAreFromPanel;
  if (mPrevious)
    found.previous = PreviousRows::read(*mPrevious, control, &run);
  found.previousLabeling = mPreviousLabeling;
  return found;
}

} // namespace tl
