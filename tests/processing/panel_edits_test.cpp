#include "processing/film/edits/edits_layer.h"
#include "processing/output/rows/label_rows.h"
#include "tests/support/film.h"
#include "tests/support/planned_film.h"

using namespace tl;
using namespace tl::test;

namespace {

constexpr Point kLeft{-1, 0};

QgsVectorLayer *villages() {
  return addLayer("villages", "Point?crs=EPSG:3857&field=name:string",
                  {{"Point(0 0)", {"Ash"}},
                   {"Point(300 150)", {"Beech"}},
                   {"Point(600 300)", {"Cedar"}},
                   {"Point(900 450)", {"Damson"}}});
}

QVariantMap stillViewOf(const QgsVectorLayer *layer, const QVariantMap &more = {}) {
  return with({{"LAYERS", layer->id()},
               {"LABEL", "name"},
               {"PLACES", 1},
               {"SOLVER", 2},
               {"DURATION", 4},
               {"EXTENT", "-300,1200,-200,650 [EPSG:3857]"}},
              more);
}

QStringList textsShownIn(const QgsVectorLayer *labels) {
  QStringList texts;
  for (const QgsFeature &row : featuresOf(labels))
    texts << row.attribute("text").toString();
  texts.sort();
  return texts;
}

QgsFeature rowOf(const QgsVectorLayer *layer, const QString &text) {
  const QgsFeatureList rows = featuresOf(layer);
  const auto found =
      std::ranges::find_if(rows, [&](const QgsFeature &row) { return row.attribute("text") == text; });
  return found == rows.end() ? QgsFeature() : *found;
}

QgsVectorLayer *tableOfEdits() {
  const QVector<QgsVectorLayer *> layers = project().layers<QgsVectorLayer *>();
  const auto *const found = std::find_if(layers.begin(), layers.end(), editsLayer::isOne);
  return found == layers.end() ? nullptr : *found;
}

void type(QgsVectorLayer *table, const QVariantMap &cells) {
  QgsFeature row(table->fields());
  for (auto cell = cells.begin(); cell != cells.end(); ++cell)
    row.setAttribute(cell.key(), cell.value());
  table->startEditing();
  table->addFeature(row);
  table->commitChanges();
}

void addColumnWithCell(QgsVectorLayer *layer, QgsFeatureId row, const QString &column, const QString &text) {
  layer->startEditing();
  layer->addAttribute(compat::field(column, QMetaType::QString));
  layer->changeAttributeValue(row, layer->fields().lookupField(column), text);
  layer->commitChanges();
}

QString styleOf(const QgsVectorLayer *layer) {
  QDomDocument style;
  style.appendChild(layer->labeling()->save(style, {}));
  return style.toString();
}

} // namespace

/// What the panel does to the stored layers, and what it must leave alone.
class PanelEditsTest : public QObject {
  Q_OBJECT

private slots:
  void cleanup() { project().clear(); }

  void aClickIsStoredAndUndoGivesBackTheVeryRows_data() {
    QTest::addColumn<QString>("file");
    QTest::newRow("in memory") << "TEMPORARY_OUTPUT";
    for (const char *suffix : {"gpkg", "sqlite", "shp", "geojson", "geojsonl", "fgb"})
      QTest::newRow(suffix) << scratchPath(QString("clicked.") + suffix);
  }
  void aClickIsStoredAndUndoGivesBackTheVeryRows() {
    QFETCH(QString, file);
    const PlannedFilm planned("labeltimeline", stillViewOf(villages(), {{"ACTIVITIES", file}}));
    const QStringList before = storedRowsOf(*planned.labels);
    const QString style = styleOf(planned.labels);
    PanelSession panel(planned.labels, planned.camera);
    QCOMPARE(panel.session.status(), "");
    panel.putAside("Beech", kLeft);
    QCOMPARE(panel.session.status(), "One label has changed: “Beech” moves.");
    panel.hideAlways("Ash");
    QCOMPARE(textsShownIn(planned.labels), (QStringList{"Beech", "Cedar", "Damson"}));
    QVERIFY(boxIn(rowOf(planned.labels, "Beech")).centre().x < -10);
    const QStringList edited = storedRowsOf(*planned.labels);
    QCOMPARE(edited.size(), 3);
    panel.undo();
    panel.undo();
    QCOMPARE(storedRowsOf(*planned.labels), before);
    QCOMPARE(tableOfEdits()->featureCount(), 0);
    panel.redo();
    panel.redo();
    QCOMPARE(storedRowsOf(*planned.labels), edited);
    QCOMPARE(styleOf(planned.labels), style);
    QVERIFY(file.endsWith("gpkg") || file.endsWith("sqlite") || !QFile::exists(file) ||
            QFile::exists(planned.labels->styleURI()));
  }

