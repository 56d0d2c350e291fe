#include "processing/labels/measure/must_show.h"

#include "processing/input/styles/view_dependence.h"
#include "processing/input/values/values.h"

namespace tl {
namespace {

/// An expression that asks for the frame is evaluated about this often in a whole layer. But each feature is
/// looked at in every `kLongestStepOfMustShow` milliseconds, unless that would take more than `kMostMoments`.
constexpr double kEvaluationsPerLayer = 2e6;
constexpr Time kLongestStepOfMustShow = 500;
constexpr Time kMostMoments = 4000;

} // namespace

MustShow::MustShow(const QString &expression, VectorSource &source, const QString &parameter)
    : mText(expression), mSource(source),
      mExpression(expression, parameter, source.name(), source.expressions()) {}

void MustShow::start(const MapCamera &camera) {
  mCamera = &camera;
  mMoments.clear();
  mContexts.clear();
  if (!mentionsView(mText))
    return;
  const Span period = camera.camera.period();
  const auto affordable = Time(double(period.length()) * mSource.featureCount() / kEvaluationsPerLayer);
  const Time step =
      std::max(std::clamp(affordable, kUsualFrame, kLongestStepOfMustShow), period.length() / kMostMoments);
  for (Time time = period.start; time < period.end; time += step)
    mMoments.push_back(time);
}

QgsExpressionContext &MustShow::contextAt(Time time) {
  if (mMoments.empty())
    return mSource.expressions();
  if (std::ssize(mContexts) > 2 * kMostMoments)
    mContexts.clear();
  // Each frame has a context of its own, since a context remembers the results of aggregates.
  const auto [entry, isNew] = mContexts.try_emplace(time, mSource.expressions());
  if (isNew)
    entry->second << mCamera->variablesAt(time, kUsualFrame).release();
  return entry->second;
}

bool MustShow::isTrueAt(Time time, const QgsFeature &feature) {
  QgsExpressionContext &context = contextAt(time);
  context.setFeature(feature);
  return parseFlag(mExpression.value(context)).value_or(true);
}

void MustShow::addTimes(Span span, const QgsFeature &feature, SpanSet &times) {
  std::vector<Time> moments(std::ranges::upper_bound(mMoments, span.start),
                            std::ranges::lower_bound(mMoments, span.end));
  if (!mMoments.empty())
    moments.push_back(span.end - 1);
  Time since = span.start;
  Time last = span.start;
  bool isTrue = isTrueAt(span.start, feature);
  for (const Time moment : moments) {
    Time before = std::exchange(last, moment);
    if (isTrueAt(moment, feature) == isTrue)
      continue;
    // The value has changed since the last moment, and bisection finds the millisecond.
    Time after = moment;
    while (after - before > 1) {
      const Time middle = before + (after - before) / 2;
      if (isTrueAt(middle, feature) == isTrue)
        before = middle;
      else
        after = middle;
    }
    if (isTrue)
      append(times, {since, after});
    since = after;
    isTrue = !isTrue;
  }
  if (isTrue)
    append(times, {since, span.end});
}

SpanSet MustShow::timesOf(std::span<const Version> versions) {
  SpanSet times;
  for (std::size_t index = 0; mExpression.isSet() && index < versions.size(); ++index) {
    const Span own{index == 0 ? -kNever : versions[index].from,
                   index + 1 < versions.size() ? versions[index + 1].from : kNever};
    if (const Span span = own.intersection(mCamera->camera.period()); !span.empty())
      addTimes(span, versions[index].feature, times);
  }
  return times;
}

} // namespace tl
