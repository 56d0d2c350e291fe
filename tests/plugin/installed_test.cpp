#include "tests/support/installation.h"

#include <qgsvectorfilewriter.h>

#include <QTest>

#include <QRegularExpression>

using namespace tl;
using namespace tl::test;

/// The installed plugin, through the real qgis_process.
class InstalledTest : public QObject {
  Q_OBJECT

  Installation mQgis{"profile-with-plugin"};
  QString mProject;

  bool runOnExample(const QString &algorithm, const QStringList &arguments) {
    return mQgis.process(QStringList{"run", algorithm, "--project_path=" + mProject, "--"} + arguments);
  }

private slots:
  void initTestCase() {
    QVERIFY2(mQgis.installFromBuild(), qPrintable(mQgis.output()));
    mProject = mQgis.makeExample();
    QVERIFY2(QFile::exists(mProject), qPrintable(mQgis.output()));
  }

  void aLabeledRouteIsValid() {
    const QStringList layers{"PRESENCES=" + scratchPath("p.gpkg"), "CONFLICTS=" + scratchPath("c.csv"),
                             "ACTIVITIES=" + scratchPath("a.gpkg")};
    QVERIFY2(runOnExample("temporallabeling:labelroute",
                          layers + QStringList{"LAYERS=places", "LAYERS=districts", "ROUTE=route",
                                               "SPEED_FIELD=maxspeed", "MODEL=1", "SOLVER=1"}),
             qPrintable(mQgis.output()));
    TL_VERIFY_CONTAINS(mQgis.output(), "OPTIMAL:\ttrue");
    QVERIFY(mQgis.process(QStringList{"run", "temporallabeling:validate", "--", "MODEL=1"} + layers));
    TL_VERIFY_CONTAINS(mQgis.output(), "VALID:\ttrue");
  }

  void badInputEndsWithAnError() {
    QVERIFY(!runOnExample("temporallabeling:labelroute", {"LAYERS=places", "ROUTE=roads"}));
    TL_VERIFY_CONTAINS(mQgis.output(), "is no single path");
  }

