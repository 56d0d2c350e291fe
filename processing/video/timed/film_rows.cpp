#include "processing/video/timed/film_rows.h"

#include "processing/video/timed/row_spans.h"

#include <qgsrenderer.h>
#include <qgsspatialindex.h>
#include <qgsvectorlayer.h>

#include <QScopeGuard>

namespace tl {

FilmRows::FilmRows(QgsVectorLayer &layer, TimedSource timed, const Clock &clock, Span period, const Run &run)
    : mTimed(std::move(timed)), mFields(layer.fields()), mClock(clock), mPeriod(period),
      mSource(std::make_unique<VectorSource>(ChosenLayer{.layer = &layer}, "BACKGROUND", run,
                                             mTimed.things.timeFields)) {
  mTimed.name = layer.name();
  if (layer.renderer() && layer.renderer()->usesEmbeddedSymbols())
    mSource->readsEmbeddedSymbols();
}

void FilmRows::read(const Run &run, const Control &control) {
  const auto finish = qScopeGuard([this] {
    mSource.reset();
    mReading.set_value();
  });
  if (mTimed.rows == TimedSource::Rows::OnlyFixes)
    return;
  // The run that planned the labels has already said how it reads the times.
  QgsProcessingFeedback silent(/*logFeedback=*/false);
  RowSpans spans(*mSource, mTimed, mClock, run.reportingTo(silent), control);
  std::vector<Row> rows;
  mSource->forEachFeature(control, [&](const QgsFeature &feature) {
    const std::optional<Span> span = feature.geometry().isEmpty() ? std::nullopt : spans.ofCurrentRow();
    if (span && span->meets(mPeriod))
      rows.push_back({.feature = feature, .bounds = feature.geometry().boundingBox(), .span = *span});
  });
  mRows = std::move(rows);
}

bool FilmRows::waitUntilRead(const QgsFeedback *feedback) const {
  constexpr std::chrono::milliseconds kPauseBetweenCancelChecks(20);
  // Each thread must wait on a copy of its own.
  const std::shared_future<void> isRead = mIsRead;
  while (isRead.wait_for(kPauseBetweenCancelChecks) != std::future_status::ready) {
    if (feedback && feedback->isCanceled())
      return false;
  }
  return true;
}

FilmRows::Drawn FilmRows::drawnIn(Span frame) const {
  Drawn drawn;
  for (const Row &row : mRows) {
    if (row.span.contains(frame.start))
      drawn.push_back(&row);
  }
  if (mTimed.usesTimeFields())
    return drawn;
  const Drawn events = eventsWithin(frame);
  const auto firstEvent = drawn.insert(drawn.end(), events.begin(), events.end());
  std::inplace_merge(drawn.begin(), firstEvent, drawn.end());
  return drawn;
}

/// Returns the rows that come and go between the first instants of two frames. One that lies where a row of
/// either frame does is left out: it is no event, but a period that a low frame rate skips.
FilmRows::Drawn FilmRows::eventsWithin(Span frame) const {
  const auto holdsInAFrame = [&](const Row &row) {
    return row.span.contains(frame.start) || row.span.contains(frame.end);
  };
  Drawn events;
  for (const Row &row : mRows) {
    if (frame.contains(row.span.start) && !holdsInAFrame(row))
      events.push_back(&row);
  }
  if (events.empty())
    return events;
  QgsSpatialIndex taken;
  for (const Row &row : mRows) {
    if (holdsInAFrame(row))
      taken.addFeature(row.feature.id(), row.bounds);
  }
  std::erase_if(events, [&](const Row *event) { return !taken.intersects(event->bounds).isEmpty(); });
  return events;
}

} // namespace tl
