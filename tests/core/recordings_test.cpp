#include "core/camera/route_camera.h"
#include "core/camera/stops.h"
#include "core/camera/strays.h"
#include "core/camera/trips.h"
#include "core/run/random.h"
#include "tests/support/number_checks.h"

#include <QDate>

using namespace tl;
using namespace tl::test;

namespace {

constexpr double kMetresPerDegree = 111'195;
constexpr double kMay2024 = 1'714'550'400;

Point projected(LonLat place) {
  return Point{place.lon * std::cos(radians(50)), place.lat} * kMetresPerDegree;
}

LonLat moved(LonLat place, Point metres) {
  return {.lon = place.lon + metres.x / kMetresPerDegree / std::cos(radians(50)),
          .lat = place.lat + metres.y / kMetresPerDegree};
}

/// A receiver that is carried along, and records its position with a few metres of noise.
class Recorder {
public:
  explicit Recorder(Random &random) : mRandom(random) {}

  /// Records some fixes that are `interval` seconds apart, at about `speed` metres per second.
  Recorder &travel(int fixes, double interval, double speed) {
    for (int fix = 0; fix < fixes; ++fix) {
      mHeading += mRandom.between(-12, 12);
      mPlace = moved(mPlace,
                     Rotation::ofDegrees(mHeading).apply({0, speed * interval * mRandom.between(0.7, 1.3)}));
      mSeconds += interval;
      const Point noise{mRandom.between(-3, 3), mRandom.between(-3, 3)};
      route.points.push_back({.position = moved(mPlace, noise), .seconds = mSeconds});
    }
    return *this;
  }
  Recorder &turnBack() {
    mHeading += 180;
    return *this;
  }

  Route route{.isRecorded = true};

private:
  Random &mRandom;
  LonLat mPlace{.lon = 8, .lat = 50};
  double mHeading = 0;
  double mSeconds = kMay2024;
};

/// Returns a recording without flaws, of walks and drives with halts, ferries and flights between them.
Route cleanTrip(Random &random) {
  Recorder recorder(random);
  const double interval = std::array{1.0, 5.0, 10.0, 30.0}[random.below(4)];
  recorder.travel(60, interval, random.between(1, 25));
  for (int leg = random.below(5); leg > 0; --leg) {
    switch (random.below(4)) {
    case 0: // It halts with the receiver on.
      recorder.travel(1 + random.below(100), interval, 0);
      break;
    case 1: // It takes a ferry or a flight with the receiver off.
      recorder.travel(1, random.between(1800, 4000), random.between(5, 200));
      break;
    case 2: // It flies somewhere, records three fixes, and flies back.
      recorder.travel(1, 4000, 150).travel(3, interval, 1).turnBack().travel(1, 4000, 150);
      break;
    default:
      recorder.turnBack();
    }
    recorder.travel(40 + random.below(40), interval, random.between(1, 25));
  }
  return recorder.route;
}

Route withoutStrays(const Route &route) {
  const std::vector<bool> isStray = straysOf(route);
  Route cleaned{.isRecorded = route.isRecorded};
  for (std::size_t i = 0; i < route.points.size(); ++i) {
    if (!isStray[i])
      cleaned.points.push_back(route.points[i]);
  }
  return cleaned;
}

enum class Flaw { AtOrigin, OutOfRange, NotANumber, FarAway, UnsetClock, None };

/// Spoils a few fixes in a row at five places of a track of 200, with both ends among them. Returns how many.
std::size_t addFlaws(Route &track, Random &random) {
  constexpr int kLastThree = 197;
  std::size_t spoiled = 0;
  for (const int first :
       {0, 30 + random.below(20), 70 + random.below(20), 130 + random.below(20), kLastThree}) {
    const auto flaw = Flaw(random.below(6));
    const Rotation direction = Rotation::ofDegrees(random.between(0, 360));
    const Point away = direction.apply({0, std::exp(random.between(8.5, 14))});
    const int count = first == kLastThree ? 3 : 1 + random.below(3);
    if (flaw == Flaw::None)
      continue;
    for (int i = first; i < first + count; ++i) {
      RoutePoint &fix = track.points[i];
      if (flaw == Flaw::AtOrigin)
        fix.position = {.lon = 0, .lat = 0};
      else if (flaw == Flaw::OutOfRange)
        fix.position = {.lon = 181, .lat = 91};
      else if (flaw == Flaw::NotANumber)
        fix.position = {.lon = NAN, .lat = NAN};
      else if (flaw == Flaw::FarAway)
        fix.position = moved(fix.position, away);
      else
        fix.seconds = i;
    }
    spoiled += count;
  }
  return spoiled;
}

double secondsOf(const Route &route) {
  return route.points.back().seconds - route.points.front().seconds;
}

} // namespace

