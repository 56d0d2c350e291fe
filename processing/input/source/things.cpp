#include "processing/input/source/things.h"

#include "core/model/rules.h"
#include "processing/input/source/row_links.h"
#include "processing/input/source/table_habits.h"
#include "processing/input/values/values.h"

#include <numeric>

namespace tl {
namespace {

/// A thing stays through a pause of up to this many milliseconds of film, which a viewer would take for a
/// flicker. The weekends in a year of daily rows are such pauses.
constexpr Time kLongestBlink = 250;

/// Sorts the rows by their starts, and returns for each the position that it had before.
std::vector<int> sortByStart(std::vector<TimedRow> &rows) {
  std::vector<int> positions(rows.size());
  std::iota(positions.begin(), positions.end(), 0);
  std::ranges::stable_sort(positions, {}, [&](int position) { return rows[position].period.from; });
  std::vector<TimedRow> sorted;
  sorted.reserve(rows.size());
  for (const int position : positions)
    sorted.push_back(rows[position]);
  rows = std::move(sorted);
  return positions;
}

} // namespace

Things::Things(VectorSource &source, const ThingOptions &options, const Run &run, const Control &control)
    : mOptions(options), mTable{.rows = {},
                                .shapes = &source.keepFeatures(control),
                                .lacksEnds = source.lifetimes().lacksEnds(),
                                .hasOneDuration = source.lifetimes().hasOneDuration()} {
  source.settleTimes(TimeColumn::Of::Events, run, control);
  QgsExpressionContext &context = source.expressions();
  FeatureExpression trackId(options.trackId, "TRACK_ID", source.name(), context);
  source.forEachShapedFeature(control, [&](const QgsFeature &feature, int shape) {
    mTable.rows.push_back({.feature = feature,
                           .shape = shape,
                           .period = source.lifetimes().of(context),
                           .id = trackId.isSet() ? idOf(trackId.value(context)) : QString()});
  });
  const std::vector<int> positionsInLayer = sortByStart(mTable.rows);
  includeLastUnits(mTable);

  // A label whose text fails is reported when it is measured, so here it just has none.
  QgsExpression name(options.name);
  name.prepare(&context);
  const auto textsOf = [&](const TimedRow &row) {
    context.setFeature(row.feature);
    return name.evaluate(&context).toStringList();
  };
  mTable.textOf = [&](const TimedRow &row) { return textsOf(row).join(' ').simplified(); };
  linkRows(mTable, control);
  mTable.textOf = nullptr;
  // The last of a thing's instants has no next one to last until, and would else never be seen.
  for (TimedRow &row : mTable.rows) {
    if (row.previous >= 0 && mTable.lastsUntilNext(row) && row.period.to == row.period.from)
      row.period.to = HUGE_VAL;
  }
  mPeriods = endThingsWithTheirPeriods(mTable);
  endCoveredAreas(mTable, control);
  if (options.sparesSuccessors)
    markAreasWithSuccessors(mTable, control);
  collectThings(positionsInLayer);
  for (Thing &thing : mThings) {
    for (const QString &text : textsOf(*thing.rows.front()))
      thing.characters = std::max(thing.characters, int(text.size()));
  }
}

void Things::collectThings(const std::vector<int> &positionsInLayer) {
  const std::vector<TimedRow> &rows = mTable.rows;
  std::vector<int> firstRows;
  QHash<QString, int> thingsOfId;
  for (int index = 0; index < std::ssize(rows); ++index) {
    if (rows[index].previous < 0) {
      firstRows.push_back(index);
      ++thingsOfId[rows[index].id];
    }
  }
  std::ranges::sort(firstRows, {}, [&](int index) { return positionsInLayer[index]; });
  for (const int first : firstRows) {
    Thing &thing = mThings.emplace_back();
    thing.id = thingsOfId[rows[first].id] == 1 ? rows[first].id : QString();
    for (int index = first; index >= 0; index = rows[index].next)
      thing.rows.push_back(&rows[index]);
  }
}

Time Things::leastTimeOf(const Thing &thing) const {
  const Rules reading{.minDuration = mOptions.eventTime, .readingSpeed = mOptions.readingSpeed};
  return mOptions.eventTime > 0 && !thing.rows.back()->hasSuccessor
             ? reading.shortestShowing(thing.characters)
             : 0;
}

std::vector<Span> Things::spansOf(const Thing &thing, const Clock &clock) const {
  std::vector<Span> spans;
  spans.reserve(thing.rows.size());
  for (const TimedRow *row : thing.rows)
    spans.push_back(Lifetimes::spanOf(row->period, clock));
  if (const Lifetimes::Period &first = thing.rows.front()->period; first.to < first.from)
    return spans;
  const Time least = leastTimeOf(thing);
  Time came = spans.front().start;
  for (std::size_t row = 0; row < spans.size(); ++row) {
    // A row is kept for the rest of the least time, but not into the next row. It also closes a blink before
    // that.
    const Time next = row + 1 < spans.size() ? spans[row + 1].start : kNever;
    const bool pauses = next - spans[row].end > kLongestBlink;
    const Time kept = std::max(spans[row].end, came + least);
    spans[row].end = next - kept > kLongestBlink ? kept : next;
    if (pauses)
      came = next;
  }
  return spans;
}

QHash<QgsFeatureId, Span> Things::spansOfRows(const Clock &clock) const {
  QHash<QgsFeatureId, Span> all;
  for (const Thing &thing : mThings) {
    const std::vector<Span> spans = spansOf(thing, clock);
    for (std::size_t row = 0; row < spans.size(); ++row)
      all.insert(thing.rows[row]->feature.id(), spans[row]);
  }
  return all;
}

} // namespace tl
