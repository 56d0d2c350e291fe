#include "core/scene/track.h"

namespace tl {

std::vector<Fix>::const_iterator Track::firstAfter(Time time) const {
  return std::partition_point(mFixes.begin(), mFixes.end(), [&](const Fix &fix) { return fix.time <= time; });
}

Point Track::at(Time time) const {
  if (!moves())
    return mFixes.front().position;
  const auto next = firstAfter(time);
  if (next == mFixes.begin())
    return next->position;
  const Fix &last = *(next - 1);
  if (next == mFixes.end())
    return last.position;
  return mix(last.position, next->position, double(time - last.time) / double(next->time - last.time));
}

Time Track::nextFixAfter(Time time) const {
  const auto next = moves() ? firstAfter(time) : mFixes.end();
  return next == mFixes.end() ? kNever : next->time;
}

std::vector<Fix> Track::during(Span span) const {
  std::vector<Fix> fixes{{.time = span.start, .position = at(span.start)}};
  if (moves()) {
    for (auto fix = firstAfter(span.start); fix != mFixes.end() && span.contains(fix->time); ++fix)
      fixes.push_back(*fix);
  }
  fixes.push_back({.time = span.end, .position = at(span.end)});
  return fixes;
}

} // namespace tl