/// How a recording is cleaned of strays, how its stops are shortened, and how vehicles are told apart.
class RecordingsTest : public QObject {
  Q_OBJECT

private slots:
  void aCleanTrackLosesNoFix() {
    forEachSeed(300, [](int seed) {
      Random random(seed);
      const Route trip = cleanTrip(random);
      QCOMPARE(withoutStrays(trip).points.size(), trip.points.size());
      QVERIFY(!isInterleaved(trip.points));
    });
  }

  void aTrackWithFlawsGivesNearlyTheCleanCamera() {
    forEachSeed(200, [](int seed) {
      Random random(seed);
      const double speed = random.between(1, 20);
      const double interval = 1 + random.below(15);
      const Route clean = Recorder(random).travel(200, interval, speed).route;
      Route flawed = clean;
      const std::size_t spoiled = addFlaws(flawed, random);
      const Route cleaned = withoutStrays(flawed);
      QCOMPARE(cleaned.points.size(), clean.points.size() - spoiled);
      // Cameras take longer to build, so only some are compared.
      if (seed % 10 != 0)
        return;
      const Camera expected = buildCamera(clean, projected, {.duration = 60}).camera;
      const Camera actual = buildCamera(cleaned, projected, {.duration = 60}).camera;
      for (const double time : {0, 20'000, 40'000, 60'000}) {
        VERIFY_THAT(expected.at(time).toScreen(actual.at(time).centre).length(), <, 80);
        VERIFY_NEAR(actual.at(time).pixelSize / expected.at(time).pixelSize, 1, 0.2);
      }
    });
  }

  void anEarlierTrackOfTheSameNameKeepsItsFixes_data() {
    QTest::addColumn<QDate>("day");
    QTest::addColumn<int>("fixes");
    QTest::addColumn<double>("metresAway");
    QTest::newRow("before 2001") << QDate(1996, 9, 3) << 10 << 900e3;
    QTest::newRow("from the same harbour") << QDate(1996, 9, 3) << 10 << 0.0;
    QTest::newRow("a few from the same harbour") << QDate(2012, 9, 3) << 3 << 0.0;
    QTest::newRow("one sighting elsewhere") << QDate(1987, 5, 1) << 1 << 900e3;
    QTest::newRow("over a New Year") << QDate(2005, 12, 31) << 10 << 9000e3;
    QTest::newRow("in the summer of 1970") << QDate(1970, 8, 1) << 10 << 0.0;
  }
  void anEarlierTrackOfTheSameNameKeepsItsFixes() {
    QFETCH(QDate, day);
    QFETCH(int, fixes);
    QFETCH(double, metresAway);
    Random random(6);
    Route both = Recorder(random).travel(fixes, 21'600, 3).route;
    for (RoutePoint &fix : both.points) {
      fix.seconds += 86'400 * double(QDate(2024, 5, 1).daysTo(day));
      fix.position = moved(fix.position, {metresAway, 0});
    }
    std::ranges::copy(Recorder(random).travel(24, 21'600, 3).route.points, std::back_inserter(both.points));
    QCOMPARE(std::ranges::count(straysOf(both), true), 0);
  }

  void aWrongClockOnTheTrackIsStillAStray_data() {
    QTest::addColumn<double>("wrongTime");
    QTest::addColumn<int>("fixes");
    QTest::newRow("1970") << 0.0 << 30;
    QTest::newRow("the start of GPS") << 315'964'800.0 << 30;
    QTest::newRow("2000") << 946'684'800.0 << 30;
    QTest::newRow("New Year 2015") << 1'420'070'400.0 << 30;
    QTest::newRow("1024 weeks ago") << kMay2024 - 1024 * 7 * 86'400.0 << 30;
    QTest::newRow("one at any time") << 1'234'567'890.0 << 1;
    QTest::newRow("two in the future") << 3'456'789'012.0 << 2;
  }
  void aWrongClockOnTheTrackIsStillAStray() {
    QFETCH(double, wrongTime);
    QFETCH(int, fixes);
    Random random(7);
    Route track = Recorder(random).travel(100, 300, 5).route;
    for (int i = 0; i < fixes; ++i)
      track.points[i].seconds = wrongTime + 300 * i;
    const std::vector<bool> isStray = straysOf(track);
    QCOMPARE(std::count(isStray.begin(), isStray.begin() + fixes, true), fixes);
    QCOMPARE(std::count(isStray.begin() + fixes, isStray.end(), true), 0);
  }

  void aDrawnLineKeepsItsLongLegsAndItsOrigin() {
    const auto straysAmong = [](const std::vector<LonLat> &vertices) {
      Route line;
      for (const LonLat vertex : vertices)
        line.points.push_back({.position = vertex});
      return std::ranges::count(straysOf(line, true), true);
    };
    QCOMPARE(straysAmong({{0, 0}, {0.01, 0}, {0.01, 0.0001}}), 0);
    QCOMPARE(straysAmong({{0, 0}, {10, 0}, {10, 10}}), 0);
    QCOMPARE(
        straysAmong({{8, 50}, {8.001, 50}, {8.002, 50}, {8.003, 50}, {8.004, 50}, {8.005, 50}, {30, 40}}), 0);
    QCOMPARE(straysAmong({{8, 50}, {8.001, 50}, {0, 0}, {8.002, 50}}), 1);
  }

  void longStopsAreCutAndTheirTimeIsAccountedFor() {
    for (const int fixesAtNight : {1, 3000}) {
      Random random(3);
      const Route day = Recorder(random)
                            .travel(100, 10, 6)
                            .travel(fixesAtNight, 30'000.0 / fixesAtNight, 0)
                            .travel(100, 10, 6)
                            .travel(2, 10, 0)
                            .travel(10, 10, 6)
                            .route;
      for (const std::optional<double> longest : {std::optional<double>(), std::optional(5.0)}) {
        const auto [route, stops] = withShortStops(day, 60, longest);
        QCOMPARE(stops.size(), 1U);
        VERIFY_NEAR(secondsOf(route) + stops[0].secondsCut, secondsOf(day), 1e-3);
        const double secondsInFilm = (stops[0].to - stops[0].from) * 60 / secondsOf(route);
        VERIFY_NEAR(secondsInFilm, longest.value_or(2), 1e-3);
        VERIFY_THAT(std::abs(stops[0].from - 990), <=, 20);
      }
      QCOMPARE(withShortStops(day, 60, 0).stops.size(), 0U);
      QCOMPARE(withShortStops(day, 0, std::nullopt).stops.size(), 0U);
      const HurriedRoute realTime = withShortStops(day, 0, 40);
      VERIFY_NEAR(realTime.stops.at(0).to - realTime.stops.at(0).from, 40, 1e-6);
    }
  }

  void slowTravelAndShortStopsKeepTheirTime() {
    Random random(4);
    const Route walkAndFly = Recorder(random)
                                 .travel(2000, 10, 1.2)
                                 .travel(1, 7000, 220)
                                 .travel(100, 10, 0)
                                 .travel(500, 10, 1.2)
                                 .route;
    QCOMPARE(withShortStops(walkAndFly, 60, std::nullopt).stops.size(), 0U);
    QCOMPARE(withShortStops(walkAndFly, 60, 0.5).stops.size(), 1U);
  }

  void vehiclesInOneTableAreToldApart() {
    Random random(5);
    const Route one = Recorder(random).travel(50, 30, 10).route;
    Route mixed{.isRecorded = true};
    std::vector<int> vehicles;
    std::vector<int> halves;
    for (const RoutePoint &fix : one.points) {
      // A second vehicle reports a second later, from 9 km to the east.
      mixed.points.push_back(fix);
      mixed.points.push_back({.position = moved(fix.position, {9000, 0}), .seconds = fix.seconds + 1});
      vehicles.insert(vehicles.end(), {0, 1});
      const int half = halves.size() < 50 ? 0 : 1;
      halves.insert(halves.end(), {half, half});
    }
    QVERIFY(isInterleaved(mixed.points));
    QVERIFY(areSeparateTrips(mixed, vehicles));
    QVERIFY(!areSeparateTrips(mixed, halves));
    vehicles.resize(one.points.size());
    QVERIFY(!areSeparateTrips(one, vehicles));
  }
};

QTEST_APPLESS_MAIN(RecordingsTest)
#include "recordings_test.moc"
