#include "core/solvers/search/mender.h"

#include "core/solvers/search/recombine.h"

#include <numeric>

namespace tl {
namespace {

constexpr double kMendingNoise = 0.3;
constexpr double kFarChange = 20; ///< Counts as so many near ones, as nobody would look for it.
/// A whole wish is worth changing so many other labels.
constexpr double kChangesForWish = 5;
constexpr int kTriesAfterSearch = 60; ///< The search that follows makes up for more.

} // namespace

Mender::Mender(const Problem &problem, const Plan &plan, Random random)
    : mProblem(problem), mDraft(problem), mSettler(mDraft), mRandom(random) {
  mDraft.reset(plan);
}

/// Whether a visit that has changed never meets the one that was forced, and was shown at other times.
bool Mender::isFar(int changed, const Course &before, int forced) const {
  return changed != forced && !before.hull().hull(mDraft.activity(changed)).meets(mDraft.activity(forced)) &&
         std::ranges::count(mProblem.links[forced], changed, &Problem::Link::other) == 0;
}

/// What forcing a course would lead to. The draft stays as it is.
std::optional<Mender::Outcome> Mender::outcomeOf(int visit, const Course &course) {
  std::optional<Outcome> outcome;
  if (mSettler.force(visit, course, mRandom) && mSettler.settle(mRandom, -1, kMendingNoise)) {
    outcome = {{}, mDraft.gain()};
    std::vector<int> seen;
    for (const auto &[changed, before] : mDraft.journal()) {
      if (std::ranges::count(seen, changed) == 0 && before != mDraft.course(changed)) {
        outcome->courses.emplace_back(changed, mDraft.course(changed));
        if (!mProblem.habits.empty() && isFar(changed, before, visit))
          outcome->gain -= kFarChange * mProblem.habits[changed].changeCost;
      }
      seen.push_back(changed);
    }
  }
  mSettler.forget();
  mDraft.rollBack();
  return outcome;
}

void Mender::adopt(const Outcome &outcome) {
  for (const auto &[visit, course] : outcome.courses)
    mDraft.assign(visit, course);
  mDraft.commit();
}

/// A showing that holds the span, between two causes that there are now, and mostly near ones. With it come
/// those of the visit's showings that leave it its pauses. Empty if no room holds the span.
Course Mender::courseAround(int entry, Span span) {
  const auto rooms = mProblem.rooms[entry];
  const auto room = std::ranges::find_if(rooms, [&](Span own) { return own.contains(span); });
  if (room == rooms.end())
    return {};
  const int visit = mProblem.entries[entry].visit;
  const Rules &rules = mProblem.rules;
  const Model model = mProblem.visits[visit].pinned ? Model::AM1 : rules.model;
  std::vector<Time> starts{room->start};
  std::vector<Time> ends{room->end};
  const auto offer = [&](std::vector<Time> &times, Time time, Span within) {
    if (within.start < time && time < within.end)
      times.push_back(time);
  };
  for (const Draft::Block &block : mDraft.blocksOf(entry)) {
    if (model == Model::AM3 && block.causesStart)
      offer(starts, block.span.end, {room->start, span.start + 1});
    if (model != Model::AM1 && block.causesEnd)
      offer(ends, block.span.start, {span.end - 1, room->end});
  }
  for (const Showing &showing : rules.hasReturns() ? mDraft.course(visit) : Course())
    offer(starts, showing.span.end + rules.minHidden, {room->start, span.start + 1});
  for (const int rival : rules.hasReturns() ? mProblem.rivals[visit] : std::span<const int>())
    offer(starts, mDraft.activity(rival).end + rules.minHidden, {room->start, span.start + 1});
  std::ranges::sort(starts, std::greater());
  std::ranges::sort(ends);
  const auto nearOne = [&](const std::vector<Time> &times) {
    return times[mRandom.below(mRandom.below(times.size()) + 1)];
  };
  Span shown{nearOne(starts), nearOne(ends)};
  shown = shown.length() < rules.minDuration ? *room : shown;
  Course course(entry, shown);
  for (const Showing &showing : mDraft.course(visit)) {
    if (rules.hasReturns() && model == Model::AM3 && !showing.span.grown(rules.minHidden).overlaps(shown))
      course.add(showing);
  }
  return course;
}

bool Mender::meet(const Problem::Demand &demand, int tries) {
  std::optional<Outcome> best;
  for (int attempt = 0; attempt < tries; ++attempt) {
    const int entry = demand.entries[attempt % demand.entries.size()];
    const std::optional<Outcome> outcome =
        outcomeOf(mProblem.entries[entry].visit, courseAround(entry, demand.span));
    if (outcome && (!best || outcome->gain > best->gain))
      best = outcome;
  }
  if (best)
    adopt(*best);
  return mProblem.isMet(demand, mDraft.plan());
}

void Mender::grant(const Problem::Demand &wish, int tries) {
  // A demand on the same places would else undo this, and change more.
  Span needed;
  for (const Problem::Demand &demand : mProblem.demands) {
    if (std::ranges::find_first_of(demand.entries, wish.entries) != demand.entries.end())
      needed = needed.hull(demand.span.intersection(wish.span));
  }
  double mostCost = 0;
  for (const Problem::Habit &habit : mProblem.habits)
    mostCost = std::max(mostCost, habit.changeCost);
  std::optional<Outcome> best;
  for (int attempt = 0; attempt < tries; ++attempt) {
    const int entry = wish.entries[attempt % wish.entries.size()];
    const int visit = mProblem.entries[entry].visit;
    const Time length = Time(std::min(1.0, mRandom.between(0, 1.3)) * double(wish.span.length()));
    const Time start = wish.span.start + Time(mRandom.unit() * double(wish.span.length() - length));
    const Span part = wish.span.intersection({start, start + length + 1}).hull(needed);
    std::optional<Outcome> outcome = outcomeOf(visit, courseAround(entry, part));
    if (!outcome)
      continue;
    const auto own = std::ranges::find(outcome->courses, visit, &std::pair<int, Course>::first);
    Time granted = 0;
    for (const Showing &showing : own == outcome->courses.end() ? Course() : own->second)
      granted += showing.span.contains(needed) ? showing.span.intersection(wish.span).length() : 0;
    outcome->gain += kChangesForWish * mostCost * double(granted) / double(wish.span.length());
    if (granted > 0 && (!best || outcome->gain > best->gain))
      best = outcome;
  }
  if (best)
    adopt(*best);
}

bool Mender::meetDemands(int tries) {
  std::vector<int> order(mProblem.demands.size());
  std::iota(order.begin(), order.end(), 0);
  for (std::size_t left = order.size(); left > 1; --left)
    std::swap(order[mRandom.below(left)], order[left - 1]);
  for (const int index : order) {
    if (const Problem::Demand &demand = mProblem.demands[index]; !mProblem.isMet(demand, mDraft.plan()))
      meet(demand, tries);
  }
  return mProblem.meetsDemands(mDraft.plan());
}

void Mender::refit(int visit, int tries) {
  const Problem::Visit &own = mProblem.visits[visit];
  const Course inFreeRoom = mDraft.bestCourse(visit).course;
  std::optional<Outcome> best =
      own.pinned && inFreeRoom.empty() ? std::nullopt : outcomeOf(visit, inFreeRoom);
  const std::size_t mostChanges = best ? best->courses.size() : SIZE_MAX;
  const Course before = mDraft.course(visit);
  for (int attempt = 0; attempt < tries && mostChanges > 1; ++attempt) {
    const int entry = before.empty() || attempt % 2 == 1
                          ? own.first + mRandom.below(own.last - own.first)
                          : before.begin()[mRandom.below(before.size())].presence;
    const Span within = before.empty() ? own.span : before.hull();
    const Time instant = within.start + Time(mRandom.unit() * double(within.length()));
    const Course course = courseAround(entry, {instant, instant + 1});
    const std::optional<Outcome> outcome = course.empty() ? std::nullopt : outcomeOf(visit, course);
    if (outcome && outcome->courses.size() <= mostChanges && (!best || outcome->gain > best->gain))
      best = outcome;
  }
  if (best)
    adopt(*best);
}

Plan withKnown(const Problem &problem, const Plan &plan, Random random) {
  if (problem.known.empty())
    return plan;
  Mender mender(problem, plan, random);
  return mender.meetDemands(kTriesAfterSearch) ? recombine(problem, problem.known, mender.draft().plan())
                                               : problem.known;
}

} // namespace tl
