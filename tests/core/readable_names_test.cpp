#include "tests/support/number_checks.h"
#include "tests/support/sampling.h"

using namespace tl;
using namespace tl::test;

namespace {

const Box kRight{.left = 5, .bottom = -10, .width = 100, .height = 20};
const Box kLeft{.left = -105, .bottom = -10, .width = 100, .height = 20};
const InstanceOptions kWholeNames{.edge = {.longestCut = 1000}};
const SpanSet kWholeFilm{{0, 10'000}};

/// Returns the spans in which a box is in view but not inside `safe`, by looking at each millisecond.
SpanSet cutsBySampling(const Footprint &label, const Camera &camera, const Box &safe) {
  SpanSet cuts;
  for (Time time = camera.period().start; time < camera.period().end; ++time) {
    const Box box = label.places[0].box.moved(camera.at(double(time) + 0.5).toScreen(label.anchor.at(time)));
    if (camera.frame().overlaps(box) && !safe.contains(box))
      append(cuts, {time, time + 1});
  }
  return cuts;
}

Footprint reading(int text, Point anchor) {
  Footprint label = fixedLabel(anchor, kRight);
  label.textId = text;
  return label;
}

} // namespace

/// The rules of the scene that make a film easier to read.
class ReadableNamesTest : public QObject {
  Q_OBJECT

private slots:
  void aPlaceThatStandsCutIsNotPresent() {
    const Instance instance = instanceUnder(
        stillCamera(400, 200), {labelWithPlaces(Track(Point{150, 0}), {kRight, kLeft})}, kWholeNames);
    QCOMPARE(whenPresent(instance, {.place = 0}), SpanSet());
    QCOMPARE(whenPresent(instance, {.place = 1}), kWholeFilm);
  }

  void aLabelSlidesThroughTheEdgeOnlyIfThatIsQuick() {
    const std::vector labels{labelWithPlaces(Track(Point{0, 0}), {kRight})};
    const auto presenceAt = [&](double pixelsPerSecond) {
      const Point far{5 * pixelsPerSecond, 0};
      const Camera camera = cameraBetween({.centre = far * -1}, {.centre = far}, 10'000, 400, 200);
      return lengthOf(whenPresent(instanceUnder(camera, labels, kWholeNames), {}));
    };
    // The label meets the view for 500 pixels of the way, and is whole with its anchor for 295.
    QVERIFY(std::abs(presenceAt(125) - 4000) <= 2);
    QVERIFY(std::abs(presenceAt(75) - 3933) <= 2);
  }

  void noNameIsCutInTheFirstPicture() {
    const Camera camera = cameraBetween({}, {.centre = {1000, 0}}, 5000, 400, 200);
    const Instance instance =
        instanceUnder(camera, {labelWithPlaces(Track(Point{115, 0}), {kRight})}, kWholeNames);
    QVERIFY(std::abs(whenPresent(instance, {}).front().start - 100) <= 1);
  }

  void aPresenceThatMustFadeIsWorthLess() {
    const auto weightAt = [&](double pixelsPerSecond) {
      const Point far{5 * pixelsPerSecond, 0};
      const Camera camera = cameraBetween({.centre = far * -1}, {.centre = far}, 10'000, 400, 200);
      const std::vector labels{labelWithPlaces(Track(Point{0, 0}), {kRight})};
      return instanceUnder(camera, labels, {.edge = {.longestCut = 1000, .fadeCost = 500}})
          .presences()[0]
          .weight;
    };
    QCOMPARE(weightAt(125), 1);
    QVERIFY(std::abs(weightAt(75) - (1 - 1 / 3.933)) < 0.001);
    QCOMPARE(weightAt(0), 1);
  }

  void aCutThatSpansTwoFootprintsCountsAsOne() {
    Footprint early = labelWithPlaces(Track(Point{150, 0}), {kRight});
    Footprint late = early;
    early.lifetime = {{0, 900}};
    late.lifetime = {{900, 1800}};
    Scene scene;
    scene.addLabel({.footprints = {early, late}});
    QCOMPARE(instanceOf(KeyframeTree(stillCamera(400, 200)), scene, kWholeNames).size(), 0);
  }

  void aPinTakesAWholePlaceAndElseStaysCut() {
    std::vector pins{labelWithPlaces(Track(Point{120, 50}), {kRight, kLeft}),
                     labelWithPlaces(Track(Point{120, -50}), {kRight})};
    for (Footprint &pin : pins)
      pin.pinned = true;
    const Instance instance = instanceUnder(stillCamera(400, 200), pins, kWholeNames);
    QCOMPARE(whenPresent(instance, {.label = 0, .place = 0}), SpanSet());
    QCOMPARE(whenPresent(instance, {.label = 0, .place = 1}), kWholeFilm);
    QCOMPARE(whenPresent(instance, {.label = 1}), kWholeFilm);
  }

  void aFixedPlaceIsClosedOnlyByASafeArea() {
    const std::vector labels{fixedLabel(Point{150, 0}, kRight), fixedLabel(Point{85, 50}, kRight)};
    QCOMPARE(instanceUnder(stillCamera(400, 200), labels, kWholeNames).size(), 2);
    QCOMPARE(
        instanceUnder(stillCamera(400, 200), labels, {.edge = {.longestCut = 1000, .safeArea = 0.02}}).size(),
        1);
    QCOMPARE(
        instanceUnder(stillCamera(400, 200), labels, {.edge = {.longestCut = 1000, .safeArea = 0.05}}).size(),
        0);
  }

  void longCutsAreClosedAndBriefOnesStayOpen() {
    constexpr Time kLongestCut = 40;
    int closed = 0;
    int open = 0;
    forEachSeed(200, [&](int seed) {
      Random random(seed);
      const Camera camera = randomCamera(random);
      Footprint label = randomPlainLabel(random);
      label.idlesAtEdge = true;
      const double safeArea = seed % 2 * 0.08;
      const Instance instance =
          instanceUnder(camera, {label}, {.edge = {.longestCut = kLongestCut, .safeArea = safeArea}});
      const SpanSet present = whenPresent(instance, {});
      const Instance withoutRule = instanceUnder(camera, {label});
      SpanSet earning;
      for (const Presence &presence : withoutRule.presences())
        earning = united(earning, complement(presence.idle, presence.span));
      const SpanSet cuts =
          cutsBySampling(label, camera, Box::around({}, Point{160, 120} * (1 - 2 * safeArea)));
      // Sampling and rounding may each be off by a millisecond at both ends.
      SpanSet mayBeClosed;
      for (const Span cut : cuts)
        append(mayBeClosed, cut.grown(2));
      QCOMPARE(without(without(earning, present), mayBeClosed), SpanSet());
      for (const Span cut : cuts) {
        const Time shown = lengthOf(intersection(present, {cut}));
        QVERIFY(shown <= kLongestCut + 2);
        closed += int(shown <= 2 && cut.length() > kLongestCut);
        open += int(shown == cut.length());
      }
    });
    QVERIFY(closed > 50);
    QVERIFY(open > 50);
  }

  void aNameThatTurnsIsJudgedByItsOwnShape() {
    Footprint street = fixedLabel(Point{170, 0}, Box().grown(51));
    street.isSite = true;
    street.ribbon = {{.centre = {}, .size = {100, 16}, .along = {0, 1}}};
    QCOMPARE(whenPresent(instanceUnder(stillCamera(400, 200), {street}, kWholeNames), {}), kWholeFilm);
    street.ribbon[0].along = {1, 0};
    QCOMPARE(whenPresent(instanceUnder(stillCamera(400, 200), {street}, kWholeNames), {}), SpanSet());
  }

  void aTextIsRepeatedOnlyWhileFewNamesAreInView() {
    std::vector labels{reading(0, {-150, 50}), reading(0, {50, 50}), reading(1, {-150, -50}),
                       reading(2, {50, -50})};
    labels[3].lifetime = {{2000, 5000}};
    const auto conflictWith = [&](std::optional<int> mostNames) {
      const Instance instance =
          instanceUnder(stillCamera(400, 200), labels, {.mostNamesForRepeats = mostNames});
      return whenInConflict(instance, {.label = 0}, {.label = 1});
    };
    QCOMPARE(conflictWith({}), SpanSet());
    QCOMPARE(conflictWith(3), SpanSet());
    QCOMPARE(conflictWith(2), labels[3].lifetime);
    const InstanceOptions bothAskedFor{
        .kept = {{.label = 0, .span = {0, 4000}}, {.label = 1, .span = {3000, 9000}}},
        .mostNamesForRepeats = 2};
    QCOMPARE(whenInConflict(instanceUnder(stillCamera(400, 200), labels, bothAskedFor), {.label = 0},
                            {.label = 1}),
             SpanSet({{2000, 3000}, {4000, 5000}}));
    labels[0].pinned = labels[1].pinned = true;
    QCOMPARE(conflictWith(2), SpanSet());
  }

  void aPlaceNextToAnotherSymbolIsWorthLess() {
    InstanceOptions options;
    // This symbol is not covered by the right place, but is nearer to it than the label's own.
    options.surroundings.symbols = {{.anchor = Track(Point{60, 14}), .box = Box().grown(3)}};
    const auto weightOfRightPlace = [&] {
      return instanceUnder(stillCamera(400, 200), {labelWithPlaces(Track(Point{0, 0}), {kRight, kLeft})},
                           options)
          .presences()[0]
          .weight;
    };
    QCOMPARE(weightOfRightPlace(), 1);
    options.surroundings.avoidsDoubt = true;
    QCOMPARE(weightOfRightPlace(), 0.7);
    options.surroundings.symbols[0].anchor = Track(Point{60, 30});
    QCOMPARE(weightOfRightPlace(), 1);
  }

  void theMarkerCanBeKeptFreeOfThePlacesThatItPasses() {
    InstanceOptions options;
    options.surroundings.marker = {.anchor = Track({{0, {0, -100}}, {10'000, {0, 100}}}),
                                   .box = Box().grown(12)};
    const auto obstructed = [&] {
      const Instance instance =
          instanceUnder(stillCamera(400, 300), {fixedLabel(Point{0, 0}, kRight)}, options);
      return lengthOf(whenObstructed(instance, {}, 0));
    };
    QCOMPARE(obstructed(), 0);
    options.surroundings.markerMayTouchPassedLabels = false;
    QVERIFY(std::abs(obstructed() - 2200) <= 2);
  }
};

QTEST_APPLESS_MAIN(ReadableNamesTest)
#include "readable_names_test.moc"
