// This is the part of LayerMeasurer that makes one label from the rows of a thing that does not move.

#include "core/run/limits.h"
#include "processing/labels/measure/layer_measurer.h"
#include "processing/labels/measure/things_log.h"

namespace tl {

void LayerMeasurer::findThings(const Run &run, const Control &control) {
  mThings = std::make_unique<Things>(mSource, mThingOptions, run, control);
  logThings(*mThings, mSource, mThingOptions, run);
}

void LayerMeasurer::readThings(Pass &pass) {
  LabelCollector &collector = pass.collector;
  collector.skipped.noGeometry += mSource.keptWithoutGeometry();
  const Limit limit(Quantity::Points);
  double done = 0;
  for (const Thing &thing : mThings->all()) {
    pass.control.report(++done / double(mThings->all().size()));
    pass.control.throwIfCancelled();
    // A thing counts once, so that the shape which all its rows have finds it alone.
    mSource.hashes().count(mSource.hashes().of(thing.rows.front()->feature));
    readThing(thing, pass);
    limit.check(double(collector.builder.size()));
  }
  if (pass.briefThings.empty())
    return;
  collector.warnings
      << Text::tr(
             "Layer “%1” has events that are too brief to be named, %2 in all. In the film, they last less "
             "than MIN_DURATION, or than their names take to read. %3 is the first. Give EVENT_TIME the "
             "seconds for which to keep them, or give the film a longer DURATION.")
             .arg(mSource.name(), QString::number(pass.briefThings.size()),
                  featureText(mSource.name(), pass.briefThings.front()));
}

/// Tells why a row that takes no time in the film gets no label, unless it lies outside the film anyway.
void LayerMeasurer::noteRowWithoutTime(const TimedRow &row, Time start, Pass &pass) const {
  const bool lastsNoTime = row.period.to <= row.period.from;
  if (row.endsBeforeItStarts() || !(lastsNoTime || pass.collector.camera.camera.period().contains(start)) ||
      !whereaboutsOf(row.feature.geometry(), pass).isNearView())
    return;
  if (lastsNoTime)
    ++pass.collector.skipped.noDuration;
  else
    pass.briefThings.push_back(row.feature.id());
}

void LayerMeasurer::readThing(const Thing &thing, Pass &pass) {
  std::vector<Span> spans = mThings->spansOf(thing, pass.collector.camera.clock);
  for (std::size_t row = 0; row < spans.size(); ++row) {
    if (!mSource.isSelected(thing.rows[row]->feature.id()))
      spans[row] = {};
    else if (spans[row].empty() && thing.rows.size() == 1)
      noteRowWithoutTime(*thing.rows[row], spans[row].start, pass);
  }
  if (!mPinned.isSet() || thing.rows.size() == 1) {
    readRows(thing, spans, pass);
    return;
  }
  // A pin holds for a label's whole life, so the pinned rows are a label of their own, with the same key.
  std::vector<Span> ofPins(spans.size());
  for (std::size_t row = 0; row < spans.size(); ++row) {
    mSource.expressions().setFeature(thing.rows[row]->feature);
    if (isPinned())
      std::swap(spans[row], ofPins[row]);
  }
  readRows(thing, spans, pass);
  readRows(thing, ofPins, pass);
}

void LayerMeasurer::readRows(const Thing &thing, const std::vector<Span> &spans, Pass &pass) {
  LabelCollector &collector = pass.collector;
  const Span film = collector.camera.camera.period();
  const QgsFeature &earliest = thing.rows.front()->feature;
  Bearer bearer{
      .versions = {}, .anchors = {}, .lifetime = {}, .id = thing.id, .hash = mSource.hashes().of(earliest)};
  ThingRows rows{.earliest = earliest, .inFilm = {}};
  std::vector<DatedShape> shapes;
  int lastShape = -1;
  Whereabouts whereabouts;
  for (std::size_t index = 0; index < spans.size(); ++index) {
    const TimedRow &row = *thing.rows[index];
    const Span span = spans[index].intersection(film);
    if (span.empty())
      continue;
    if (std::exchange(lastShape, row.shape) != row.shape)
      whereabouts = whereaboutsOf(row.feature.geometry(), pass);
    if (!whereabouts.isNearView())
      continue;
    mSource.expressions().setFeature(row.feature);
    const std::optional<double> weight = mWeight.isSet() && thing.rows.size() > 1 ? readWeight() : 1;
    if (!weight) {
      ++collector.skipped.noWeight;
      continue;
    }
    if (rows.inFilm.empty()) {
      bearer.anchors = whereabouts.anchors();
      bearer.shape = whereabouts.shape;
    }
    if (rows.inFilm.empty() || rows.inFilm.back().variant != row.shape)
      shapes.push_back({span, whereabouts.shape});
    shapes.back().span.end = span.end;
    rows.inFilm.push_back({.from = span.start, .feature = row.feature, .variant = row.shape});
    rows.weight += *weight * double(span.length());
    append(bearer.lifetime, span);
  }
  if (rows.inFilm.empty())
    return;
  rows.weight /= double(lengthOf(bearer.lifetime));
  bearer.lifetime = intersection(bearer.lifetime, pass.shown);
  bearer.labelsEveryAnchor = bearer.shape.isNull();
  if (shapes.size() > 1 && !bearer.shape.isNull())
    bearer.changingShapes = std::move(shapes);
  if (thing.rows.size() > 1)
    bearer.rows = std::move(rows);
  else
    bearer.versions = {{.from = -kNever, .feature = earliest}};
  const std::size_t firstContent = collector.labels.contents.size();
  if (!bearer.lifetime.empty())
    addLabels(std::move(bearer), pass);
  if (collector.labels.contents.size() > firstContent)
    noteIfTooBrief(thing, spans, firstContent, pass);
}

void LayerMeasurer::noteIfTooBrief(const Thing &thing, const std::vector<Span> &spans,
                                   std::size_t firstContent, Pass &pass) {
  std::deque<LabelContent> &contents = pass.collector.labels.contents;
  const Time least =
      mOptions.rules.shortestShowing(characterCountOf(contents[firstContent].steps.front().text));
  if (std::ranges::any_of(merged(spans), [&](Span span) { return span.length() >= least; }) || isPinned())
    return;
  pass.briefThings.push_back(thing.rows.front()->feature.id());
  for (std::size_t content = firstContent; content < contents.size(); ++content)
    contents[content].isTooBrief = true;
}

} // namespace tl