  void aFormatThatCannotBeChangedIsNamedBeforeTheClick_data() {
    QTest::addColumn<QString>("file");
    for (const char *suffix : {"kml", "gml", "tab", "mif"})
      QTest::newRow(suffix) << scratchPath(QString("refused.") + suffix);
  }
  void aFormatThatCannotBeChangedIsNamedBeforeTheClick() {
    QFETCH(QString, file);
    const PlannedFilm planned("labeltimeline", stillViewOf(villages(), {{"ACTIVITIES", file}}));
    const QByteArray before = readFile(file);
    PanelSession panel(planned.labels, planned.camera, planned.first);
    TL_VERIFY_CONTAINS(panel.session.status(), "cannot be changed safely");
    panel.hideAlways("Ash");
    QCOMPARE(readFile(file), before);
    QVERIFY(!tableOfEdits());
  }

  void aLabelKeepsTheCellsOfTheUsersOwnColumns() {
    const PlannedFilm planned("labeltimeline",
                              stillViewOf(villages(), {{"ACTIVITIES", scratchPath("own.gpkg")}}));
    PanelSession panel(planned.labels, planned.camera, planned.first);
    addColumnWithCell(planned.labels, rowOf(planned.labels, "Beech").id(), "checked", "by the desk");
    panel.putAside("Beech", kLeft);
    QCOMPARE(rowOf(planned.labels, "Beech").attribute("checked"), "by the desk");
    panel.hideAlways("Beech");
    panel.undo();
    QCOMPARE(rowOf(planned.labels, "Beech").attribute("checked"), "by the desk");
    panel.redo();
    panel.session.remove(2);
    panel.finish();
    QCOMPARE(rowOf(planned.labels, "Beech").attribute("checked"), "by the desk");
  }

  void typedRowsAndColumnsOutlastEveryClick() {
    const PlannedFilm planned("labeltimeline", stillViewOf(villages()));
    PanelSession panel(planned.labels, planned.camera, planned.first);
    panel.hideAlways("Beech");
    QgsVectorLayer *table = tableOfEdits();
    addColumnWithCell(table, featuresOf(table).front().id(), "asked_by", "the client");
    type(table, {{"action", "hide"}, {"text", "Ash"}});
    type(table, {{"action", "place"}, {"text", "Damson"}, {"side", "north"}});
    type(table, {{"action", "hide"}, {"asked_by", "someone"}});
    panel.finish();
    TL_VERIFY_CONTAINS(panel.session.status(), "has the side “north”");
    TL_VERIFY_CONTAINS(panel.session.status(), "names no label and no time");
    QCOMPARE(textsShownIn(planned.labels), (QStringList{"Cedar", "Damson"}));
    const QStringList typed = storedRowsOf(*table);
    panel.putAside("Cedar", kLeft);
    QCOMPARE(table->featureCount(), 5);
    panel.undo();
    panel.undo();
    QCOMPARE(storedRowsOf(*table), typed);
    QVERIFY(PanelSession(planned.labels, planned.camera).session.film());
  }

  void rowsThatAFilterHidesOrAScriptAddsAreKept() {
    const PlannedFilm planned("labeltimeline", stillViewOf(villages()));
    PanelSession panel(planned.labels, planned.camera, planned.first);
    panel.putAside("Beech", kLeft);
    QgsVectorLayer *table = tableOfEdits();
    table->setSubsetString("action = 'hide'");
    QgsFeature added =
        EditsTable(EditRows{{.action = Edit::Action::Hide, .about = {.text = "Cedar"}}}).rows().front();
    table->dataProvider()->addFeature(added);
    panel.hideAlways("Ash");
    QCOMPARE(textsShownIn(planned.labels), (QStringList{"Beech", "Damson"}));
    QCOMPARE(table->subsetString(), "action = 'hide'");
    table->setSubsetString({});
    QCOMPARE(table->featureCount(), 3);
    QCOMPARE(table->customProperty("temporal_labeling/edits").toString().count("action"), 3);
  }

  void aTableThatLacksOneOfOurColumnsTakesNoClick() {
    const PlannedFilm planned("labeltimeline", stillViewOf(villages()));
    PanelSession panel(planned.labels, planned.camera, planned.first);
    panel.hideAlways("Ash");
    panel.undo();
    tableOfEdits()->dataProvider()->deleteAttributes({tableOfEdits()->fields().lookupField("key")});
    panel.hideAlways("Beech");
    TL_VERIFY_CONTAINS(panel.session.status(), "lacks the column key");
    QCOMPARE(planned.labels->featureCount(), 4);
  }

  void aSelectionIsStoredWithTheRequest() {
    QgsVectorLayer *layer = villages();
    layer->selectByIds({1, 2, 4});
    const PlannedFilm planned("labeltimeline", stillViewOf(layer, {{"SELECTED_ONLY", true}}));
    layer->removeSelection();
    PanelSession panel(planned.labels, planned.camera);
    panel.hideAlways("Beech");
    QCOMPARE(textsShownIn(planned.labels), (QStringList{"Ash", "Damson"}));
  }