  void ctrlCSaysCancelled() {
    const QString stored = TL_SOURCE "/tests/releases/2/drive-";
    // The signal goes to the whole group, as from a terminal, once ffmpeg is at work.
    const QString script =
        R"(set -m; "$@" & until [[ -n $(find "$0" -name video.mp4) ]] || ! kill -0 $!; do sleep 0.05; done
                              kill -INT -- -$!; wait $!)";
    QDir().mkpath(scratchPath("stopped"));
    QVERIFY(!mQgis.run("bash", {"-c", script, scratchPath("stopped"), kQgisProcess, "run",
                                "temporallabeling:exportanimation", "--",
                                "ACTIVITIES=" + stored + "activities.shp", "CAMERA=" + stored + "camera.shp",
                                "FPS=1000", "VIDEO=" + scratchPath("stopped/film.mp4")}));
    TL_VERIFY_CONTAINS(mQgis.output(), "The run was cancelled");
    QVERIFY(QDir(scratchPath("stopped")).isEmpty(QDir::AllEntries | QDir::Hidden | QDir::NoDotAndDotDot));
  }

  void theSampleModelFilmsATrip() {
    QVERIFY2(runOnExample(mQgis.pluginsFolder() + "/temporal_labeling/models/film_a_trip.model3",
                          {"ROADS=roads", "LAYERS=places", "START=499500,4999500 [EPSG:32627]",
                           "END=500300,5000300 [EPSG:32627]", "DURATION=1.5",
                           "film:Video=" + scratchPath("trip.mp4")}),
             qPrintable(mQgis.output()));
    QVERIFY(readFile(scratchPath("trip.mp4")).size() > 10'000);
  }

  void everyAlgorithmEndsWellOnAProjectsLayers_data() {
    QTest::addColumn<QString>("suffix");
    for (const char *suffix : {"gpkg", "shp", "geojson", "sqlite"})
      QTest::newRow(suffix) << suffix;
  }
  void everyAlgorithmEndsWellOnAProjectsLayers() {
    QFETCH(QString, suffix);
    QVariantMap files{{"LAYERS", TL_SOURCE "/tests/releases/1/places.geojson"},
                      {"ROUTE", TL_SOURCE "/tests/releases/1/lane.geojson"}};
    QgsProject project;
    for (const QString &name : files.keys()) {
      QgsVectorLayer original(files[name].toString());
      files[name] = saveAs(&original, name + '.' + suffix, QgsVectorFileWriter::driverForExtension(suffix));
    }
    for (const QString name : {"ACTIVITIES", "CAMERA", "PRESENCES", "CONFLICTS"})
      files[name] = scratchPath(name + '.' + suffix);
    QCOMPARE(Call("labelroute", with(files, {{"DURATION", 4}, {"VIEW_WIDTH", 320}})).error(), "");
    for (const QString &name : files.keys())
      project.addMapLayer(new QgsVectorLayer(files[name].toString(), name));
    QVERIFY(project.write(scratchPath("formats.qgs")));

    QStringList calls{"exportanimation ACTIVITIES CAMERA", "labelroute LAYERS ROUTE"};
    // The format decides how layers are closed, and the algorithm only which are open.
    if (suffix == "gpkg")
      calls << "labeltimeline LAYERS"
            << "buildcamera ROUTE"
            << "buildinstance LAYERS CAMERA"
            << "solve PRESENCES CONFLICTS"
            << "validate PRESENCES CONFLICTS ACTIVITIES"
            << "compare PRESENCES CONFLICTS";
    for (const QString &call : std::as_const(calls)) {
      QStringList arguments{"run",
                            "temporallabeling:" + call.section(' ', 0, 0),
                            "--project_path=" + project.fileName(),
                            "--",
                            "TO=0.1",
                            "TIME_LIMIT=1",
                            "VIDEO=" + scratchPath("short.mp4")};
      for (const QString &input : call.split(' ').mid(1))
        arguments << input + '=' + input;
      QVERIFY2(mQgis.process(arguments), qPrintable(call + mQgis.output().right(600)));
    }
  }

  void pastALimitARunIsThinnedOrRefusedUnderAMemoryCap() {
    QByteArray points = "WKT,name\n";
    for (int i = 0; i < 20'000; ++i)
      points += "POINT(" + QByteArray::number(i % 7) + " 0),crowd\n";
    writeFile("crowd.prj", QgsCoordinateReferenceSystem("EPSG:3857").toWkt().toUtf8());
    const QStringList call{"--data=800000000",
                           kQgisProcess,
                           "run",
                           "temporallabeling:labeltimeline",
                           "--",
                           "LAYERS=" + writeFile("crowd.csv", points),
                           "LABEL=name",
                           "EXTENT=-500,500,-500,500 [EPSG:3857]"};
    QVERIFY(!mQgis.run("prlimit", call + QStringList{"THIN=false"}));
    TL_VERIFY_CONTAINS(mQgis.output(), "Labels overlap more than");
    QVERIFY2(mQgis.run("prlimit", call + QStringList{"PRESENCES=" + scratchPath("crowd-p.csv"),
                                                     "CONFLICTS=" + scratchPath("crowd-c.csv")}),
             qPrintable(mQgis.output()));
    QVERIFY2(mQgis.output().contains(QRegularExpression("THINNED:\\s+199\\d\\d")),
             qPrintable(mQgis.output()));
    // The stored layers remember it.
    QVERIFY(mQgis.process({"run", "temporallabeling:solve", "--", "SOLVER=1",
                           "PRESENCES=" + scratchPath("crowd-p.csv"),
                           "CONFLICTS=" + scratchPath("crowd-c.csv")}));
    TL_VERIFY_CONTAINS(mQgis.output(), "for the labels that were kept");
    QVERIFY2(mQgis.output().contains(QRegularExpression("OPTIMAL:\\s+false")), qPrintable(mQgis.output()));
  }

  void aCopyOfTheLibraryWorksLikeTheOneThatIsInstalled() {
    // The loader takes the Windows way by the name, and the system's own loader does not mind that.
    Installation qgis("as-on-windows");
    QVERIFY2(qgis.installFromBuild(), qPrintable(qgis.output()));
    const QDir plugin(qgis.pluginsFolder() + "/temporal_labeling");
    QVERIFY(
        QFile::rename(plugin.filePath("libtemporal_labeling.so"), plugin.filePath("temporal_labeling.dll")));
    const QDir copies(qgis.pluginsFolder() + "/../../temporal_labeling");
    QVERIFY(copies.mkpath("of-an-older-version"));
    QVERIFY2(qgis.process({"run", "temporallabeling:labelroute", "--project_path=" + mProject, "--",
                           "LAYERS=places", "LAYERS=districts", "ROUTE=route", "SPEED_FIELD=maxspeed",
                           "MODEL=1", "SOLVER=1"}),
             qPrintable(qgis.output()));
    QVERIFY(qgis.output().contains("OPTIMAL:\ttrue") && !qgis.output().contains("CBC worker"));
    const QStringList left = copies.entryList(QDir::Dirs | QDir::NoDotAndDotDot);
    QCOMPARE(left.size(), 1);
    QVERIFY(copies.exists(left[0] + "/temporal_labeling.dll"));
  }

  void inAnotherQgisThePluginGivesTheCure() {
    const QString folder = "profile-with-plugin/profiles/default/python/plugins/temporal_labeling/";
    const QString zip = "-qgis-" + Qgis::version().section('-', 0, 0) + "-linux-";
    writeFile(folder + "libtemporal_labeling.so", "for other libraries");
    QVERIFY(mQgis.process({"list"}));
    QVERIFY2(mQgis.output().contains("cannot be loaded") && mQgis.output().contains(zip),
             qPrintable(mQgis.output()));
    writeFile(folder + "metadata.txt",
              readFile(scratchPath(folder + "metadata.txt")).replace("builtForQgis=3", "builtForQgis=9"));
    QVERIFY(mQgis.process({"list"}));
    for (const QString &part : {QString("is built for QGIS 9."), QString("install” where you built"), zip})
      TL_VERIFY_CONTAINS(mQgis.output(), part);
  }
};

TL_QGIS_TEST_MAIN(InstalledTest)
#include "installed_test.moc"
