#include "tests/support/qgis_session.h"

#include <QTest>
#include <QTextCodec>

#include <future>

using namespace tl;
using namespace tl::test;

namespace {

// The example to the paper's Lemma 1, with half its weights: the optimum is 22.
const QString kPresences = "label_id,weight,start_s,end_s\nÅ,1.5,0,8\nB,2,2,9\nC,0.5,2,8\n";
const QString kConflicts = "label_a,label_b,start_s,end_s\nÅ,B,5,6\nÅ,C,3,6\n";

QVariantMap tables(const QByteArray &presences, const QByteArray &conflicts = kConflicts.toUtf8()) {
  static int count = 0;
  return {{"PRESENCES", writeFile(QString("p%1.csv").arg(++count), presences)},
          {"CONFLICTS", writeFile(QString("c%1.csv").arg(count), conflicts)}};
}

QByteArray changed(QString text, const QString &from, const QString &to) {
  return text.replace(from, to).toUtf8();
}

QByteArray encoded(const char *codec) {
  return QTextCodec::codecForName(codec)->fromUnicode(kPresences);
}

} // namespace

class TablesTest : public QObject {
  Q_OBJECT

private slots:
  void cleanup() { QgsProject::instance()->clear(); }

  void aCsvFileAsSpreadsheetsSaveItGivesTheCleanResult() {
    const QByteArray clean = kPresences.toUtf8();
    for (const QByteArray &variant : QByteArrayList{
             clean, "\xEF\xBB\xBF" + clean, encoded("UTF-16"), encoded("UTF-16BE"), encoded("Windows-1252"),
             changed(kPresences, ",", ";").replace('.', ','), changed(kPresences, ",", "\t"),
             changed(kPresences, "\n", "\r\n,,,\r\n\r\n"),
             changed(kPresences, "label_id,weight,start_s", "Label ID, WEIGHT ,Start_S"),
             "My labels\n\n" + clean, changed(kPresences, "1.5", "\"1,5\"").replace("0.5", "\"0,5\""),
             changed(kPresences, ",", " , ")}) {
      const QVariantMap files = tables(variant);
      const Call call("solve", files);
      QVERIFY2(call["TOTAL_WEIGHT"] == 22.0, qPrintable(call.error() + variant));
    }
  }

  void aSpreadsheetWithATitleGivesTheCleanResult() {
    std::vector<Row> rows{{"", {"My labels"}}};
    for (const QString &line : kPresences.trimmed().split('\n'))
      rows.push_back({"", QVariant(line.split(',')).toList()});
    QgsVectorLayer *sheet =
        addLayer("sheet", "None?field=a:string&field=b:string&field=c:string&field=d:string", rows);
    const QString path = saveAs(sheet, "titled.xlsx", "XLSX");
    QCOMPARE(Call("solve", with(tables({}), {{"PRESENCES", path}}))["TOTAL_WEIGHT"], 22.0);
  }

  void badRowsAreNamed() {
    const auto errorOf = [](const QVariantMap &files) { return Call("solve", files).error(); };
    QVERIFY(errorOf(tables(changed(kPresences, "B,2,2,9", "B,NaN,2,9")))
                .contains(QRegularExpression("Row 3 of .* weight “NaN”")));
    QVERIFY(errorOf(tables(changed(kPresences, "B,2,2,9", "B,2,9,2")))
                .contains(QRegularExpression("Row 3 of .* before it starts")));
    QVERIFY(errorOf(tables(kPresences.toUtf8() + "B,2,8,12\n"))
                .contains(QRegularExpression("Row 5 of .* overlaps row 3")));
    QVERIFY(errorOf(tables(kPresences.toUtf8(), changed(kConflicts, "C", "Z")))
                .contains(QRegularExpression("Row 3 of .* label “Z”")));
    TL_VERIFY_CONTAINS(errorOf(tables(kPresences.toUtf8() + "Total,4,4,25\n")), "row of totals");
    TL_VERIFY_CONTAINS(errorOf(tables(changed(kPresences, "B,2,", "B,-2,"))), "the weight -2");
    TL_VERIFY_CONTAINS(errorOf(tables(changed(kPresences, "1.5", "1,5"))), "more cells than the header");
    TL_VERIFY_CONTAINS(errorOf(tables(changed(kPresences, "1.5", "\"1,500\"").replace("0.5", "1"))),
                       "decimals or thousands");
    TL_VERIFY_CONTAINS(errorOf(tables(changed(kPresences, "weight", "mass"))), "has no column weight");
  }

