#include "processing/algorithms/parameters/parameters.h"
#include "tests/support/releases.h"

#include <qgsprocessingregistry.h>

#include <QJsonDocument>
#include <QTest>

using namespace tl;
using namespace tl::test;

namespace {

QVariantMap jsonIn(const QString &path) {
  return QJsonDocument::fromJson(readFile(path)).toVariant().toMap();
}

/// The share of either picture's dark pixels that have none within 2 pixels in the other.
double strayShare(const QImage &first, const QImage &second) {
  const auto isDark = [](const QImage &image, int x, int y, int limit) {
    return image.valid(x, y) && qGray(image.pixel(x, y)) < limit;
  };
  int dark = 0;
  int stray = 0;
  for (const auto &[a, b] : {std::pair(first, second), std::pair(second, first)}) {
    for (int pixel = 0; pixel < a.width() * a.height(); ++pixel) {
      const int x = pixel % a.width();
      const int y = pixel / a.width();
      bool matched = false;
      for (int near = 0; near < 25 && isDark(a, x, y, 140); ++near)
        matched = matched || isDark(b, x + near % 5 - 2, y + near / 5 - 2, 210);
      dark += isDark(a, x, y, 140) ? 1 : 0;
      stray += isDark(a, x, y, 140) && !matched ? 1 : 0;
    }
  }
  return dark > 0 ? double(stray) / dark : 1;
}

} // namespace

class ReleasesTest : public QObject {
  Q_OBJECT

  QDir mStored;

private slots:
  void initTestCase_data() {
    QTest::addColumn<int>("version");
    for (const int version : kReleases)
      QTest::addRow("version %d", version) << version;
  }
  void init() {
    QFETCH_GLOBAL(int, version);
    mStored = copyOfRelease(version);
  }

  void everyParameterAndOutputKeepsItsMeaning() {
    const QVariantMap released = jsonIn(mStored.filePath("interface.json"));
    QFETCH_GLOBAL(int, version);
    QCOMPARE(released.size(), version < 3 ? 8 : 10);
    for (const QString &id : released.keys()) {
      const QgsProcessingAlgorithm *algorithm = QgsApplication::processingRegistry()->algorithmById(id);
      QVERIFY2(algorithm, qPrintable(id));
      QStringList known;
      for (const QVariant &entry : released[id].toMap()["parameters"].toList()) {
        const QVariantMap was = entry.toMap();
        known << was["name"].toString();
        const QByteArray where = (id + ' ' + known.back()).toUtf8();
        const QgsProcessingParameterDefinition *is = algorithm->parameterDefinition(known.back());
        QVERIFY2(is && is->type() == was["type"], where);
        QVERIFY2(fallbackOf(*is).toString() == was["default"].toString(), where);
        const QVariantMap now = is->toVariantMap();
        QVERIFY2(!was["optional"].toBool() || is->checkValueIsAcceptable(QVariant()), where);
        const QStringList options = was["options"].toStringList();
        QCOMPARE(now["options"].toStringList().mid(0, options.size()), options);
        if (const QVariantList range = was["range"].toList(); !range.isEmpty())
          QVERIFY2(now["min"].toDouble() <= range[0].toDouble() &&
                       now["max"].toDouble() >= range[1].toDouble(),
                   where);
      }
      for (const QgsProcessingParameterDefinition *added : algorithm->parameterDefinitions())
        QVERIFY2(known.contains(added->name()) || added->flags().testFlag(compat::kOptional),
                 qPrintable(added->name()));
      const QVariantMap outputs = released[id].toMap()["outputs"].toMap();
      for (const QString &name : outputs.keys()) {
        QVERIFY2(algorithm->outputDefinition(name), qPrintable(name));
        QCOMPARE(algorithm->outputDefinition(name)->type(), outputs[name].toString());
      }
    }
  }

  void storedLayersValidateSolveAndDrawAsTheyDid_data() {
    QTest::addColumn<QString>("plan");
    QTest::addColumn<QString>("suffix");
    for (const char *plan : {"drive", "regatta"}) {
      for (const char *suffix : {"gpkg", "shp"})
        QTest::addRow("%s.%s", plan, suffix) << plan << suffix;
    }
    QTest::newRow("walk.gpkg") << "walk"
                               << "gpkg";
  }
  void storedLayersValidateSolveAndDrawAsTheyDid() {
    QFETCH(QString, plan);
    QFETCH(QString, suffix);
    QFETCH_GLOBAL(int, version);
    const bool hasPlaces = plan == "walk";
    if (hasPlaces && version == 1)
      QSKIP("the first release had no places");
    QVariantMap files{{"RETURN_AFTER", hasPlaces ? 2 : 0}};
    for (const QString name : {"ACTIVITIES", "CAMERA", "PRESENCES", "CONFLICTS"})
      files[name] = mStored.filePath(plan + '-' + name.toLower() + '.' +
                                     (name == "CONFLICTS" && suffix == "shp" ? "dbf" : suffix));
    const double total = jsonIn(mStored.filePath("totals.json"))[plan].toDouble();
    const Call validated("validate", files);
    QCOMPARE(validated["VALID"], true);
    QCOMPARE(validated["TOTAL_WEIGHT"].toDouble(), total);
    const QVariantMap again =
        with(files, {{"SOLVER", hasPlaces ? 2 : 1}, {"ACTIVITIES", scratchPath("again.gpkg")}});
    const double solved = Call("solve", again)["TOTAL_WEIGHT"].toDouble();
    // Only an optimum has to come out the same.
    QVERIFY2(hasPlaces ? solved > 0.99 * total : qFuzzyCompare(solved, total),
             qPrintable(QString::number(solved)));

    const QVariantMap frame{{"FROM", 1},
                            {"TO", 1.01},
                            {"FADE", 0},
                            {"BACKGROUND", addLayer("none", "Point?crs=EPSG:32627", {})->id()},
                            {"FRAMES", scratchPath("frames")}};
    for (const QVariantMap &layers : hasPlaces ? QList{files} : QList{files, again}) {
      QCOMPARE(Call("exportanimation", with(layers, frame)).error(), "");
      const double stray = strayShare(QImage(scratchPath("frames/frame_000000.png")),
                                      QImage(mStored.filePath(plan + "-at-1s.png")));
      QVERIFY2(stray < 0.005, qPrintable(QString::number(stray)));
    }
  }

  void aReleasedCallWritesEveryFieldThatItWrote() {
    // The project has the style, on which some fields depend.
    QVERIFY(QgsProject::instance()->read(mStored.filePath("following.qgz")));
    QVariantMap parameters{
        {"LAYERS", "places"}, {"ROUTE", mStored.filePath("lane.geojson")}, {"DURATION", 6}};
    const QStringList outputs{"ACTIVITIES", "CAMERA", "PRESENCES", "CONFLICTS"};
    for (const QString &name : outputs)
      parameters[name] = scratchPath(name + ".gpkg");
    Call call("labelroute", parameters);
    for (const QString &name : outputs) {
      const QgsVectorLayer released(mStored.filePath("drive-" + name.toLower() + ".gpkg"));
      const QgsFields fields = call.layer(name)->fields();
      QVERIFY(released.fields().count() > 4);
      for (const QgsField &field : released.fields())
        QVERIFY2(fields.indexOf(field.name()) >= 0 && fields.field(field.name()).type() == field.type(),
                 qPrintable(field.name()));
    }
  }
};

TL_QGIS_TEST_MAIN(ReleasesTest)
#include "releases_test.moc"
