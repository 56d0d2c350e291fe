#include "core/run/random.h"
#include "tests/support/qgis_session.h"

#include <qgsapplication.h>
#include <qgsmarkersymbol.h>
#include <qgsmarkersymbollayer.h>
#include <qgssinglesymbolrenderer.h>

#include <QScopeGuard>
#include <QTest>

using namespace tl;
using namespace tl::test;

namespace {

/// Some of the points have no name, and some no weight. They lie in a square of this side around the origin.
QgsVectorLayer *scatteredPoints(int count, double side) {
  Random random(3);
  std::vector<Row> rows;
  rows.reserve(count);
  for (int index = 0; index < count; ++index) {
    const QString name =
        index % 50 == 0 ? QString() : QString("Shop %1").arg(index) + QString(index % 7, 'f');
    rows.push_back(
        {QString("Point(%1 %2)").arg(random.between(-side, side) / 2).arg(random.between(-side, side) / 2),
         {name, index % 9}});
  }
  QgsVectorLayer *layer = addLayer("shops", "Point?crs=EPSG:3857&field=name:string&field=rank:int", rows);
  QgsPalLayerSettings settings = labelSettings("name", 11);
  settings.placement = compat::LabelPlacement::AroundPoint;
  settings.setDataDefinedProperties({});
  setLabeling(layer, settings);
  return layer;
}

QVariantMap driveThrough(const QgsVectorLayer *layer) {
  return {
      {"LAYERS", layer->id()},
      {"ROUTE", addLayer("route", "LineString?crs=EPSG:3857", {{"LineString(0 -300, 0 0, 200 300)"}})->id()},
      {"CRS", "EPSG:3857"},
      {"SCALE", 3780},
      {"DURATION", 15},
      {"START_TIME", "2030-01-01T00:00:00Z"},
      {"VIEW_WIDTH", 640},
      {"VIEW_HEIGHT", 400},
      {"TIME_LIMIT", 60}};
}

QList<QgsAttributes> cellsOf(const QgsVectorLayer *layer) {
  QList<QgsAttributes> cells;
  QgsFeatureIterator rows = layer->getFeatures();
  for (QgsFeature row; rows.nextFeature(row);)
    cells << row.attributes();
  return cells;
}

/// A marker that counts how often it is copied, which each renderer of an export does.
class CountedMarker : public QgsSimpleMarkerSymbolLayer {
public:
  static inline std::atomic<int> copies = 0;
  QgsSimpleMarkerSymbolLayer *clone() const override {
    ++copies;
    return std::make_unique<CountedMarker>().release();
  }
};

} // namespace

/// What keeps the wait for a film short.
class WaitingTest : public QObject {
  Q_OBJECT

private slots:
  void cleanup() { QgsProject::instance()->clear(); }

  void aPresetSearchesFirstUnlessATargetGapIsGiven() {
    const QVariantMap drive = driveThrough(scatteredPoints(120, 1000));
    const QString remark = "only a first bound";
    const Call first("labelroute", with(drive, {{"PRESET", 0}}));
    QVERIFY2(first.log().contains(remark), qPrintable(first.log()));
    QVERIFY(first["UPPER_BOUND"].toDouble() >= first["TOTAL_WEIGHT"].toDouble());
    const QVariantMap withoutPreset{{"PLACES", 1}, {"PACE", 3}, {"TIME_LIMIT", 2}};
    const QVariantMap withTargetGap{{"PRESET", 0}, {"TARGET_GAP", 0.2}};
    for (const QVariantMap &options : {withoutPreset, withTargetGap}) {
      const Call proving("labelroute", with(drive, options));
      QVERIFY(proving.log().contains("best possible") || proving.log().contains("proven optimal"));
      QVERIFY(!proving.log().contains(remark));
    }
  }

  void aLayerThatIsMeasuredAheadHasTheSameLabels_data() {
    QTest::addColumn<QString>("text");
    QTest::newRow("a field") << "name";
    QTest::newRow("an expression") << "upper(name) || if(rank > 6, '\\n★', '')";
    // QGIS looks the layer up on the main thread, which is the one that runs this test.
    QTest::newRow("another layer") << "name || aggregate('route', 'count', 1)";
  }
  void aLayerThatIsMeasuredAheadHasTheSameLabels() {
    QFETCH(QString, text);
    const QVariantMap drive =
        with(driveThrough(scatteredPoints(2600, 3000)),
             {{"LABEL", text}, {"WEIGHT", "rank"}, {"PLACES", 1}, {"SOLVER", 3}, {"PRESENCES", "memory:"}});
    Call onAllCores("labelroute", drive);
    const auto restore = qScopeGuard([] { QgsApplication::setMaxThreads(-1); });
    QgsApplication::setMaxThreads(1);
    Call onOneCore("labelroute", drive);
    QVERIFY(onOneCore.layer("PRESENCES")->featureCount() > 500);
    QVERIFY(cellsOf(onAllCores.layer("PRESENCES")) == cellsOf(onOneCore.layer("PRESENCES")));
    const auto skippedIn = [](const Call &call) { return call.warnings().split('\n').filter("Skipped"); };
    QCOMPARE(skippedIn(onOneCore).size(), 1);
    QCOMPARE(skippedIn(onAllCores), skippedIn(onOneCore));
  }

  void aBadWeightAmongPointsThatAreMeasuredAheadIsNamed() {
    const Call call("labelroute", with(driveThrough(scatteredPoints(2600, 1500)),
                                       {{"WEIGHT", "if($id = 1300, 'heavy', 1)"}, {"SOLVER", 3}}));
    QVERIFY2(call.error().contains("1300"), qPrintable(call.error()));
    QVERIFY2(call.error().contains("“heavy”"), qPrintable(call.error()));
  }

  void anExportOfOneFrameMakesOneRenderer() {
    QgsVectorLayer *shops = scatteredPoints(20, 600);
    Call plan("labelroute", with(driveThrough(shops), {{"SOLVER", 3}}));
    shops->setRenderer(new QgsSingleSymbolRenderer(new QgsMarkerSymbol({new CountedMarker})));
    const auto copiesToExport = [&](const QString &folder) {
      CountedMarker::copies = 0;
      const Call film("exportanimation", {{"ACTIVITIES", QVariant::fromValue(plan.layer("ACTIVITIES"))},
                                          {"CAMERA", QVariant::fromValue(plan.layer("CAMERA"))},
                                          {"BACKGROUND", shops->id()},
                                          {"TO", 0.01},
                                          {"FRAMES", scratchPath(folder)}});
      return film["FRAME_COUNT"].toDouble() == 1 ? CountedMarker::copies.load() : -1;
    };
    const int onAllCores = copiesToExport("all-cores");
    const auto restore = qScopeGuard([] { QgsApplication::setMaxThreads(-1); });
    QgsApplication::setMaxThreads(1);
    QVERIFY(onAllCores > 0);
    QCOMPARE(onAllCores, copiesToExport("one-core"));
  }
};

TL_QGIS_TEST_MAIN(WaitingTest)
#include "waiting_test.moc"
