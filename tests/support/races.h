#pragma once

#include "core/geometry/point.h"
#include "core/run/random.h"

#include <string>
#include <vector>

/// Seeded, made-up races, in metres and seconds.
namespace tl::test {

struct RaceFix {
  double seconds = 0;
  Point position;
  /// This is 1 for whoever has come farthest, among the riders that are on the course at this moment.
  int rank = 0;
};

struct Rider {
  std::string name;
  std::vector<RaceFix> fixes;
};

using Race = std::vector<Rider>;

enum class RaceShape {
  /// A pack on a winding road.
  Pack,
  /// A pack on straights that are joined by tight U-turns.
  Hairpins,
  /// All start at one line, and the fastest is about twice as fast as the slowest.
  Spreading,
  /// The last rider starts after a third of the race, far behind the pack.
  LateStarter,
  /// The last rider falls behind, stands, and has no more fixes after 60% of the race.
  DropOut
};

struct NamedRaceShape {
  RaceShape shape;
  const char *name;
};

inline std::vector<NamedRaceShape> raceShapes() {
  return {{.shape = RaceShape::Pack, .name = "pack"},
          {.shape = RaceShape::Hairpins, .name = "hairpins"},
          {.shape = RaceShape::Spreading, .name = "spreading"},
          {.shape = RaceShape::LateStarter, .name = "late starter"},
          {.shape = RaceShape::DropOut, .name = "drop-out"}};
}

struct RaceOptions {
  RaceShape shape = RaceShape::Pack;
  int riders = 20;
  double seconds = 120;
  double secondsBetweenFixes = 2;
};

/// Returns a course that starts at the origin, as a point for each metre.
inline std::vector<Point> raceCourse(RaceShape shape, int metres, Random &random) {
  const double straight = random.between(120, 300);
  const double bend = std::numbers::pi * random.between(10, 25);
  const double wavelength = random.between(300, 900);
  const double winding = random.between(0.5, 1.6);
  const double firstHeading = random.between(0, 2 * std::numbers::pi);
  const auto headingAt = [&](double along) {
    if (shape != RaceShape::Hairpins) {
      const double phase = 2 * std::numbers::pi * along / wavelength;
      return winding * (std::sin(phase) + 0.4 * std::sin(2.7 * phase));
    }
    const int leg = int(along / (straight + bend));
    const double turned = std::max(0.0, along - leg * (straight + bend) - straight) / bend;
    return std::numbers::pi * (leg % 2 == 0 ? turned : 1 - turned);
  };
  std::vector<Point> course(metres + 1);
  for (int metre = 0; metre < metres; ++metre) {
    const double heading = firstHeading + headingAt(metre);
    course[metre + 1] = course[metre] + Point{std::sin(heading), std::cos(heading)};
  }
  return course;
}

/// Holds how one rider goes along the course.
struct RiderPace {
  double headStart = 0;
  double speed = 0;
  /// The rider surges ahead and falls back by this many metres, once in `surgeSeconds`.
  double surge = 0;
  double surgeSeconds = 1;
  double starts = 0;
  double stands = HUGE_VAL;
  double leaves = HUGE_VAL;
  Point beside = {};

  bool isOnCourseAt(double seconds) const { return starts <= seconds && seconds <= leaves; }
  double metresAt(double seconds) const {
    const double riding = std::min(seconds, stands) - starts;
    return headStart + speed * riding + surge * std::sin(2 * std::numbers::pi * riding / surgeSeconds);
  }
};

inline std::vector<RiderPace> racePaces(const RaceOptions &options, Random &random) {
  const bool spreads = options.shape == RaceShape::Spreading;
  const double usualSpeed = random.between(8, 13);
  const double packLength = spreads ? 0 : random.between(100, 250);
  std::vector<RiderPace> paces(options.riders);
  for (RiderPace &pace : paces)
    pace = {.headStart = random.between(0, packLength),
            .speed = usualSpeed * (spreads ? random.between(0.65, 1.35) : random.between(0.95, 1.05)),
            .surge = random.between(0, 20),
            .surgeSeconds = random.between(40, 90),
            .beside = {random.between(-4, 4), random.between(-4, 4)}};
  if (options.shape == RaceShape::LateStarter) {
    paces.back().headStart = 0;
    paces.back().starts = options.seconds / 3;
  } else if (options.shape == RaceShape::DropOut) {
    paces.back().stands = 0.2 * options.seconds;
    paces.back().leaves = 0.6 * options.seconds;
  }
  return paces;
}

inline Race madeUpRace(std::uint64_t seed, const RaceOptions &options = {}) {
  Random random(seed);
  const std::vector<RiderPace> paces = racePaces(options, random);
  const std::vector<Point> course = raceCourse(options.shape, int(20 * options.seconds) + 500, random);
  Race race(options.riders);
  for (int rider = 0; rider < options.riders; ++rider) {
    race[rider].name = "Rider " + std::to_string(rider + 1);
    for (int fix = 0; fix * options.secondsBetweenFixes <= options.seconds; ++fix) {
      const double seconds = fix * options.secondsBetweenFixes;
      if (!paces[rider].isOnCourseAt(seconds))
        continue;
      const double metres = std::max(0.0, paces[rider].metresAt(seconds));
      const auto isAhead = [&](const RiderPace &other) {
        return other.isOnCourseAt(seconds) && std::pair(other.metresAt(seconds), &other) >
                                                  std::pair(paces[rider].metresAt(seconds), &paces[rider]);
      };
      const auto metre = std::size_t(metres);
      race[rider].fixes.push_back(
          {.seconds = seconds,
           .position = mix(course[metre], course[metre + 1], metres - double(metre)) + paces[rider].beside,
           .rank = 1 + int(std::ranges::count_if(paces, isAhead))});
    }
  }
  return race;
}

} // namespace tl::test