  void changedDataAsksForANewPlanAndChangesNothing_data() {
    QTest::addColumn<QString>("change");
    for (const char *change : {"a new feature", "a deleted feature", "another text", "another place"})
      QTest::newRow(change) << change;
  }
  void changedDataAsksForANewPlanAndChangesNothing() {
    QFETCH(QString, change);
    QgsVectorLayer *layer = villages();
    const PlannedFilm planned("labeltimeline", stillViewOf(layer));
    const QStringList before = storedRowsOf(*planned.labels);
    QgsVectorDataProvider &data = *layer->dataProvider();
    QgsFeature elm(layer->fields());
    elm.setAttribute("name", "Elm");
    elm.setGeometry(QgsGeometry::fromWkt("Point(0 400)"));
    if (change == "a new feature")
      data.addFeature(elm);
    else if (change == "a deleted feature")
      data.deleteFeatures({2});
    else if (change == "another text")
      data.changeAttributeValues({{2, {{0, "Birch"}}}});
    else
      data.changeGeometryValues({{2, elm.geometry()}});
    const PanelSession panel(planned.labels, planned.camera);
    QVERIFY(!panel.session.film());
    TL_VERIFY_CONTAINS(panel.session.status(), "Plan Again");
    QCOMPARE(storedRowsOf(*planned.labels), before);
  }

  void aRowThatTheUserDeletedStaysDeleted() {
    const PlannedFilm planned("labeltimeline", stillViewOf(villages()));
    PanelSession panel(planned.labels, planned.camera, planned.first);
    planned.labels->dataProvider()->deleteFeatures({rowOf(planned.labels, "Cedar").id()});
    QVERIFY(panel.session.reopenIfRowsChanged());
    panel.finish();
    panel.hideAlways("Ash");
    QCOMPARE(textsShownIn(planned.labels), (QStringList{"Beech", "Damson"}));
  }

  void aTimeAndATextThatTheUserChangedByHandStay() {
    const PlannedFilm planned("labeltimeline", stillViewOf(villages()));
    PanelSession panel(planned.labels, planned.camera, planned.first);
    QgsVectorLayer *labels = planned.labels;
    labels->startEditing();
    labels->changeAttributeValue(rowOf(labels, "Cedar").id(), labels->fields().lookupField("end_s"), 3);
    labels->changeAttributeValue(rowOf(labels, "Beech").id(), labels->fields().lookupField("text"),
                                 "Beech (fire)");
    labels->commitChanges();
    panel.finish();
    panel.putAside("Beech", kLeft);
    QCOMPARE(panel.session.status(), "One label has changed: “Beech” moves.");
    QCOMPARE(rowOf(labels, "Cedar").attribute("end_s").toDouble(), 3.0);
    QVERIFY(boxIn(rowOf(labels, "Beech (fire)")).centre().x < -10);
  }

  void savingAChangeOfTheDataIsNoticedAtOnce() {
    QgsVectorLayer *layer = villages();
    const PlannedFilm planned("labeltimeline", stillViewOf(layer));
    PanelSession panel(planned.labels, planned.camera, planned.first);
    layer->startEditing();
    layer->deleteFeature(2);
    layer->commitChanges();
    panel.finish();
    TL_VERIFY_CONTAINS(panel.session.status(), "Plan Again");
  }

  void aClickOnAGreedyPlanChangesOnlyWhatItMust() {
    Random random(1);
    std::vector<Row> rows{{"Point(-250 -150)", {"Lone"}}};
    for (int place = 0; place < 200; ++place)
      rows.push_back({QString("Point(%1 %2)").arg(random.between(0, 1100)).arg(random.between(0, 600)),
                      {QString("Place %1").arg(place)}});
    const QgsVectorLayer *layer = addLayer("places", "Point?crs=EPSG:3857&field=name:string", rows);
    const PlannedFilm planned("labeltimeline", stillViewOf(layer, {{"SOLVER", 3}}));
    QStringList expected = textsShownIn(planned.labels);
    PanelSession panel(planned.labels, planned.camera, planned.first);
    QCOMPARE(panel.session.status(), "");
    panel.hideAlways("Lone");
    QCOMPARE(panel.session.status(), "One label has changed: “Lone” goes.");
    expected.removeAll("Lone");
    QCOMPARE(textsShownIn(planned.labels), expected);
  }

  void rowsOfALaterFormatAreRefused() {
    const PlannedFilm planned("labeltimeline", stillViewOf(villages()));
    const QgsFeature row = featuresOf(planned.labels).front();
    QCOMPARE(row.attribute("tl_format"), 4);
    planned.labels->dataProvider()->changeAttributeValues(
        {{row.id(), {{row.fields().lookupField("tl_format"), 5}}}});
    const Call call("exportanimation", {{"ACTIVITIES", planned.labels->id()},
                                        {"CAMERA", planned.camera->id()},
                                        {"FRAMES", scratchPath("later")}});
    TL_VERIFY_CONTAINS(call.error(), "from a later version");
  }
};

TL_QGIS_TEST_MAIN(PanelEditsTest)
#include "panel_edits_test.moc"
