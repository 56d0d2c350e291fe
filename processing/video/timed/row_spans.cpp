#include "processing/video/timed/row_spans.h"

#include "processing/input/values/values.h"

namespace tl {

RowSpans::RowSpans(VectorSource &source, const TimedSource &timed, Clock clock, const Run &run,
                   const Control &control)
    : mSource(source), mClock(std::move(clock)) {
  if (timed.rows == TimedSource::Rows::Things) {
    ThingOptions options = timed.things;
    // A layer's own temporal settings say how long an event is drawn, so EVENT_TIME keeps only its label.
    if (!timed.usesTimeFields())
      options.eventTime = 0;
    mSpansInThings = Things(source, options, run, control).spansOfRows(mClock);
  } else if (timed.rows == TimedSource::Rows::Fixes) {
    source.settleTimes(TimeColumn::Of::Recording, run, control);
    mTrackId = FeatureExpression(timed.things.trackId, "TRACK_ID", source.name(), source.expressions());
  } else {
    source.settleTimes(TimeColumn::Of::Events, run, control);
  }
}

std::optional<Span> RowSpans::ofCurrentRow() {
  const QgsFeatureId row = mSource.expressions().feature().id();
  if (const Span inThing = mSpansInThings.value(row); !inThing.empty())
    return inThing;
  if (!idOf(mTrackId.value(mSource.expressions())).isEmpty())
    return std::nullopt;
  const Lifetimes::Period period = mSource.lifetimes().of(mSource.expressions());
  if (period.to < period.from)
    return std::nullopt;
  const Span own = Lifetimes::spanOf(period, mClock);
  if (!own.empty() && !mSpansInThings.contains(row))
    return own;
  // The span's start is rounded up, and the frame that holds the row may end just there.
  const auto instant = Time(std::floor(mClock.millisecondsAt(period.from)));
  return Span{instant, instant};
}

} // namespace tl
