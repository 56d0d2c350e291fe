#include "core/model/load_profile.h"

namespace tl {

LoadProfile::LoadProfile(const std::vector<Span> &spans) {
  std::vector<std::pair<Time, int>> changes;
  for (const Span span : spans) {
    if (!span.empty())
      changes.insert(changes.end(), {{span.start, 1}, {span.end, -1}});
  }
  std::sort(changes.begin(), changes.end());
  int load = 0;
  for (std::size_t i = 0; i < changes.size(); ++i) {
    load += changes[i].second;
    const bool lastAtThisTime = i + 1 == changes.size() || changes[i + 1].first != changes[i].first;
    if (lastAtThisTime && load != mSteps.back().load)
      mSteps.push_back({changes[i].first, load});
  }
}

std::size_t LoadProfile::stepAt(Time instant) const {
  // This binary search has no branch, because the processor cannot predict the annealer's lookups.
  std::size_t step = 0;
  for (std::size_t count = mSteps.size(); count > 1;) {
    const std::size_t half = count / 2;
    step += mSteps[step + half].from <= instant ? half : 0;
    count -= half;
  }
  return step;
}

/// Makes a step start at the instant, and returns that step.
std::size_t LoadProfile::splitAt(Time instant) {
  const std::size_t step = stepAt(instant);
  if (mSteps[step].from == instant)
    return step;
  mSteps.insert(mSteps.begin() + std::ptrdiff_t(step) + 1, {instant, mSteps[step].load});
  return step + 1;
}

void LoadProfile::add(Span span, int amount) {
  if (span.empty())
    return;
  const std::size_t first = splitAt(span.start);
  const std::size_t last = splitAt(span.end);
  for (std::size_t step = first; step < last; ++step)
    mSteps[step].load += amount;
  // A step that now has the load of the one before it is merged into that.
  for (const std::size_t step : {last, first}) {
    if (step > 0 && mSteps[step].load == mSteps[step - 1].load)
      mSteps.erase(mSteps.begin() + std::ptrdiff_t(step));
  }
}

Time LoadProfile::firstReaching(int level, Span within) const {
  if (within.empty())
    return kNever;
  for (std::size_t step = stepAt(within.start); step < mSteps.size() && mSteps[step].from < within.end;
       ++step) {
    if (mSteps[step].load >= level)
      return std::max(within.start, mSteps[step].from);
  }
  return kNever;
}

SpanSet LoadProfile::reaching(int level) const {
  SpanSet spans;
  for (std::size_t step = 0; step < mSteps.size(); ++step) {
    if (mSteps[step].load >= level)
      append(spans, {mSteps[step].from, endOf(step)});
  }
  return spans;
}

void LoadProfile::appendBelow(int level, Span near, std::vector<Span> &spans) const {
  std::size_t step = stepAt(near.start);
  while (step > 0 && mSteps[step].load < level && mSteps[step - 1].load < level)
    --step;
  for (; step < mSteps.size() && mSteps[step].from < near.end; ++step) {
    if (mSteps[step].load >= level)
      continue;
    const Time from = mSteps[step].from;
    while (step + 1 < mSteps.size() && mSteps[step + 1].load < level)
      ++step;
    spans.push_back({from, endOf(step)});
  }
}

} // namespace tl
