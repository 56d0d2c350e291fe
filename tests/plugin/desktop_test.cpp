#include "tests/support/installation.h"
#include "tests/support/releases.h"

#include <QTest>

using namespace tl::test;

/// The real QGIS window under Xvfb. Screenshots go to the build folder.
class DesktopTest : public QObject {
  Q_OBJECT

private slots:
  void theZipInstallsRunsPlaysSavesReopensAndUnloads() {
    Installation qgis("clean-profile");
    QVERIFY2(qgis.run(QFileInfo(TL_CMAKE).dir().filePath("cpack"),
                      {"--config", TL_BUILD "/CPackConfig.cmake", "-B", scratchPath("zip")}),
             qPrintable(qgis.output()));
    const QFileInfoList zips =
        QDir(scratchPath("zip")).entryInfoList({"*-qgis-" + Qgis::version().section('-', 0, 0) + "-*.zip"});
    QCOMPARE(zips.size(), 1);
    const QString project = qgis.makeExample();
    QVERIFY2(qgis.desktop("playing.whole_journey", {{"TL_ZIP", zips[0].filePath()}, {"TL_PROJECT", project}}),
             qPrintable(qgis.output().right(850)));
  }

  void withTheExample_data() {
    QTest::addColumn<QString>("scenario");
    for (const char *scenario : {"planning.dialogs",
                                 "planning.presets",
                                 "playing.places_and_returns",
                                 "planning.loop_of_work",
                                 "preview.canvas_is_film",
                                 "tilted.canvas_is_film",
                                 "symbols.come_with_labels",
                                 "symbols.move_with_tails",
                                 "playing.long_stop",
                                 "directing.fly_in",
                                 "directing.vertical_reel",
                                 "story.through_the_years",
                                 "basemap.route_on_tiles",
                                 "editing.five_notes",
                                 "improving.asks_before_it_replaces",
                                 "improving.builds_only_what_has_changed",
                                 "tilted_clicks.on_a_dot_and_its_label",
                                 "world.over_the_pacific",
                                 "world.twin_layers",
                                 "world.time_by_expression",
                                 "stops.marked_and_captioned",
                                 "years.borders_follow_the_plan",
                                 "composing.frame_and_seconds",
                                 "composing.first_screens",
                                 "composing.versions",
                                 "locator.in_twenty_actions"})
      QTest::newRow(scenario) << scenario;
  }
  void withTheExample() {
    QFETCH(QString, scenario);
    Installation qgis(scenario + "-profile");
    QVERIFY2(qgis.installFromBuild(), qPrintable(qgis.output()));
    QVERIFY2(qgis.desktop(scenario, {{"TL_PROJECT", qgis.makeExample()}}),
             qPrintable(qgis.output().right(850)));
  }

  void noSavedProjectIsLeftStuck_data() {
    QTest::addColumn<int>("version");
    for (const int version : kReleases)
      QTest::addRow("version %d", version) << version;
  }
  void noSavedProjectIsLeftStuck() {
    QFETCH(int, version);
    Installation qgis(QString("stored-profile-%1").arg(version));
    QVERIFY2(qgis.installFromBuild(), qPrintable(qgis.output()));
    QVERIFY2(qgis.desktop("stored.stored_projects", {{"TL_RELEASE", copyOfRelease(version).path()}}),
             qPrintable(qgis.output().right(850)));
  }

  void aCopyForAnEarlierSeriesShowsTheCure() {
    Installation qgis("outdated-profile");
    QVERIFY2(qgis.installFromBuild(), qPrintable(qgis.output()));
    const QString metadata =
        "outdated-profile/profiles/default/python/plugins/temporal_labeling/metadata.txt";
    writeFile(
        metadata,
        readFile(scratchPath(metadata)).replace('=' + Qgis::version().section('.', 0, 1).toUtf8(), "=3.20"));
    QVERIFY2(qgis.desktop("stored.outdated_copy", {}), qPrintable(qgis.output().right(850)));
  }

  void aProjectFromAnOlderQgisPlays() {
    const QString project = qEnvironmentVariable("TL_OLDER_EXAMPLE") + "/alder-quay.qgz";
    if (!QFile::exists(project))
      QSKIP("only scripts/test-debian13 has a project from an older QGIS");
    Installation qgis("upgraded-profile");
    QVERIFY2(qgis.installFromBuild(), qPrintable(qgis.output()));
    QVERIFY2(qgis.desktop("stored.saved_project", {{"TL_PROJECT", project}}),
             qPrintable(qgis.output().right(850)));
  }
};

TL_QGIS_TEST_MAIN(DesktopTest)
#include "desktop_test.moc"
