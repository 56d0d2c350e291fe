#include "core/leaders/floating_names.h"

#include "core/leaders/float_paths.h"

#include <array>

namespace tl {
namespace {

/// The paths are found in stages, with overlaps dearer in each. At first names pass through each other to
/// find their order, and in the end they keep apart.
struct FloatStage {
  double priceOfOverlap = 0;
  double priceOfCrossing = 0;
  int reroutings = 0;
  int mostSteps = 0;
};

/// The benchmark's part `floating` measures what these stages and the prices below achieve.
constexpr std::array kFloatStages{
    FloatStage{.priceOfOverlap = 0.1, .priceOfCrossing = 250, .reroutings = 0, .mostSteps = 70},
    FloatStage{.priceOfOverlap = 0.6, .priceOfCrossing = 1500, .reroutings = 2, .mostSteps = 70},
    FloatStage{.priceOfOverlap = 4, .priceOfCrossing = 1500, .reroutings = 2, .mostSteps = 70},
    FloatStage{.priceOfOverlap = 25, .priceOfCrossing = 1500, .reroutings = 2, .mostSteps = 70},
    FloatStage{.priceOfOverlap = 160, .priceOfCrossing = 1500, .reroutings = 0, .mostSteps = 100},
    FloatStage{.priceOfOverlap = 1000, .priceOfCrossing = 1000, .reroutings = 0, .mostSteps = 150}};

FloatPrices pricesOf(const FloatStage &stage) {
  return {.overlap = stage.priceOfOverlap,
          .coveredPoint = std::min(stage.priceOfOverlap, 4.0),
          .leaderLength = 0.015,
          .awayFromRest = 0.05,
          .crossing = stage.priceOfCrossing,
          .struckName = std::min(stage.priceOfOverlap, 3.0),
          .onWay = 1.5,
          .step = 16};
}

/// Returns an offset as it is stored: within the name's reach, and rounded to a hundredth of a pixel.
Point storedOffsetOf(Point offset, const FloatingName &name) {
  constexpr double kPerPixel = 100;
  const Point leader = endOfLeader(Box::around(offset, name.size));
  if (const double excess = leader.length() - (name.longestLeader - 1 / kPerPixel);
      excess > 0 && leader != Point())
    offset = offset - leader * (excess / leader.length());
  return {std::round(offset.x * kPerPixel) / kPerPixel, std::round(offset.y * kPerPixel) / kPerPixel};
}

/// Leaves out the fixes that lie on the way between their neighbours, as all do while a name rests.
std::vector<Fix> withoutEvenFixes(const std::vector<Fix> &fixes) {
  constexpr double kMostPixelsOff = 0.1;
  // The test of a stretch takes time by its length, so no stretch passes over more than this many fixes.
  constexpr std::size_t kLongestStretch = 100;
  const auto isEven = [&](std::size_t from, std::size_t to) {
    return std::all_of(&fixes[from], &fixes[to], [&](const Fix &fix) {
      const double share = double(fix.time - fixes[from].time) / double(fixes[to].time - fixes[from].time);
      return (mix(fixes[from].position, fixes[to].position, share) - fix.position).length() <= kMostPixelsOff;
    });
  };
  std::vector<Fix> kept{fixes.front()};
  for (std::size_t from = 0, to = 1; to < fixes.size(); ++to) {
    if (to + 1 == fixes.size() || to - from == kLongestStretch || !isEven(from, to + 1)) {
      kept.push_back(fixes[to]);
      from = to;
    }
  }
  return kept;
}

} // namespace

std::vector<std::optional<OffsetTrack>> floatNames(const std::vector<FloatingName> &names,
                                                   const Camera &camera, const FloatingRoom &room,
                                                   const Control &control) {
  std::vector<std::optional<OffsetTrack>> tracks(names.size());
  const std::vector<FloatRun> runs = floatRunsOf(names, camera, control);
  if (runs.empty())
    return tracks;
  FloatPaths paths(names, runs, camera, room, control);
  for (const FloatStage &stage : kFloatStages) {
    for (int round = 0; round < stage.reroutings; ++round)
      paths.reroute(pricesOf(stage));
    paths.descend(pricesOf(stage), stage.mostSteps);
  }
  // The briefest overlap would hide a name for seconds, so the last ones are worth some more descents.
  constexpr int kMostMendings = 3;
  constexpr int kStepsOfMending = 50;
  for (int round = 0; round < kMostMendings && paths.widenWhereNamesTouch(); ++round)
    paths.descend(pricesOf(kFloatStages.back()), kStepsOfMending);

  std::vector<std::vector<Fix>> fixes(names.size());
  for (std::size_t index = 0; index < runs.size(); ++index) {
    const FloatRun &run = runs[index];
    for (int instant = run.firstInstant; const Point offset : paths.offsetsOf(index))
      fixes[run.name].push_back(
          {.time = timeOfInstant(instant++, camera), .position = storedOffsetOf(offset, names[run.name])});
  }
  for (std::size_t name = 0; name < names.size(); ++name) {
    if (!fixes[name].empty())
      tracks[name].emplace(withoutEvenFixes(fixes[name]));
  }
  return tracks;
}

} // namespace tl
