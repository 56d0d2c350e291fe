#include "processing/input/source/tile_things.h"
#include "processing/input/tiles/basemap.h"
#include "processing/input/tiles/tile_grid.h"
#include "tests/support/basemap_plan.h"
#include "tests/support/drawn_names.h"
#include "tests/support/film.h"
#include "tests/support/town_tiles.h"

#include <qgsblureffect.h>
#include <qgsmaplayerstyle.h>
#include <qgsvectortilebasicrenderer.h>

#include <QTest>

using namespace tl;
using namespace tl::test;

namespace {

QgsVectorLayer *diveIntoTown() {
  return cameraThrough(dive({kMarket, 0, 25}, {kMarket, 0, 0.7}, 10), kSize);
}
void keepRule(QgsVectorTileLayer *layer, const QString &name) {
  editRules(layer, [&](auto &style) { return style.styleName().contains(name); });
}

} // namespace

class BasemapTest : public QObject {
  Q_OBJECT

private slots:
  void cleanup() { QgsProject::instance()->clear(); }

  void aFrameIsThatOfQgisWhereNamesHaveRoom_data() {
    QTest::addColumn<double>("pixelSize");
    QTest::addColumn<double>("rotation");
    QTest::newRow("far") << 7.0 << 0.0;
    QTest::newRow("turned") << 2.6 << 25.0;
    QTest::newRow("beyond the last level") << 0.5 << 0.0;
  }
  void aFrameIsThatOfQgisWhereNamesHaveRoom() {
    QFETCH(double, pixelSize);
    QFETCH(double, rotation);
    QgsVectorTileLayer *tiles = townTiles();
    keepRule(tiles, "districts");
    const Plan plan({{"BASEMAP", tiles->id()}}, still(pixelSize, rotation, kMarket + Point{100, 100}));
    QCOMPARE(plan.said, "");
    const Picture qgis = drawnByQgis(cameraOf(plan.camera), 1000, {tiles});
    QVERIFY(qgis.texts.contains("OLD TOWN"));
    // A name that would stand cut by the edge is not planned, so QGIS's picture of it is left out.
    const Camera camera = cameraOf(plan.camera).camera;
    QImage ours = exported(plan.labels, plan.camera, 1000, {tiles});
    QImage expected = qgis.image;
    for (const QgsLabelPosition &label : qgis.labels) {
      const Point middle =
          camera.at(1000).toScreen({label.labelRect.center().x(), label.labelRect.center().y()});
      const Box box = Box::around(middle, Point{label.width, label.height} * (1 / pixelSize)).grown(4);
      if (camera.frame().contains(box))
        continue;
      const QRectF onImage(box.left + kSize.width() / 2.0, kSize.height() / 2.0 - box.top(), box.width,
                           box.height);
      for (QImage *image : {&ours, &expected})
        QPainter(image).fillRect(onImage, Qt::white);
    }
    const QRect inner = qgis.image.rect().adjusted(40, 40, -40, -40);
    QCOMPARE(differenceOf(expected.copy(inner), ours.copy(inner)), "");
  }

  void sizesFollowTheZoomWithoutTheTiles() {
    QgsVectorTileLayer *tiles = townTiles();
    keepRule(tiles, "districts");
    const Plan plan({{"BASEMAP", tiles->id()}}, diveIntoTown());
    const MapCamera camera = cameraOf(plan.camera);
    const auto widthAt = [&](Time time, QgsMapLayer *layer) {
      const auto names = namesIn(drawnByQgis(camera, time, {layer}), camera.camera.at(double(time)));
      const auto name = std::ranges::find(names, QString("OLD TOWN"), &DrawnName::text);
      return name == names.end() ? NAN : name->letters.front().size.x;
    };
    std::map<Time, double> widths;
    for (const Time time : {3500, 5000, 7000, 9500})
      widths[time] = widthAt(time, tiles);
    QVERIFY(widths[9500] > 1.2 * widths[3500]);
    QgsProject::instance()->removeMapLayer(tiles);
    for (const auto &[time, width] : widths) {
      QVERIFY2(std::abs(widthAt(time, plan.labels) / width - 1) < 0.07, qPrintable(QString::number(time)));
      QCOMPARE(inkOutsideBoxes(drawnByQgis(camera, time, {plan.labels}).image, plan.labels, camera, time), 0);
    }
  }

