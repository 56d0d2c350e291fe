#include "processing/output/writing/file_format.h"
#include "processing/qgis/gdal_files.h"
#include "tests/support/qgis_session.h"

#include <qgsprocessingregistry.h>
#include <qgsremappingproxyfeaturesink.h>
#include <qgsvectorlayertemporalproperties.h>

#include <QDirIterator>
#include <QTest>

using namespace tl;
using namespace tl::test;

namespace {

const QStringList kNames{"=2+3", "of:=2+3", "東京", "Café\nWren", "007", "'quoted"};
const QStringList kOutputs{"ACTIVITIES", "CAMERA", "PRESENCES", "CONFLICTS"};
const QVariantMap kView{{"VIEW_WIDTH", 200}, {"VIEW_HEIGHT", 120}, {"DURATION", 2}, {"SOLVER", 1}};

QgsVectorLayer *places(double spacing = 6) {
  std::vector<Row> rows;
  rows.reserve(kNames.size());
  for (int i = 0; i < kNames.size(); ++i)
    rows.push_back(
        {QString("Point(%1 %2)").arg(500'000 + spacing * i).arg(5'000'000 + spacing * i), {kNames[i]}});
  return addLayer("places", "Point?crs=EPSG:32627&field=name:string", rows);
}

QVariantMap stillView(const QVariant &layers) {
  return with(
      kView,
      {{"LAYERS", layers}, {"LABEL", "name"}, {"EXTENT", "499900,500100,4999950,5000070 [EPSG:32627]"}});
}

/// Every file under a folder, hidden ones too, with its bytes.
QMap<QString, QByteArray> filesIn(const QString &folder) {
  QMap<QString, QByteArray> files;
  for (QDirIterator entry(folder, QDir::AllEntries | QDir::Hidden | QDir::NoDotAndDotDot,
                          QDirIterator::Subdirectories);
       entry.hasNext();) {
    const QString path = entry.next();
    if (!path.endsWith("-shm") && !path.endsWith("-wal"))
      files[path] = readFile(path);
  }
  return files;
}

QImage firstFrameOf(const QVariantMap &layers) {
  const Call call("exportanimation",
                  with(layers, {{"TO", 0.01},
                                {"BACKGROUND", addLayer("none", "Point?crs=EPSG:32627", {})->id()},
                                {"FRAMES", scratchPath("frames")}}));
  if (!call.error().isEmpty())
    qWarning("%s", qUtf8Printable(call.error()));
  return call.error().isEmpty() ? QImage(scratchPath("frames/frame_000000.png")) : QImage();
}

int largestDifference(const QImage &a, const QImage &b) {
  int largest = a.isNull() || a.size() != b.size() ? 255 : 0;
  for (int i = 0; largest < 255 && i < a.width() * a.height(); ++i)
    largest = std::max(largest, std::abs(qGray(a.pixel(i % a.width(), i / a.width())) -
                                         qGray(b.pixel(i % a.width(), i / a.width()))));
  return largest;
}

} // namespace

class OutputsTest : public QObject {
  Q_OBJECT

  QString mFolder;

  QString path(const QString &name) const { return scratchPath(mFolder + '/' + name); }
  QString store(const QString &name, const QString &driver) const {
    return saveAs(places(), mFolder + '/' + name, driver);
  }
  QVariantMap outputsLike(const QString &pattern) const {
    QVariantMap files;
    for (const QString &name : kOutputs)
      files[name] = QString(pattern).replace("NAME", name.toLower()).replace("DIR", path(""));
    return files;
  }
  /// The error of a run that must change no file and solve nothing.
  QString refusalOf(const QVariantMap &parameters) const {
    const auto before = filesIn(path(""));
    bool worked = false;
    const Call call("labeltimeline", parameters,
                    [&](Call &run, const QString &) { worked |= run.progress() > 20; });
    return worked ? "the work began" : filesIn(path("")) != before ? "files changed" : call.error();
  }

private slots:
  void init() {
    static int count = 0;
    mFolder = QString("case%1").arg(++count);
    QDir().mkpath(path(""));
  }
  void cleanup() { QgsProject::instance()->clear(); }

  void noOutputTakesAFileThatAnInputUses() {
    const auto refusal = [&](const QString &input, const QString &output, const QString &name) {
      return refusalOf(with(stillView(input), {{output, name.contains('/') ? name : path(name)}}));
    };
    const QString package = store("my.town.gpkg", "GPKG");
    QFile::link(package, path("link.gpkg"));
    for (const QString &name :
         QStringList{"my.town.gpkg", "my.town", "link.gpkg", path("../" + mFolder + "/my.town.gpkg"),
                     "my.town.gpkg|layername=MY", "ogr:dbname='" + package + "' table=\"my\" (geom)"})
      TL_VERIFY_CONTAINS(refusal(package, "CAMERA", name), "would overwrite");
    TL_VERIFY_CONTAINS(refusal(store("pois.shp", "ESRI Shapefile"), "CONFLICTS", "pois.dbf"),
                       "would overwrite");

    store("behind.geojson", "GeoJSON");
    const QString vrt =
        writeFile(mFolder + "/view.vrt",
                  "<OGRVRTDataSource><OGRVRTLayer name='behind'><SrcDataSource relativeToVRT='1'>"
                  "behind.geojson</SrcDataSource></OGRVRTLayer></OGRVRTDataSource>");
    TL_VERIFY_CONTAINS(refusal(vrt, "ACTIVITIES", "behind.geojson"), "would overwrite");

    QCOMPARE(Call("labeltimeline", with(stillView(places()->id()),
                                        {{"PRESENCES", "spatialite://dbname='" + path("lite.sqlite") +
                                                           "' table=\"p\" (geometry)"}}))
                 .error(),
             "");
    auto *lite =
        new QgsVectorLayer("dbname='" + path("lite.sqlite") + "' table=\"p\" (geometry)", "p", "spatialite");
    QVERIFY(QgsProject::instance()->addMapLayer(lite) && lite->isValid());
    TL_VERIFY_CONTAINS(
        refusalOf(with(stillView(lite->id()), {{"LABEL", "text"}, {"CAMERA", path("lite.sqlite")}})),
        "would overwrite");

    const QString styled = store("styled.geojson", "GeoJSON");
    writeFile(mFolder + "/styled.qml", "<qgis/>");
    TL_VERIFY_CONTAINS(refusal(styled, "ACTIVITIES", "styled.fgb"), "would overwrite");
    TL_VERIFY_CONTAINS(refusal(package, "ACTIVITIES", "styled.fgb"), "its style would overwrite");
    TL_VERIFY_CONTAINS(
        refusalOf(with(stillView(package), {{"CAMERA", path("x.gpkg")}, {"ACTIVITIES", path("x")}})),
        "would overwrite");
  }

  void anotherTableOfAnInputsGeoPackageMayBeWritten() {
    const QString package = store("town.gpkg", "GPKG");
    for (int run = 0; run < 2; ++run)
      QCOMPARE(Call("labeltimeline",
                    with(stillView(package + "|layername=town"), outputsLike("DIRtown.gpkg|layername=NAME")))
                   .error(),
               "");
    QCOMPARE(QgsVectorLayer(package + "|layername=town").featureCount(), kNames.size());
    QCOMPARE(QgsVectorLayer(package + "|layername=presences").featureCount(), kNames.size());
  }

  void anOutputThatCannotBeWrittenIsFoundBeforeTheWork() {
    QDir().mkpath(path("folder.gpkg"));
    writeFile(mFolder + "/text.gpkg", "no database");
    for (const QString name :
         {"missing/a.gpkg", "folder.gpkg", "text.gpkg/a.gpkg", "text.gpkg|layername=a", "a.gpx", "a.dxf"})
      TL_VERIFY_CONTAINS(refusalOf(with(stillView(places()->id()), {{"ACTIVITIES", path(name)}})),
                         "ACTIVITIES cannot be written");
    TL_VERIFY_CONTAINS(refusalOf(with(stillView(places()->id()), {{"CONFLICTS", path("c.fgb")}})),
                       "would not read back whole");
  }

  void aFailedOrCancelledRunKeepsTheEarlierResults_data() {
    QTest::addColumn<QString>("pattern");
    for (const char *pattern : {"DIRNAME.gpkg", "DIRNAME.shp", "DIRall.gpkg|layername=NAME"})
      QTest::newRow(pattern) << pattern;
  }
  void aFailedOrCancelledRunKeepsTheEarlierResults() {
    QFETCH(QString, pattern);
    const QVariantMap files = outputsLike(pattern);
    const auto cancelWhileWriting = [](Call &call, const QString &step) {
      if (step.startsWith("Writing"))
        call.cancel();
    };
    TL_VERIFY_CONTAINS(
        Call("labeltimeline", with(stillView(places()->id()), files), cancelWhileWriting).error(),
        "cancelled");
    QVERIFY(filesIn(path("")).isEmpty());
    QCOMPARE(Call("labeltimeline", with(stillView(places()->id()), files)).error(), "");
    const auto earlier = filesIn(path(""));
    const QVariantMap other = with(stillView(places(20)->id()), files);
    TL_VERIFY_CONTAINS(Call("labeltimeline", other, cancelWhileWriting).error(), "cancelled");
    TL_VERIFY_CONTAINS(Call("labeltimeline", with(other, {{"PINNED", "true"}, {"MAX_ACTIVE", 1}})).error(),
                       "pin");
    QVERIFY(filesIn(path("")) == earlier);
  }

  void whenOneOutputCannotBeSwappedInTheOthersAreTakenBack() {
    const QVariantMap files = outputsLike("DIRNAME.geojson");
    for (const QString &name : kOutputs) {
      QCOMPARE(Call("labeltimeline", with(stillView(places()->id()), files)).error(), "");
      const QString blocked = files[name].toString();
      QFile::remove(blocked);
      auto earlier = filesIn(path(""));
      const Call call("labeltimeline", with(stillView(places(20)->id()), files),
                      [&](Call &, const QString &step) {
                        if (step.startsWith("Writing"))
                          QDir().mkdir(blocked);
                      });
      TL_VERIFY_CONTAINS(call.error(), "is a folder");
      QDir().rmdir(blocked);
      QVERIFY(filesIn(path("")) == earlier);
    }
  }

  void appendingKeepsTheEarlierRows() {
    for (const QString name : {"rows.gpkg", "rows.shp", "rows.geojson"}) {
      const QString file = store(name, FileFormat::of(name)->driver);
      QgsRemappingSinkDefinition mapping;
      mapping.addMappedField("name", QgsProperty::fromExpression("'label ' || label_id"));
      QgsProcessingOutputLayerDefinition output(file);
      output.setRemappingDefinition(mapping);
      const QVariantMap parameters =
          with(stillView(places()->id()), {{"PRESENCES", QVariant::fromValue(output)}});
      QVERIFY(!Call("labeltimeline", with(parameters, {{"WEIGHT", "1 +"}})).error().isEmpty());
      QCOMPARE(Call("labeltimeline", parameters).error(), "");
      const QgsVectorLayer layer(file);
      const QgsFeatureList rows = featuresOf(&layer);
      QCOMPARE(rows.size(), 2 * kNames.size());
      QCOMPARE(rows.front().attribute("name"), kNames.front());
      QCOMPARE(rows.back().attribute("name"), "label 6");
    }
  }

  void everyOfferedFormatReadsBackWholeOrIsRefusedAtOnce_data() {
    QTest::addColumn<QString>("pattern");
    const QStringList offered = QgsApplication::processingRegistry()
                                    ->providerById("temporallabeling")
                                    ->supportedOutputVectorLayerExtensions();
    QVERIFY(offered.size() > 10);
    for (const QString &suffix : offered)
      QTest::newRow(qPrintable(suffix)) << "DIRNAME." + suffix;
    for (const char *pattern : {"DIRx.gpkg|layername=NAME", "ogr:dbname='DIRx.gpkg' table=\"NAME\" (geom)",
                                "DIRx.sqlite|layername=NAME", "DIRNAME.SHP"})
      QTest::newRow(pattern) << pattern;
  }
  void everyOfferedFormatReadsBackWholeOrIsRefusedAtOnce() {
    QFETCH(QString, pattern);
    std::vector<Row> fixes;
    fixes.reserve(6);
    for (int i = 0; i < 6; ++i)
      fixes.push_back({QString("Point(%1 5000000)").arg(500'000 + (i % 2 * 2 - 1) * (40 - 20 * i)),
                       {kNames[i % 2], utcOf(qint64(60'000) * (i / 2))}});
    QgsVectorLayer *boats =
        addLayer("boats", "Point?crs=EPSG:32627&field=name:string&field=time:datetime", fixes);
    auto *temporal = qobject_cast<QgsVectorLayerTemporalProperties *>(boats->temporalProperties());
    temporal->setMode(Qgis::VectorTemporalMode::FeatureDateTimeInstantFromField);
    temporal->setStartField("time");
    temporal->setIsActive(true);

    // Crowded with an obstacle; with no conflicts; and moving.
    for (const QVariantMap &plan :
         {with(stillView(places()->id()), {{"KEEP_CLEAR", "0,0,200,30"}}), stillView(places(60)->id()),
          with(stillView(boats->id()), {{"TRACK_ID", "name"}})}) {
      Call inMemory("labeltimeline", plan);
      QVariantMap files = outputsLike(pattern);
      if (pattern.endsWith("fgb"))
        files["CONFLICTS"] = path("conflicts.csv");
      if (plan.contains("TRACK_ID") && (pattern.endsWith("mif") || pattern.endsWith("tab"))) {
        TL_VERIFY_CONTAINS(refusalOf(with(plan, files)), "would not read back whole");
        continue;
      }
      const Call stored("labeltimeline", with(plan, files));
      QCOMPARE(stored.error(), "");
      for (const QString &name : pattern.startsWith("ogr:") ? kOutputs : QStringList())
        files[name] = stored[name];
      const Call validated("validate", files);
      QCOMPARE(validated.error(), "");
      QCOMPARE(validated["VALID"], true);
      QCOMPARE(validated["TOTAL_WEIGHT"], inMemory["TOTAL_WEIGHT"]);
      Call solved("solve", with(files, {{"SOLVER", 1}, {"ACTIVITIES", "memory:"}}));
      QCOMPARE(solved["TOTAL_WEIGHT"], inMemory["TOTAL_WEIGHT"]);

      const QImage meant = firstFrameOf(
          {{"ACTIVITIES", inMemory.layer("ACTIVITIES")->id()}, {"CAMERA", inMemory.layer("CAMERA")->id()}});
      QVERIFY(largestDifference(meant, firstFrameOf(files)) < 64);
      QVERIFY(largestDifference(
                  meant, firstFrameOf(with(files, {{"ACTIVITIES", solved.layer("ACTIVITIES")->id()}}))) < 64);
    }
  }

  void textsAndColumnNamesAreNeverFormulas() {
    const QVariantMap tables{
        {"PRESENCES", writeFile("p.csv", "label_id,weight,start_s,end_s,=4+5,of:=6+7\n"
                                         "=2+3,1,0,5,of:=2+3,@SUM(1)\n+1+1,1,0,5,-1+1,x\n")},
        {"CONFLICTS", writeFile("c.csv", "label_a,label_b,start_s,end_s\n")}};
    for (const auto &[name, inside] : {std::pair("a.csv", ""), std::pair("a.ods", "/content.xml"),
                                       std::pair("a.xlsx", "/xl/worksheets/sheet1.xml")}) {
      QCOMPARE(Call("solve", with(tables, {{"ACTIVITIES", path(name)}})).error(), "");
      GByte *bytes = nullptr;
      QVERIFY(VSIIngestFile(nullptr,
                            qUtf8Printable(*inside ? "/vsizip/{" + path(name) + '}' + inside : path(name)),
                            &bytes, nullptr, -1));
      const QString content = QString::fromUtf8(reinterpret_cast<const char *>(bytes));
      VSIFree(bytes);
      QVERIFY2(!content.contains(QRegularExpression(*inside ? "table:formula|<f>" : "(^|[,\n])\"?[=+@-]")),
               qPrintable(content));
      Call again("solve", with(tables, {{"PRESENCES", path(name)}}));
      const QgsFeature row = featuresOf(again.layer("ACTIVITIES")).at(0);
      QCOMPARE(row.attribute("label_id"), "=2+3");
      QCOMPARE(row.attribute("=4+5"), "of:=2+3");
      QCOMPARE(row.attribute("of:=6+7"), "@SUM(1)");
    }
  }

  void aCustomCrsKeepsItsDatumShiftInEveryFormat() {
    const QgsCoordinateReferenceSystem custom(
        "PROJ:+proj=tmerc +lon_0=-21.5 +k=0.9998 +x_0=400000 +ellps=intl +towgs84=-87,-98,-121 +units=m");
    // Its WKT keeps a shift that its PROJ string loses.
    const QVariantMap plan =
        with(stillView(places(30)->id()),
             {{"CRS", QgsCoordinateReferenceSystem::fromWkt(custom.toWkt(compat::kFullWkt))}});
    Call inMemory("labeltimeline", plan);
    const QImage meant = firstFrameOf(
        {{"ACTIVITIES", inMemory.layer("ACTIVITIES")->id()}, {"CAMERA", inMemory.layer("CAMERA")->id()}});
    const QgsCoordinateTransform toPlaces(inMemory.camera().crs, QgsCoordinateReferenceSystem("EPSG:32627"),
                                          QgsCoordinateTransformContext());
    const Point centre = inMemory.camera().camera.at(0).centre;
    QVERIFY(toPlaces.transform(centre.x, centre.y).distance(500'000, 5'000'010) < 1);
    for (const QString suffix : {"gpkg", "shp", "geojson", "csv", "tab"}) {
      const QVariantMap files = outputsLike("DIR" + suffix + "-NAME." + suffix);
      QCOMPARE(Call("labeltimeline", with(plan, files)).error(), "");
      QVERIFY2(largestDifference(meant, firstFrameOf(files)) < 64, qPrintable(suffix));
      Call rebuilt("buildinstance",
                   {{"LAYERS", plan["LAYERS"]}, {"LABEL", "name"}, {"CAMERA", files["CAMERA"]}});
      QVERIFY(featuresOf(rebuilt.layer("PRESENCES"))
                  .at(0)
                  .geometry()
                  .distance(featuresOf(inMemory.layer("ACTIVITIES")).at(0).geometry()) < 0.01);
    }
  }
};

TL_QGIS_TEST_MAIN(OutputsTest)
#include "outputs_test.moc"
