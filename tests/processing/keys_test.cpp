#include "processing/film/edits/edits_layer.h"
#include "processing/output/rows/label_rows.h"
#include "tests/support/film.h"
#include "tests/support/read_route.h"

using namespace tl;
using namespace tl::test;

namespace {

/// The rows are "name,x,kind", with x in hundredths of a degree. The file is always named places.csv.
QString placesIn(const QString &folder, const QStringList &rows) {
  QDir().mkpath(scratchPath(folder));
  QString table = "name,lon,lat,kind\n";
  for (const QString &row : rows)
    table += QString("%1,%2,50,%3\n")
                 .arg(row.section(',', 0, 0))
                 .arg(row.section(',', 1, 1).toDouble() / 100)
                 .arg(row.section(',', 2, 2));
  return writeFile(folder + "/places.csv", table.toUtf8());
}

struct Planned {
  explicit Planned(const QVariant &layers, const QVariantMap &more = {}) {
    Call call("labeltimeline", with({{"LAYERS", layers},
                                     {"LABEL", "name"},
                                     {"SOLVER", 2},
                                     {"DURATION", 10},
                                     {"EXTENT", "-0.02,0.1,49.98,50.02 [EPSG:4326]"},
                                     {"START_TIME", "2000-01-01T00:00:00"},
                                     {"END_TIME", "2000-01-02T00:00:00"}},
                                    more));
    said = call.error() + call.warnings();
    if (call.error().isEmpty())
      showings = readPlannedLabels(featuresOf(call.layer("ACTIVITIES")));
  }

  QStringList texts() const {
    QStringList all;
    for (const PlannedLabel &showing : showings)
      all << showing.firstLook().text;
    all.sort();
    return all;
  }
  QString keyOf(const QString &text) const {
    const auto found = std::ranges::find(
        showings, text, [](const PlannedLabel &showing) { return showing.firstLook().text; });
    return found == showings.end() ? QString() : found->firstLook().key;
  }

  QString said;
  PlannedLabels showings;
};

QVariantMap hiding(const QString &key) {
  return {{"EDITS", newFile("csv", "action,key\nhide," + key + '\n')}};
}

/// Returns the panel's table with the row of one click.
QVariantMap hidingByClick(const QString &key, const QString &text) {
  auto *table = qobject_cast<QgsVectorLayer *>(project().addMapLayer(editsLayer::create().release()));
  QgsFeature row(table->fields());
  row.setAttributes(cellsOf({.action = Edit::Action::Hide, .about = {.key = key}, .note = text}));
  editsLayer::setRows(*table, {row});
  return {{"EDITS", table->id()}};
}

const QStringList kThree{"Ash,0,inn", "Beech,3,mill", "Cedar,6,farm"};

} // namespace

/// A key names one thing, and an edit does what it says.
class KeysTest : public QObject {
  Q_OBJECT

private slots:
  void cleanup() { project().clear(); }

  void aKeyFollowsItsFeature_data() {
    QTest::addColumn<QStringList>("later");
    QTest::addColumn<QStringList>("shown");
    QTest::newRow("an earlier row is deleted")
        << QStringList{"Beech,3,mill", "Cedar,6,farm"} << QStringList{"Cedar"};
    QTest::newRow("the rows are reordered")
        << QStringList{"Beech,3,mill", "Cedar,6,farm", "Ash,0,inn"} << QStringList{"Ash", "Cedar"};
    QTest::newRow("it is renamed") << QStringList{"Ash,0,inn", "Birch,3,mill"} << QStringList{"Ash"};
    QTest::newRow("it is moved") << QStringList{"Beech,8,mill", "Ash,0,inn"} << QStringList{"Ash"};
  }
  void aKeyFollowsItsFeature() {
    QFETCH(QStringList, later);
    QFETCH(QStringList, shown);
    const QString key = Planned(placesIn("follows", kThree)).keyOf("Beech");
    const Planned again(placesIn("follows", later), hiding(key));
    QCOMPARE(again.said, "");
    QCOMPARE(again.texts(), shown);
  }

  void aKeyIsNeverGivenToANeighbour_data() {
    QTest::addColumn<QStringList>("first");
    QTest::addColumn<QStringList>("later");
    QTest::newRow("it is deleted") << kThree << QStringList{"Ash,0,inn", "Cedar,6,farm"};
    QTest::newRow("its twin stays") << QStringList{"Beech,3,mill", "Beech,6,mill"}
                                    << QStringList{"Beech,6,mill"};
    QTest::newRow("it swaps places") << kThree << QStringList{"Ash,3,inn", "Beech,0,mill"};
  }
  void aKeyIsNeverGivenToANeighbour() {
    QFETCH(QStringList, first);
    QFETCH(QStringList, later);
    const QString key = Planned(placesIn("neighbour", first)).keyOf("Beech");
    const Planned again(placesIn("neighbour", later), hiding(key));
    TL_VERIFY_CONTAINS(again.said, "Row 2");
    QCOMPARE(again.texts().size(), later.size());
  }