  void validateListsWhatAScheduleBreaks() {
    Call call("validate",
              with(tables(kPresences.toUtf8()),
                   {{"ACTIVITIES", writeFile("a.csv", "label_id,start_s,end_s\nÅ,0,5\nB,2,9\nC,6,8\n")}}));
    QCOMPARE(call["VALID"], false);
    QCOMPARE(call["TOTAL_WEIGHT"], 22.5);
    const QgsFeatureList rows = featuresOf(call.layer("VIOLATIONS"));
    QVERIFY(rows.size() == 1 && rows[0].attribute("kind") == "start_without_cause" &&
            rows[0].attribute("label_id") == "C");
  }

  void usersTextStaysTextInCsvOutputAndInTheReport() {
    const QVariantMap files =
        tables("label_id,weight,start_s,end_s,text\n=1+1,1,0,5,\"<script>'%1\"\"[% 2 %]\"\n",
               "label_a,label_b,start_s,end_s\n");
    const QString activities = scratchPath("out.csv");
    QCOMPARE(Call("solve", with(files, {{"ACTIVITIES", activities}})).error(), "");
    QVERIFY(readFile(activities).contains("\n'=1+1,"));
    QCOMPARE(Call("validate", with(files, {{"ACTIVITIES", activities}}))["VALID"], true);

    Call call("compare", with(files, {{"MAX_ACTIVE", 2}}));
    const QByteArray report = readFile(call["REPORT"].toString());
    QVERIFY(report.contains("&lt;script&gt;'%1&quot;[% 2 %]") && !report.contains("<script") &&
            !report.contains("http"));
    QCOMPARE(call.layer("RESULTS")->featureCount(), 18);
  }

  void aCameraSurvivesEveryFormat() {
    QgsVectorLayer *flight = addLayer("flight", "LineString?crs=EPSG:4326", {{"LineString(-9 38, 25 60)"}});
    QgsVectorLayer *city =
        addLayer("city", "Point?crs=EPSG:4326&field=name:string", {{"Point(-8.5 38.5)", {"A"}}});
    QSet<QString> spans;
    for (const QString suffix : {"gpkg", "shp", "geojson", "csv", "xlsx"}) {
      const QString camera = scratchPath("camera." + suffix);
      QCOMPARE(Call("buildcamera", {{"ROUTE", flight->id()}, {"DURATION", 60}, {"CAMERA", camera}}).error(),
               "");
      const Span span = spanIn(
          featuresOf(Call("buildinstance", {{"LAYERS", city->id()}, {"CAMERA", camera}}).layer("PRESENCES"))
              .at(0));
      spans << QString("%1-%2").arg(span.start).arg(span.end);
    }
    QCOMPARE(spans.size(), 1);
  }

  void runsAtOnceDoNotDisturbEachOther() {
    std::vector<std::future<QVariant>> runs;
    for (int weight = 1; weight <= 4; ++weight) {
      const QVariantMap files =
          with(tables(kPresences.toUtf8() + "D," + QByteArray::number(weight) + ",0,1\n"), {{"SOLVER", 1}});
      runs.push_back(
          std::async(std::launch::async, [files] { return Call("solve", files)["TOTAL_WEIGHT"]; }));
    }
    for (int weight = 1; weight <= 4; ++weight)
      QCOMPARE(runs[weight - 1].get(), 22.0 + weight);
  }
};

TL_QGIS_TEST_MAIN(TablesTest)
#include "tables_test.moc"
