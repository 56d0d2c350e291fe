#include "processing/output/writing/work_folder.h"
#include "tests/support/film.h"

#include <QProcess>
#include <QScopeGuard>

#include <csignal>
#include <sys/resource.h>

using namespace tl;
using namespace tl::test;

namespace {

QString probed(const QString &video, const QString &entries) {
  QProcess ffprobe;
  ffprobe.start("ffprobe", {"-v", "error", "-count_frames", "-show_entries", "stream=" + entries, "-of",
                            "csv=p=0", video});
  ffprobe.waitForFinished();
  return ffprobe.readAllStandardOutput().trimmed();
}

/// While it lasts, no file of this process or its children grows beyond a size.
auto diskFullAt(qint64 bytes) {
  rlimit before{};
  getrlimit(RLIMIT_FSIZE, &before);
  const rlimit limit{rlim_t(bytes), before.rlim_max};
  std::ignore = std::signal(SIGXFSZ, SIG_IGN);
  setrlimit(RLIMIT_FSIZE, &limit);
  return qScopeGuard([before] { setrlimit(RLIMIT_FSIZE, &before); });
}

QVariantMap stillPlan(const QString &layer, const QVariantMap &more) {
  return with({{"LAYERS", layer},
               {"LABEL", "name"},
               {"DURATION", 2},
               {"SOLVER", 3},
               {"EXTENT", "-640,640,-360,360 [EPSG:3857]"},
               {"START_TIME", "2000-01-01T00:00:00"},
               {"END_TIME", "2001-01-01T00:00:00"}},
              more);
}

QString oneName(const QString &text) {
  return addLayer("one", "Point?crs=EPSG:3857&field=name:string", {{"Point(0 0)", {text}}})->id();
}

void cutShort(const QString &file) {
  QFile::resize(file, QFileInfo(file).size() * 2 / 3);
}

/// As a run leaves it that was killed. No process has such a number.
QString deadWorkFolderIn(const QString &folder) {
  QString work = newWorkFolderIn(folder);
  QDir().mkpath(work + "/new");
  const std::unique_ptr<QLockFile> lock = lockWorkFolder(work);
  const QByteArray own = readFile(work + "/lock");
  lock->unlock();
  writeFile(QDir(scratchPath("")).relativeFilePath(work) + "/lock", "99999999" + own.mid(own.indexOf('\n')));
  return work;
}

} // namespace

/// Full disks, killed runs, cut files and edited layers: none may pass for a whole result.
class DamageTest : public QObject {
  Q_OBJECT

private slots:
  void init() { project().setCrs(QgsCoordinateReferenceSystem("EPSG:3857")); }
  void cleanup() { project().clear(); }

  void aFullDiskKeepsTheEarlierFilm_data() {
    QTest::addColumn<QString>("name");
    for (const char *name : {"full.mp4", "full.webm", "full.gif", "film/frame_000000.png"})
      QTest::newRow(name) << name;
  }
  void aFullDiskKeepsTheEarlierFilm() {
    QFETCH(QString, name);
    const auto oneCore = exportOnOneCore();
    ShortFilm film(crowd(100));
    const QVariantMap outputs = name.endsWith("png")
                                    ? QVariantMap{{"TO", 0.1}}
                                    : QVariantMap{{"VIDEO", scratchPath(name)}, {"FRAMES", QVariant()}};
    film.frames(outputs);
    QCOMPARE(film.warnings, "");
    const QByteArray earlier = readFile(scratchPath(name));
    for (const int missing : {20, int(earlier.size()) / 10}) {
      {
        const auto full = diskFullAt(earlier.size() - missing);
        film.frames(outputs);
      }
      TL_VERIFY_CONTAINS(film.warnings, "free disk space");
      QVERIFY(readFile(scratchPath(name)) == earlier);
    }
  }

  void aVideoHasTheSizeRateAndColoursOfItsFrames() {
    Call plan("labeltimeline", stillPlan(oneName("Elm"), {{"VIEW_WIDTH", 200}, {"VIEW_HEIGHT", 75}}));
    for (const QString name : {"odd.webm", "odd.mp4"}) {
      // 75 × 1.3 is 97.5, and a little less as a float.
      const Call call("exportanimation", {{"ACTIVITIES", plan.layer("ACTIVITIES")->id()},
                                          {"CAMERA", plan.layer("CAMERA")->id()},
                                          {"RESOLUTION", 1.3},
                                          {"FPS", 29.97},
                                          {"VIDEO", scratchPath(name)}});
      QCOMPARE(call.error(), "");
      QCOMPARE(probed(scratchPath(name), "r_frame_rate,nb_read_frames"), "30000/1001,60");
      QCOMPARE(probed(scratchPath(name), "color_space,color_transfer,color_primaries"),
               "bt709,iec61966-2-1,bt709");
    }
  }