  void twoFilesOfOneNameKeepTheirKeysApart() {
    const QStringList layers{placesIn("2023", {"Ash,0,inn"}), placesIn("2024", {"Beech,3,mill"})};
    const Planned both(layers);
    QVERIFY(both.keyOf("Ash").startsWith("[2023]places:"));
    QCOMPARE(Planned(layers, hiding(both.keyOf("Ash"))).texts(), QStringList{"Beech"});
    QCOMPARE(Planned(layers[0], hiding(both.keyOf("Ash"))).texts(), QStringList());
    const Planned old(layers, hiding("places:1"));
    TL_VERIFY_CONTAINS(old.said, "no longer names one label for sure");
    QCOMPARE(old.texts(), (QStringList{"Ash", "Beech"}));
    QCOMPARE(Planned(layers, hidingByClick("places:1", "Beech")).texts(), QStringList{"Ash"});
  }

  void aClickThatPassesToAnotherTextSaysSo() {
    const QString key = Planned(placesIn("tenant", kThree)).keyOf("Beech");
    const Planned again(placesIn("tenant", {"Ash,0,inn", "Birch,3,shop"}), hidingByClick(key, "Beech"));
    TL_VERIFY_CONTAINS(again.said, "now holds for “Birch”");
  }

  void aKeyOutlastsANewNameOfItsFolder() {
    const QString other = placesIn("old", {"Beech,3,mill"});
    const QString key = Planned(QStringList{placesIn("job", {"Ash,0,inn"}), other}).keyOf("Ash");
    QCOMPARE(Planned(QStringList{placesIn("final", {"Ash,0,inn"}), other}, hiding(key)).texts(),
             QStringList{"Beech"});
  }

  void aKeyIsNotGivenToANeighbourThatAFilterHid() {
    const QString house = placesIn("house", {"Bakery,3,shop", "Dentist,3,office"});
    const QString key = Planned(house + "|subset=name <> 'Dentist'").keyOf("Bakery");
    QCOMPARE(Planned(house + "|subset=name <> 'Bakery'", hiding(key)).texts(), QStringList{"Dentist"});
  }

  void aKeyOfAnEarlierReleaseStillMatches() {
    QCOMPARE(Planned(placesIn("old", kThree), hiding("places:2")).texts(), (QStringList{"Ash", "Cedar"}));
    const QVariantMap click = hidingByClick("places:2", "Beech");
    QCOMPARE(Planned(placesIn("old", kThree), click).texts(), (QStringList{"Ash", "Cedar"}));
    QCOMPARE(Planned(placesIn("old", kThree.mid(1)), click).texts(), QStringList{"Cedar"});
    const Planned gone(placesIn("old", {"Ash,0,inn", "Cedar,6,farm"}), click);
    TL_VERIFY_CONTAINS(gone.said, "no longer names one label for sure");
    QCOMPARE(gone.texts(), (QStringList{"Ash", "Cedar"}));
  }

  void aSideForOneMomentShowsTheLabelThere() {
    const QVariantMap options{{"PLACES", 1}, {"PACE", 3}};
    const QString places = placesIn("moment", {"Ash,3,inn"});
    const Planned once(
        places, with(options, {{"EDITS", newFile("csv", "action,text,start_s,side\nplace,Ash,5,left\n")}}));
    QCOMPARE(once.said, "");
    QCOMPARE(once.showings.size(), 1U);
    QCOMPARE(once.showings[0].span, (Span{0, 10'000}));
    QVERIFY(once.showings[0].box().centre().x < -10);
    const QString twoSides =
        newFile("csv", "action,text,start_s,side\nplace,Ash,2,left\nplace,Ash,8,right\n");
    const Planned twice(places, with(options, {{"EDITS", twoSides}}));
    QCOMPARE(twice.said, "");
    QCOMPARE(twice.showings.size(), 2U);
    for (const PlannedLabel &showing : twice.showings)
      QVERIFY(showing.span.contains(showing.box().centre().x < 0 ? 2000 : 8000));
  }

  void anEditThatCanChangeNothingSaysSo() {
    const QString places = placesIn("nothing", {"Ash,3,inn"});
    const auto saidOf = [&](const QString &row, const QVariantMap &more) {
      return Planned(places, with(more, {{"EDITS", newFile("csv", "action,text,side,at_s\n" + row)}})).said;
    };
    TL_VERIFY_CONTAINS(saidOf("place,Ash,above,", {}), "changes nothing, as the label has no other place");
    TL_VERIFY_CONTAINS(saidOf("show,Ash,,", {{"PINNED", "true"}}), "changes nothing, as the label is pinned");
    TL_VERIFY_CONTAINS(saidOf("hide,Ash,,", {{"MIN_DURATION", 20}}),
                       "changes nothing, as the label is never in view for long");
    TL_VERIFY_CONTAINS(saidOf("place,Ash,left,30", {{"PLACES", 1}}), "cannot show it at 30");
  }
};

TL_QGIS_TEST_MAIN(KeysTest)
#include "keys_test.moc"
