#include "core/api.h"

#include <QTest>

using namespace tl;

static_assert(std::is_same_v<Schedule, std::vector<Span>>);
static_assert(int(Model::AM1) == 0 && int(Model::AM2) == 1 && int(Model::AM3) == 2);
static_assert(int(Solver::Automatic) == 0 && int(Solver::Exact) == 1 && int(Solver::Annealing) == 2 &&
              int(Solver::Greedy) == 3 && int(Solver::PLS) == 4 && int(Solver::IntGraph) == 5);
static_assert(int(Violation::Kind::Overlap) == 2 && int(Violation::Kind::HiddenTooBriefly) == 11);
static_assert(int(Cause::Kind::Witness) == 2 && int(Cause::Kind::Obstacle) == 3);

/// Programs as the first release's users wrote them, with every aggregate filled by position. They use
/// nothing but `core/api.h`. Only add to them.
class ReleasedInterfaceTest : public QObject {
  Q_OBJECT

private slots:
  void anInstanceIsSolvedValidatedAndExplained() {
    const Instance instance(
        {{0, {0, 8000}, 3, false}, {1, {2000, 9000}, 4, false}, {2, {2000, 8000}, 1, false}},
        {{0, 1, {5000, 6000}}, {0, 2, {3000, 6000}}}, {{2, 7, {7500, 8000}}});
    const Rules rules{Model::AM3, 0, 1000, 0};
    const Solution solution = solve(instance, SolveOptions{rules, Solver::Exact, 10, 1, 0.01, TL_WORKER});
    const Schedule &schedule = solution.schedule;
    QCOMPARE(schedule, (Schedule{{0, 5000}, {2000, 9000}, {2000, 3000}}));
    QVERIFY(solution.optimal && !solution.timedOut && !solution.workerFailed && solution.gap() < 1e-9);
    QCOMPARE(totalWeight(instance, schedule), 44.0);
    QCOMPARE(solution.totalWeight, 44.0);
    QVERIFY(validate(instance, schedule, rules).empty());
    QCOMPARE(summarize(instance, schedule, instance.extent()).labelsShown, 3);
    const std::vector<Causes> causes = findCauses(instance, schedule);
    QVERIFY(causes[0].end.kind == Cause::Kind::Witness && causes[0].end.index == 1);
    QCOMPARE(instance.conflicts()[0].b, 1);
    QCOMPARE(instance.obstructionsOf(2)[0].obstacle, 7);

    const Validation checked =
        validate(instance, std::vector<Activity>{{0, {0, 8000}}, {1, {2000, 9000}}}, rules);
    QCOMPARE(checked.schedule[0], (Span{0, 8000}));
    QVERIFY(checked.violations.size() == 1 && checked.violations[0].kind == Violation::Kind::Overlap);
    QCOMPARE(checked.violations[0].span, (Span{5000, 6000}));
  }

  void aDeadlineGivesAnotherOnItsClock() {
    const Control control;
    const Deadline late(control, 1e9);
    QVERIFY(late.at(0).passed());
    QVERIFY(!late.passed());
    QCOMPARE(late.at(5).limit(), 5.0);
    QVERIFY(late.elapsed() < late.limit());
  }