  void whatAKilledRunLeftIsClearedButNotALivingRunsFiles() {
    const QString folder = scratchPath("leftovers");
    const QString dead = deadWorkFolderIn(folder);
    const QString living = newWorkFolderIn(folder);
    const QString starting = newWorkFolderIn(folder);
    QVERIFY(QDir().mkpath(living) && QDir().mkpath(starting));
    const std::unique_ptr<QLockFile> lock = lockWorkFolder(living);
    QCOMPARE(Call("labeltimeline", stillPlan(oneName("Elm"), {{"ACTIVITIES", folder + "/a.gpkg"}})).error(),
             "");
    QVERIFY(!QFile::exists(dead) && QFile::exists(living) && QFile::exists(starting));
  }

  void outputsOfARunThatWasKilledBetweenThemAreRefusedUntilWrittenAgain() {
    const QString folder = scratchPath("mixed");
    QDir().mkpath(folder);
    const QVariantMap files{{"ACTIVITIES", folder + "/a.gpkg"}, {"CAMERA", folder + "/all.gpkg|layername=c"}};
    const QVariantMap film = with(files, {{"TO", 0.01}, {"FRAMES", scratchPath("mixed-frames")}});
    QCOMPARE(Call("labeltimeline", stillPlan(oneName("Elm"), files)).error(), "");
    const QString dead = deadWorkFolderIn(folder);
    QVERIFY(noteUnsettled(dead, {"CAMERA", folder + "/all.gpkg", "c"}));
    QCOMPARE(
        Call("labeltimeline", stillPlan(oneName("Elm"), {{"CAMERA", folder + "/all.gpkg|layername=other"}}))
            .error(),
        "");
    TL_VERIFY_CONTAINS(Call("exportanimation", film).error(), "all.gpkg” is from a run that was killed");
    QCOMPARE(Call("labeltimeline", stillPlan(oneName("Elm"), files)).error(), "");
    QCOMPARE(Call("exportanimation", film).error(), "");
    QVERIFY(!QFile::exists(dead));
  }

  void aCutSourceFailsTheRunAndIsNamed_data() {
    QTest::addColumn<QString>("parameter");
    QTest::addColumn<QString>("suffix");
    for (const char *parameter : {"LAYERS", "OBSTACLES", "ROUTE"}) {
      for (const char *suffix : {"dbf", "shp"})
        QTest::addRow("%s-%s", parameter, suffix) << parameter << suffix;
    }
  }
  void aCutSourceFailsTheRunAndIsNamed() {
    QFETCH(QString, parameter);
    QFETCH(QString, suffix);
    const QString stem = QTest::currentDataTag();
    const QString file = saveAs(crowd(60), stem + ".shp", "ESRI Shapefile");
    cutShort(scratchPath(stem + '.' + suffix));
    const QString earlier = writeFile("earlier.geojson", "earlier");
    const Call call(
        "labelroute",
        with({{"LAYERS", oneName("Elm")},
              {"LABEL", "name"},
              {"ACTIVITIES", earlier},
              {"ROUTE", addLayer("lane", "LineString?crs=EPSG:3857", {{"LineString(0 0, 0 99)"}})->id()}},
             {{parameter, file}}));
    TL_VERIFY_CONTAINS(call.error(), "“" + stem + "” cannot be read to its end");
    QCOMPARE(readFile(earlier), "earlier");
  }

  void aCutStoredTableIsNamed() {
    const QString places = crowd(60)->id();
    for (const QString cut : {"PRESENCES", "ACTIVITIES", "CAMERA"}) {
      QVariantMap files;
      for (const QString name : {"PRESENCES", "CONFLICTS", "ACTIVITIES", "CAMERA"})
        files[name] = scratchPath(cut + name + ".shp");
      QCOMPARE(Call("labeltimeline", stillPlan(places, files)).error(), "");
      cutShort(scratchPath(cut + cut + ".dbf"));
      const Call call(cut == "PRESENCES" ? "validate" : "exportanimation",
                      with(files, {{"FRAMES", scratchPath("cut")}}));
      TL_VERIFY_CONTAINS(call.error(), cut + cut + "” cannot be read to its end");
    }
  }

