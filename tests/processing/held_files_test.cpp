#include "processing/output/writing/destination.h"
#include "tests/support/film.h"

#include <sys/stat.h>

using namespace tl;
using namespace tl::test;

namespace {

ino_t identityOf(const QString &file) {
  struct stat status {};
  return stat(qUtf8Printable(file), &status) == 0 ? status.st_ino : 0;
}

/// Whether this process has the file open, as Windows would ask.
bool isOpenHere(const QString &file) {
  return std::ranges::any_of(QDir("/proc/self/fd").entryInfoList(QDir::Files | QDir::System),
                             [&](const QFileInfo &link) { return link.symLinkTarget() == file; });
}

} // namespace

/// Planning again into files that QGIS shows, where those can be neither renamed nor deleted.
class HeldFilesTest : public QObject {
  Q_OBJECT

  static QVariantMap planOf(int labels, const QString &file) {
    return {{"LAYERS", crowd(labels)->id()},
            {"EXTENT", "-900,900,-600,600 [EPSG:3857]"},
            {"SOLVER", 3},
            {"ACTIVITIES", file}};
  }

private slots:
  void init() { heldOpenCheck() = isOpenHere; }
  void cleanup() { project().clear(); }

  void anOpenLayerGetsTheNewPlan_data() {
    QTest::addColumn<QString>("suffix");
    for (const char *suffix : {"gpkg", "sqlite", "shp", "geojson", "fgb"})
      QTest::newRow(suffix) << suffix;
  }
  void anOpenLayerGetsTheNewPlan() {
    QFETCH(QString, suffix);
    const QString file = scratchPath("labels." + suffix);
    QCOMPARE(Call("labeltimeline", planOf(9, file)).error(), "");
    auto *shown = new QgsVectorLayer(file, "Labels");
    project().addMapLayer(shown);
    QVERIFY(featuresOf(shown).size() > 6);
    // Some formats are read whole and closed.
    QFile reader(file);
    QVERIFY(suffix != "geojson" || reader.open(QIODevice::ReadOnly));
    QVERIFY(isOpenHere(file));
    const ino_t before = identityOf(file);
    for (const int labels : {3, 6}) {
      QCOMPARE(Call("labeltimeline", planOf(labels, file)).error(), "");
      QCOMPARE(identityOf(file), before);
      const QString fresh = scratchPath(QStringLiteral("fresh%1.gpkg").arg(labels));
      QCOMPARE(Call("labeltimeline", planOf(labels, fresh)).error(), "");
      const qint64 rows = QgsVectorLayer(fresh).featureCount();
      QVERIFY(rows > 0 && rows <= labels);
      QCOMPARE(featuresOf(shown).size(), rows);
      QCOMPARE(QgsVectorLayer(file).featureCount(), rows);
    }
  }

  void anOverwrittenFileComesBackIfAnotherCannotBeReplaced() {
    const QString labels = scratchPath("kept.geojson");
    const QString presences = scratchPath("other.gpkg");
    QCOMPARE(
        Call("labeltimeline", with(planOf(9, labels), {{"CAMERA", scratchPath("camera.geojson")}})).error(),
        "");
    QFile::copy(saveAs(fields(), "fields.gpkg", "GPKG"), presences);
    const QByteArray older = readFile(labels) + readFile(scratchPath("camera.geojson"));
    heldOpenCheck() = [](const QString &file) {
      return !file.contains("/.") && (file.endsWith("json") || file.endsWith("gpkg"));
    };
    for (const auto &[first, second] : {std::pair("PRESENCES", "CAMERA"), std::pair("CAMERA", "PRESENCES")}) {
      const Call call("labeltimeline", with(planOf(3, labels), {{first, presences},
                                                                {second, scratchPath("camera.geojson")},
                                                                {"CONFLICTS", "memory:"}}));
      TL_VERIFY_CONTAINS(call.error(), "“other.gpkg” cannot be replaced");
      QCOMPARE(readFile(labels) + readFile(scratchPath("camera.geojson")), older);
    }
  }
};

TL_QGIS_TEST_MAIN(HeldFilesTest)
#include "held_files_test.moc"