  void aCameraAndLabelsGiveAnInstance() {
    const Route route{{{{0, 0}, 10, 0}, {{0.001, 0}, 10, 0}}, false};
    const Projection project = [](LonLat place) { return Point{place.lon, place.lat} * 111'000; };
    const RouteCamera built = buildCamera(route, project, CameraOptions{100, 60, 10, 0, 1, true, 45});
    QCOMPARE(built.camera.period(), (Span{0, 10'000}));

    const Camera camera({{0, {{0, 0}, 0, 1}}, {10'000, {{100, 0}, 0, 1}}}, 100, 60);
    const Label label{Track(Point{70, 0}), {-10, 0, 20, 10}, 2, false, {Span::always()}, 0, HUGE_VAL, 5};
    const Obstacle post{Obstacle::Shape::Point, {{{70, 5}}}, {Span{4000, 5000}}, 6};
    const Instance instance = buildInstance(camera, {label, label}, EventOptions{0, {{post}, 0, {}}});
    QVERIFY(instance.size() == 2 && instance.conflicts().size() == 1 && instance.presences()[0].weight == 2);
    QVERIFY(std::abs(instance.presences()[0].span.start - 1000) <= 1);
    QCOMPARE(instance.obstructionsOf(0)[0].span, (Span{4000, 5000}));
  }

  void aListOfLabelsWithSitesBecomesAScene() {
    const Box box{-30, -6, 60, 12};
    const Label town{Track(Point{0, 150}),      {}, 3, true, {Span{0, 4000}}, 0.5, 2, 9,
                     {box, box.moved({0, 20})}, 1};
    const auto siteAt = [&](Point anchor, Site::Kinship kinship) {
      const Site site{kinship, {0, 151}, {{{}, {60, 12}, {1, 0}}}, Site::Slant{0, 0, 0}, {}, 1.5, {4}};
      Label label{Track(anchor), Box().grown(reachOf(site.ribbon))};
      label.site = std::make_shared<Site>(site);
      return label;
    };
    const std::vector<Label> labels{town, siteAt({-75, 0}, Site::Kinship::None),
                                    siteAt({-75, 40}, Site::Kinship::SameLabel),
                                    siteAt({75, 40}, Site::Kinship::Namesake)};
    const Scene scene = sceneOf(labels);
    const Footprint &ofTown = scene.footprints()[0];
    QCOMPARE(ofTown.weight, 3.0);
    QVERIFY(ofTown.pinned);
    QCOMPARE(ofTown.lifetime, town.lifetime);
    QCOMPARE(ofTown.minPixelSize, 0.5);
    QCOMPARE(ofTown.maxPixelSize, 2.0);
    QCOMPARE(ofTown.features, std::vector<std::int64_t>{9});
    QVERIFY(ofTown.idlesAtEdge);
    QVERIFY(!ofTown.places.at(0).isMinor);
    QVERIFY(ofTown.places.at(1).isMinor);
    const Footprint &ofStreet = scene.footprints()[2];
    QVERIFY(ofStreet.isSite);
    QVERIFY(ofStreet.turns());
    QVERIFY(ofStreet.slant.has_value());
    QCOMPARE(ofStreet.fenceSlack, 1.5);
    QCOMPARE(ofStreet.features, std::vector<std::int64_t>{4});
    // A label has the index of its first item, so the number of a further site stays unused.
    QCOMPARE(scene.labelOf(2), 1);
    QCOMPARE(scene.footprintsOf(2).size(), 0);
    QCOMPARE(scene.footprintsOfName(3).first, 1);
    QCOMPARE(scene.footprintsAt(1, 1).at(0).first, &ofStreet);

    // The namesakes are too near at one site, and the marker, which is obstacle 0 here, lies on the last
    // label.
    const Camera camera({{0, {{0, 0}, 0, 1}}, {10'000, {{0, 0}, 0, 1}}}, 400, 400);
    const Label marker{Track(Point{75, 40}), Box().grown(5)};
    const Instance instance =
        buildInstance(camera, labels, {0, {{}, 0, {}, {}, {}, marker}, true, 100, {{3, {0, 1}}}});
    QCOMPARE(instance.conflicts().size(), 1U);
    QCOMPARE(instance.overlapsOf(0).size(), 1U);
    QCOMPARE(instance.overlapsOf(0)[0].a, 1);
    QCOMPARE(instance.obstructionsOf(instance.presencesOf(3)[0]).size(), 1U);
  }

  void aLabelKeepsItsPlaceAsOneFootprintTakesOverFromAnother() {
    const Camera zoom({{0, {{0, 0}, 0, 4}}, {3000, {{0, 0}, 0, 1}}}, 400, 400);
    const Footprint small{Track(), {{{0, 0, 10, 10}}}, 1, false, {Span::always()}, 2, HUGE_VAL};
    const Footprint large{Track(), {{{0, 0, 90, 10}}}, 4, false, {Span::always()}, 0, 2};
    Scene scene;
    scene.addLabel({{large, small}});
    scene.addLabel({{{Track(Point{80, 0}), {{{0, 0, 10, 10}}}}}});
    const Instance instance = buildInstance(KeyframeTree(zoom), scene);
    QCOMPARE(instance.size(), 2);
    QCOMPARE(instance.presences()[0].span, zoom.period());
    QVERIFY(std::abs(instance.presences()[0].weight - 2) < 0.01);
    QVERIFY(instance.conflicts().size() == 1 && std::abs(instance.conflicts()[0].span.start - 2000) <= 1);
  }
};

QTEST_APPLESS_MAIN(ReleasedInterfaceTest)
#include "released_interface_test.moc"