  void aFeatureWithASenselessGeometryIsOnlySkipped() {
    const Call call("labeltimeline",
                    stillPlan(writeFile("senseless.geojson", R"({"type": "FeatureCollection", "features": [
      {"type": "Feature", "properties": {"name": "Elm"}, "geometry": {"type": "Point", "coordinates": [0, 0]}},
      {"type": "Feature", "properties": {"name": "Ash"}, "geometry": {"type": "Point", "coordinates": null}}]})"),
                              {}));
    QCOMPARE(call.error(), "");
    TL_VERIFY_CONTAINS(call.warnings(), "1 with no geometry");
  }

  void aMissingColumnIsNamed() {
    const QVariantMap plan = stillPlan({}, {{"LAYERS", QStringList{oneName("Elm"), crowd(5)->id()}},
                                            {"PRESENCES", "memory:"},
                                            {"CONFLICTS", "memory:"}});
    for (const QString column : {"rule", "offset_x", "box_left"}) {
      Call call("labeltimeline", plan);
      QVariantMap layers{{"FRAMES", scratchPath("missing")}};
      for (const QString name : {"ACTIVITIES", "CAMERA", "PRESENCES", "CONFLICTS"}) {
        QgsVectorLayer *layer = call.layer(name);
        if (const int index = layer->fields().lookupField(column); index >= 0)
          layer->dataProvider()->deleteAttributes({index});
        layer->updateFields();
        layers[name] = layer->id();
      }
      const QString error = Call("exportanimation", layers).error();
      QVERIFY2(error.contains("lacks the column") && error.contains(column), qPrintable(error));
      if (column == "rule")
        TL_VERIFY_CONTAINS(Call("solve", with(layers, {{"ACTIVITIES", "memory:"}})).error(),
                           "lacks the column “rule”");
    }
  }

  void anEditedCameraGetsTheWarningAboutOverlaps() {
    const QString place = oneName("Elm");
    for (const QString column : {"", "pixel_size", "rotation", "time_s", "the point"}) {
      Call plan("labeltimeline", stillPlan(place, {}));
      QgsVectorLayer *camera = plan.layer("CAMERA");
      const QgsFeature last = featuresOf(camera).back();
      if (column == "the point")
        camera->dataProvider()->changeGeometryValues({{last.id(), QgsGeometry::fromWkt("Point(2 0)")}});
      else if (!column.isEmpty())
        camera->dataProvider()->changeAttributeValues(
            {{last.id(), {{last.fieldNameIndex(column), last.attribute(column).toDouble() + 0.1}}}});
      QVariantMap film{{"ACTIVITIES", plan.layer("ACTIVITIES")->id()},
                       {"CAMERA", camera->id()},
                       {"TO", 0.01},
                       {"FRAMES", scratchPath("edited")}};
      QCOMPARE(Call("exportanimation", film).warnings().contains("was edited after"), !column.isEmpty());

      Call built("buildinstance", {{"LAYERS", place}, {"CAMERA", camera->id()}});
      Call solved("solve", {{"PRESENCES", built.layer("PRESENCES")->id()},
                            {"CONFLICTS", built.layer("CONFLICTS")->id()}});
      film["ACTIVITIES"] = solved.layer("ACTIVITIES")->id();
      QCOMPARE(Call("exportanimation", film).warnings(), "");
    }
  }

  void aCrsCellThatCannotBeReadIsNamed() {
    const QString camera = writeFile("crs.csv", "time_s,x,y,rotation,pixel_size,width_px,height_px,crs\n"
                                                "0,0,0,0,1,99,99,EPSG 38 57\n1,0,0,0,1,99,99,EPSG 38 57\n");
    const QVariantMap parameters{{"LAYERS", oneName("Elm")}, {"CAMERA", camera}};
    TL_VERIFY_CONTAINS(Call("buildinstance", parameters).error(),
                       "Row 2 of “crs.csv” has the crs “EPSG 38 57”");
    TL_VERIFY_CONTAINS(Call("buildinstance", with(parameters, {{"CRS", "EPSG:3857"}})).warnings(),
                       "so EPSG:3857 is used");
  }

  void aLongTextIsCutBetweenLettersWithAWarning() {
    const QString letter = QString("e") + QChar(0x301);
    for (const QString suffix : {"shp", "tab"}) {
      Call call("labeltimeline",
                stillPlan(oneName(letter.repeated(100)), {{"ACTIVITIES", scratchPath("long." + suffix)}}));
      TL_VERIFY_CONTAINS(call.warnings() + call.error(), "cuts 1 texts at 254 bytes");
      if (suffix == "shp")
        QCOMPARE(featuresOf(call.layer("ACTIVITIES")).value(0).attribute("text"), letter.repeated(84));
    }
  }

  void aTextInBracketsStaysATextInGeoJson() {
    for (int count = 0; const QString text : {"[1,2]", R"({"a": "b"})", "[]"}) {
      for (const QString suffix : {"geojson", "geojsonl"}) {
        Call call("labeltimeline",
                  stillPlan(oneName(text),
                            {{"ACTIVITIES", scratchPath(QString("brackets%1.").arg(++count) + suffix)}}));
        QCOMPARE(featuresOf(call.layer("ACTIVITIES")).value(0).attribute("text"), QVariant(text));
      }
    }
  }
};

TL_QGIS_TEST_MAIN(DamageTest)
#include "damage_test.moc"
