// This is the part of LayerMeasurer that makes one label from the rows of a thing that does not move.

#include "core/run/limits.h"
#include "processing/labels/measure/layer_measurer.h"

namespace tl {
namespace {

bool endsBeforeItStarts(const Lifetimes::Period &period) {
  return std::isfinite(period.from) && period.to < period.from;
}

QString dateText(double unixSeconds) {
  return utcOf(std::llround(unixSeconds * 1000)).toString("yyyy-MM-dd HH:mm:ss").remove(" 00:00:00");
}

void warnOfBackwardRows(const Things &things, const QString &layer, const Run &run) {
  std::vector<const TimedRow *> backward;
  for (const Thing &thing : things.all())
    std::ranges::copy_if(thing.rows, std::back_inserter(backward), endsBeforeItStarts, &TimedRow::period);
  if (backward.empty())
    return;
  constexpr std::size_t kMostListed = 10;
  QStringList others;
  for (std::size_t index = 1; index < std::min(backward.size(), kMostListed); ++index)
    others << QString::number(backward[index]->feature.id());
  if (backward.size() > kMostListed)
    others << Text::tr("and %1 more").arg(backward.size() - kMostListed);
  const TimedRow &first = *backward.front();
  run.warn(Text::tr("%1 ends before it starts, as it runs from %2 to %3. It gets no label until its times "
                    "are corrected.")
               .arg(featureText(layer, first.feature.id()), dateText(first.period.from),
                    dateText(first.period.to)) +
           (others.isEmpty() ? QString()
                             : ' ' + Text::tr("The same holds for the features %1.").arg(others.join(", "))));
}

} // namespace

void LayerMeasurer::findThings(const Run &run, const Control &control) {
  mThings = std::make_unique<Things>(mSource, mThingOptions, run, control);
  if (const QString summary = mThings->summary(mSource.name()); !summary.isEmpty())
    run.info(summary);
  warnOfBackwardRows(*mThings, mSource.name(), run);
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
  const QString cure =
      mThingOptions.eventTime > 0 ? Text::tr("Raise EVENT_TIME") : Text::tr("Give EVENT_TIME");
  collector.warnings
      << Text::tr("%1 events of layer “%2” are too brief to be named: in the film, they last less "
                  "than MIN_DURATION, or than their names take to read. %3 is the first. %4 to keep "
                  "them for longer, or give the film a longer DURATION.")
             .arg(QString::number(pass.briefThings.size()), mSource.name(),
                  featureText(mSource.name(), pass.briefThings.front()), cure);
}

void LayerMeasurer::readThing(const Thing &thing, Pass &pass) {
  std::vector<Span> spans = mThings->spansOf(thing, pass.collector.camera.clock);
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
  Subject subject{
      .versions = {}, .anchors = {}, .lifetime = {}, .id = thing.id, .hash = mSource.hashes().of(earliest)};
  ThingRows rows{.earliest = earliest, .inFilm = {}};
  std::vector<DatedShape> shapes;
  int lastShape = -1;
  Whereabouts whereabouts;
  for (std::size_t index = 0; index < spans.size(); ++index) {
    const TimedRow &row = *thing.rows[index];
    const Span span = spans[index].intersection(film);
    const bool lastsNoTime =
        spans[index].empty() && row.period.to <= row.period.from && !endsBeforeItStarts(row.period);
    // A row that is over within a millisecond of the film is still reported as too brief.
    if (span.empty() && !lastsNoTime && !(thing.rows.size() == 1 && film.contains(spans[index].start)))
      continue;
    if (std::exchange(lastShape, row.shape) != row.shape)
      whereabouts = whereaboutsOf(row.feature.geometry(), pass);
    if (!whereabouts.isNearView())
      continue;
    mSource.expressions().setFeature(row.feature);
    if (span.empty()) {
      if (lastsNoTime)
        ++collector.skipped.noDuration;
      else if (!endsBeforeItStarts(row.period))
        pass.briefThings.push_back(row.feature.id());
      continue;
    }
    const std::optional<double> weight = mWeight.isSet() && thing.rows.size() > 1 ? readWeight() : 1;
    if (!weight) {
      ++collector.skipped.noWeight;
      continue;
    }
    if (rows.inFilm.empty()) {
      subject.anchors = whereabouts.anchors();
      subject.shape = whereabouts.shape;
    }
    if (rows.inFilm.empty() || rows.inFilm.back().variant != row.shape)
      shapes.push_back({span, whereabouts.shape});
    shapes.back().span.end = span.end;
    rows.inFilm.push_back({.from = span.start, .feature = row.feature, .variant = row.shape});
    rows.weight += *weight * double(span.length());
    append(subject.lifetime, span);
  }
  if (rows.inFilm.empty())
    return;
  rows.weight /= double(lengthOf(subject.lifetime));
  subject.lifetime = intersection(subject.lifetime, pass.shown);
  subject.labelsEveryAnchor = subject.shape.isNull();
  if (shapes.size() > 1 && !subject.shape.isNull())
    subject.changingShapes = std::move(shapes);
  if (thing.rows.size() > 1)
    subject.rows = std::move(rows);
  else
    subject.versions = {{.from = -kNever, .feature = earliest}};
  const std::size_t firstContent = collector.labels.contents.size();
  if (!subject.lifetime.empty())
    addLabels(std::move(subject), pass);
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