  void aBoxHoldsItsHaloAndItsBlur() {
    QgsVectorTileLayer *tiles = townTiles();
    editRules(tiles, [index = 0](auto &style) mutable {
      QgsPalLayerSettings settings = style.labelSettings();
      QgsTextFormat format = settings.format();
      format.buffer().setColor(Qt::black);
      auto *blur = new QgsBlurEffect;
      blur->setBlurLevel(0.5);
      blur->setEnabled(++index % 2 == 0);
      format.buffer().setPaintEffect(blur);
      settings.setFormat(format);
      style.setLabelSettings(settings);
      return true;
    });
    const Plan plan({{"BASEMAP", tiles->id()}, {"PADDING", 0}}, pan());
    const MapCamera camera = cameraOf(plan.camera);
    for (const Time time : {500, 2000, 3500}) {
      const QImage labels = drawnByQgis(camera, time, {plan.labels}).image;
      QVERIFY(inkIn(labels) > 5000);
      QCOMPARE(inkOutsideBoxes(labels, plan.labels, camera, time), 0);
    }
  }

  void aThingIsOneLabelThroughAllTilesAndLevels() {
    const Plan plan({{"BASEMAP", townTiles()->id()}}, diveIntoTown());
    QMap<QString, QSet<qint64>> things;
    for (const PlannedLabel &presence : plan.presences)
      things[presence.firstLook().text.simplified()] << presence.firstLook().source.feature.value_or(0);
    QMap<QString, int> real;
    for (const QgsFeature &place : featuresOf(townLayer("places")))
      ++real[place.attribute("name").toString()];
    int places = 0;
    for (auto name = real.begin(); name != real.end(); ++name) {
      QVERIFY2(things.value(name.key()).size() <= name.value(), qPrintable(name.key()));
      places += things.contains(name.key()) ? 1 : 0;
    }
    QVERIFY(places > 50);
    QCOMPARE(things["Linden Green"].size(), 1);
    const auto isOldTown = [](const PlannedLabel &label) {
      return label.firstLook().text.simplified() == "OLD TOWN";
    };
    QCOMPARE(std::ranges::count_if(plan.presences, isOldTown), 1);
    QCOMPARE(std::ranges::find_if(plan.presences, isOldTown)->span, (Span{0, 10'000}));

    const MapCamera camera = cameraOf(plan.camera);
    int streets = 0;
    for (Time time = 2000; time < 10'000; time += 700) {
      QSet<QString> seen;
      for (const DrawnName &name :
           namesIn(drawnByQgis(camera, time, {plan.labels}), camera.camera.at(double(time)))) {
        if (!name.text.endsWith("Street") && !name.text.endsWith("Lane"))
          continue;
        QVERIFY2(!seen.contains(name.text), qPrintable(name.text));
        seen << name.text;
        ++streets;
      }
    }
    QVERIFY(streets > 30);
  }

  void aStreetIsJoinedAcrossTileEdges() {
    const TileGrid grid(*townTiles());
    const TileId left{16, 23535, 28945};
    const TileId right{16, 23535, 28946};
    const QgsRectangle box = grid.extentOf(left);
    // Each tile has the line with an overhang, and rounds it in its own way.
    const auto seenIn = [&](TileId tile, double from, double to, double lift) {
      QgsFeature feature;
      feature.setGeometry(QgsGeometry::fromPolylineXY({{box.xMaximum() + from, box.center().y() + lift},
                                                       {box.xMaximum() + to, box.center().y() + lift}}));
      return Sighting{0, tile, 1, feature, tile.level == 16 ? 2U : 1U};
    };
    QgsFeatureId next = 0;
    const std::vector<TileThing> pieces =
        thingsOf({seenIn(left, -60, 20, 0), seenIn(right, -20, 60, 0.3), seenIn(left.parent(), -60, 10, 1),
                  seenIn(right.parent(), -10, 60, 1)},
                 grid, next);
    QCOMPARE(pieces.size(), 2U);
    QCOMPARE(pieces[0].feature.geometry().vertexAt(0), pieces[1].feature.geometry().vertexAt(1));
    for (const TileThing &piece : pieces) {
      QVERIFY(std::abs(piece.feature.geometry().length() - 60) < 0.01);
      QCOMPARE(piece.steps.to_ulong(), 3UL);
    }
  }

  void aRuleForAreasNamesEachOnceAndInside() {
    QgsVectorTileLayer *tiles = townTiles();
    keepRule(tiles, "parks");
    editRules(tiles, [](auto &style) {
      QgsPalLayerSettings settings = labelSettings("name", 13);
      settings.placement = compat::LabelPlacement::Horizontal;
      style.setLabelSettings(settings);
      style.setGeometryType(compat::kPolygonGeometry);
      style.setFilterExpression("kind = 'water'");
      return true;
    });
    const Plan plan({{"BASEMAP", tiles->id()}}, still(1.3, 0, kMarket - Point{0, 200}));
    QVERIFY(drawnByQgis(cameraOf(plan.camera), 1000, {tiles}).texts.size() > 1);
    QCOMPARE(drawnByQgis(cameraOf(plan.camera), 1000, {plan.labels}).texts, QStringList{"River Alder"});
  }

  void aFilterByZoomHoldsAtEachZoom() {
    QgsVectorTileLayer *tiles = townTiles();
    keepRule(tiles, "districts");
    editRules(tiles, [](auto &style) {
      style.setFilterExpression("@vector_tile_zoom >= 13.25 AND @zoom_level < 15 AND name != '@zoom_level'");
      return true;
    });
    const Plan plan({{"BASEMAP", tiles->id()}}, diveIntoTown());
    const Span span = std::ranges::find_if(plan.presences, [](auto &label) {
                        return label.firstLook().text.simplified() == "OLD TOWN";
                      })->span;
    for (const Time time : {span.start - 20, span.start + 20, span.end - 20, span.end + 20})
      QCOMPARE(drawnByQgis(cameraOf(plan.camera), time, {tiles}).texts.contains("OLD TOWN"),
               span.contains(time));
  }

  void theUsersOwnLayersRankFirstAndAreNotRepeated() {
    QgsVectorLayer *own = addLayer(
        "own", "Point?crs=EPSG:3857&field=name:string",
        {{QString("Point(%1 %2)").arg(kMarket.x + 200, 0, 'f').arg(kMarket.y, 0, 'f'), {"Old-Town"}},
         {QString("Point(%1 %2)").arg(kMarket.x + 800, 0, 'f').arg(kMarket.y, 0, 'f'), {"Weavers' End"}}});
    const QVariantMap inputs{{"BASEMAP", townTiles()->id()}, {"LAYERS", own->id()}, {"WEIGHT", "0.01"}};
    const Plan plan(inputs, still(2.6, 0, kMarket - Point{200, 0}));
    QVERIFY(plan.names().contains("Old-Town") && !plan.names().contains("OLD TOWN"));
    QVERIFY2(plan.names().contains("WEAVERS' END"), "that one is another place");
    const auto weightOf = [](const Plan &of, const QString &part) {
      return std::ranges::find_if(of.presences,
                                  [&](auto &label) { return label.firstLook().text.contains(part); })
          ->weight;
    };
    QVERIFY(weightOf(plan, "Old-Town") > weightOf(plan, "WEAVERS"));
    QVERIFY(weightOf(plan, "WEAVERS") > weightOf(plan, "Linden"));
    QVERIFY(weightOf(plan, "Linden") > weightOf(plan, "Bakery"));
    QCOMPARE(weightOf(Plan(with(inputs, {{"BASEMAP_WEIGHT", 100}}), plan.camera), "WEAVERS"),
             100 * weightOf(plan, "WEAVERS"));
  }

  void aRouteAndAFileAreEnoughForAFilm() {
    Call plan(
        "labelroute",
        {{"BASEMAP", townFile()}, {"ROUTE", townLayer("route")->id()}, {"DURATION", 8}, {"TIME_LIMIT", 1}});
    QCOMPARE(plan.error() + plan.warnings(), "");
    const auto frame = [&](bool hasCredit) {
      const Call film("exportanimation", {{"ACTIVITIES", plan.layer("ACTIVITIES")->id()},
                                          {"CAMERA", plan.layer("CAMERA")->id()},
                                          {"BACKGROUND", townFile()},
                                          {"CREDIT", hasCredit},
                                          {"FPS", 1},
                                          {"FRAMES", scratchPath("film")}});
      return (film.error() + film.warnings()).isEmpty() ? QImage(scratchPath("film/frame_000004.png"))
                                                        : QImage();
    };
    const QImage plain = frame(false);
    const QImage credited = frame(true);
    const QRect corner(plain.width() - 300, plain.height() - 20, 300, 20);
    QVERIFY(strayPixels(plain.copy(corner), credited.copy(corner)) > 300);
    const QRect rest(0, 0, plain.width(), corner.top());
    QCOMPARE(strayPixels(credited.copy(rest), plain.copy(rest)), 0);
    QCOMPARE(creditOf(*townTiles()), "Made-up data © the Temporal Labeling project");
  }

  void theExportLeavesTheLayerAloneAndWarnsOfOneThatWasNotPlanned() {
    QgsVectorTileLayer *tiles = townTiles();
    const auto styleText = [&] {
      QgsMapLayerStyle style;
      style.readFromLayer(tiles);
      return style.xmlData().size();
    };
    const auto before = styleText();
    const auto warningsOf = [&](const Plan &plan) {
      return Call("exportanimation", {{"ACTIVITIES", plan.labels->id()},
                                      {"CAMERA", plan.camera->id()},
                                      {"BACKGROUND", tiles->id()},
                                      {"FPS", 1},
                                      {"FRAMES", scratchPath("film")}})
          .warnings();
    };
    QCOMPARE(warningsOf(Plan({{"BASEMAP", tiles->id()}}, still(2))), "");
    TL_VERIFY_CONTAINS(warningsOf(Plan({{"LAYERS", townLayer("places")->id()}}, still(2))),
                       "“Town” were not planned");
    QVERIFY(drawsTileLabels(*tiles));
    muteLabels(*tiles, true);
    QCOMPARE(styleText(), before);
    QVERIFY(drawnByQgis(cameraOf(still(2)), 0, {tiles}).texts.isEmpty());
  }

  void aRuleThatStartsAtAZoomFadesInButNotInAHold_data() {
    QTest::addColumn<int>("zoom");
    QTest::addColumn<bool>("isFilter");
    QTest::newRow("with a level of tiles") << 15 << false;
    QTest::newRow("by its filter") << 15 << true;
    if (Qgis::versionInt() >= 33200)
      QTest::newRow("above the last level") << 17 << false;
  }
  void aRuleThatStartsAtAZoomFadesInButNotInAHold() {
    QFETCH(int, zoom);
    QFETCH(bool, isFilter);
    QgsVectorTileLayer *tiles = townTiles();
    QgsVectorTileBasicRendererStyle land("land", "land", compat::kPolygonGeometry);
    land.setSymbol(simpleSymbol<QgsFillSymbol>({{"color", "black"}, {"outline_style", "no"}}));
    if (isFilter)
      land.setFilterExpression(QString("@vector_tile_zoom >= %1").arg(zoom));
    else
      land.setMinZoomLevel(zoom);
    dynamic_cast<QgsVectorTileBasicRenderer &>(*tiles->renderer()).setStyles({land});
    const TileGrid grid(*tiles);
    const double pixelSize = (isFilter ? grid.scaleOfZoom(zoom) : grid.scaleOfStyleLevel(zoom)) * 0.0254 / 96;
    const View before{kMarket, 0, 1.02 * pixelSize};
    const View after{kMarket, 0, 0.98 * pixelSize};
    ShortFilm film(crowd(0),
                   cameraThrough({{0, before}, {0.2, before}, {1.2, after}, {1.4, after}}, {60, 60}));
    QList<int> greys;
    for (const QImage &frame : film.frames({{"FPS", 25}, {"BACKGROUND", tiles->id()}, {"CONTENT", 2}}))
      greys << qGray(frame.pixel(3, 3));
    QCOMPARE(greys.value(5), 255);
    QCOMPARE(greys.value(30), 0);
    for (int index = 1; index < greys.size(); ++index) {
      QVERIFY2(greys[index] <= greys[index - 1], qPrintable(QString::number(index)));
      QVERIFY2(greys[index] > greys[index - 1] - 40, qPrintable(QString::number(index)));
    }
  }

  void whatCannotBePlannedSaysWhy() {
    const auto saidOf = [](const QVariant &basemap, Point at = kMarket) {
      return Plan({{"BASEMAP", basemap}}, still(1, 0, at)).said;
    };
    TL_VERIFY_CONTAINS(saidOf(townLayer("places")->id()), "is no vector-tile layer");
    TL_VERIFY_CONTAINS(saidOf(scratchPath("gone.mbtiles")), "cannot be opened");
    TL_VERIFY_CONTAINS(saidOf(writeFile("bare.mbtiles", readFile(townFile()))), "has no label rules");
    writeFile("bare.json", "{");
    TL_VERIFY_CONTAINS(saidOf(scratchPath("bare.mbtiles")), "bare.json");
    TL_VERIFY_CONTAINS(saidOf(townFile(), {0, 0}), "has no tiles where the camera looks");
    TL_VERIFY_CONTAINS(saidOf({}), "or a BASEMAP");
    TL_VERIFY_CONTAINS(Call("labeltimeline", {{"BASEMAP", townFile()}}).error(), "Give an extent");
  }
};

TL_QGIS_TEST_MAIN(BasemapTest)
#include "basemap_test.moc"
