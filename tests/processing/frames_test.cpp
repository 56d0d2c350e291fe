#include "core/run/random.h"
#include "tests/support/pictures.h"

#include <qgsexpressioncontextutils.h>
#include <qgsfillsymbol.h>
#include <qgsmaprenderersequentialjob.h>
#include <qgsnullsymbolrenderer.h>
#include <qgssettings.h>
#include <qgssinglesymbolrenderer.h>
#include <qgsvectorlayertemporalproperties.h>

#include <QPainter>
#include <QProcess>
#include <QScopeGuard>
#include <QStandardPaths>
#include <QTest>

using namespace tl;
using namespace tl::test;

namespace {

const QStringList kTexts{"Harbour", "Two\nlines", "<b>'a' \"b\" 5%", "[% 1+1 %]", "=SUM(1)",
                         "東京",    "שלום",       "مرحبا",           "กรุงเทพฯ",   "Café 😀"};

QgsVectorLayer *scatteredPlaces() {
  Random random(1);
  std::vector<Row> rows;
  rows.reserve(40);
  for (int i = 0; i < 40; ++i)
    rows.push_back({QString("Point(%1 %2)").arg(random.between(-250, 250)).arg(random.between(-200, 200)),
                    {kTexts[i % kTexts.size()], 11 + i % 7}});
  QgsVectorLayer *layer =
      addLayer("places", "Point?crs=EPSG:3857&field=name:string&field=size:integer", rows);
  QgsPalLayerSettings settings = labelSettings("name", 12);
  settings.dataDefinedProperties().setProperty(int(QgsPalLayerSettings::Property::Size),
                                               QgsProperty::fromField("size"));
  setLabeling(layer, settings);
  return layer;
}

/// Six seconds of a view of odd size that pans, turns and zooms.
QgsVectorLayer *turningCamera(double rate) {
  const auto keyframe = [&](const QString &point, int time, int rotation, double size) {
    return Row{point, {time, rotation, size, 321, 241, -1e9, rate}};
  };
  return addLayer("camera",
                  "Point?crs=EPSG:3857&field=time_s:double&field=rotation:double&field=pixel_size:double&"
                  "field=width_px:integer"
                  "&field=height_px:integer&field=epoch_s:double&field=time_rate:double",
                  {keyframe("Point(-90 0)", 0, 20, 0.8), keyframe("Point(0 40)", 3, 200, 1.4),
                   keyframe("Point(80 0)", 6, 390, 1)});
}

struct Animation {
  QgsVectorLayer *activities = nullptr;
  QgsVectorLayer *cameraLayer = nullptr;
  MapCamera camera;

  QVariantMap exportParameters(const QVariantMap &more) const {
    // An empty background, in place of the project's visible layers.
    return with({{"ACTIVITIES", activities->id()},
                 {"CAMERA", cameraLayer->id()},
                 {"BACKGROUND", addLayer("none", "Point?crs=EPSG:3857", {})->id()}},
                more);
  }
};

Animation turningAnimation(double rate, const QString &destination) {
  QgsVectorLayer *camera = turningCamera(rate);
  Call built("buildinstance",
             {{"LAYERS", scatteredPlaces()->id()}, {"CAMERA", camera->id()}, {"PADDING", 1}});
  Call solved("solve", {{"PRESENCES", built.layer("PRESENCES")->id()},
                        {"CONFLICTS", built.layer("CONFLICTS")->id()},
                        {"MIN_DURATION", 0.2},
                        {"SOLVER", 2},
                        {"ACTIVITIES", destination}});
  return {solved.layer("ACTIVITIES"), camera, cameraOf(camera)};
}

QImage renderedByQgis(const Animation &animation, Time time) {
  QgsMapSettings settings = animation.camera.settingsAt(time, {100, 40});
  settings.setLayers({animation.activities});
  settings.setIsTemporal(true);
  // A long frame, so that many handovers fall inside it.
  settings.setTemporalRange(
      {animation.camera.clock.at(double(time)), animation.camera.clock.at(double(time) + 500), true, false});
  settings.setExpressionContext(
      QgsExpressionContext({QgsExpressionContextUtils::mapSettingsScope(settings)}));
  QgsMapRendererSequentialJob job(settings);
  job.start();
  job.waitForFinished();
  return job.renderedImage().copy(100, 40, animation.camera.camera.width(), animation.camera.camera.height());
}

int inkIn(const QImage &image, const QRect &area) {
  int ink = 0;
  const QRect inside = area & image.rect();
  for (int y = inside.top(); y <= inside.bottom(); ++y) {
    for (int x = inside.left(); x <= inside.right(); ++x)
      ink += qGray(image.pixel(x, y)) < 200 ? 1 : 0;
  }
  return ink;
}

/// Each active label has ink in its box, no two boxes overlap, and there is no other ink.
void checkFrame(QImage image, const Animation &animation, Time time, double resolution = 1) {
  const Camera &camera = animation.camera.camera;
  QCOMPARE(image.size(), QSize(camera.width(), camera.height()) * resolution);
  image = image.convertToFormat(QImage::Format_RGB32);
  QList<QRectF> boxes;
  QList<QRectF> dots;
  for (const QgsFeature &row : featuresOf(animation.activities)) {
    if (!spanIn(row).contains(time))
      continue;
    const Point anchor = camera.at(double(time)).toScreen(anchorAt(row.geometry(), time));
    const QPointF at =
        QPointF(camera.width() / 2.0 + anchor.x, camera.height() / 2.0 - anchor.y) * resolution;
    const Box box = boxIn(row);
    const QRectF drawn(at + QPointF(box.left, -box.top()) * resolution,
                       QSizeF(box.width, box.height) * resolution);
    const auto overlaps = [&](const QRectF &other) {
      return other.adjusted(0.01, 0.01, -0.01, -0.01).intersects(drawn) &&
             (other & drawn).intersects(image.rect());
    };
    QVERIFY(std::none_of(boxes.begin(), boxes.end(), overlaps));
    boxes << drawn;
    // A label that is half in view is drawn too.
    if (QRectF(image.rect()).adjusted(3, 3, -3, -3).contains(drawn.center()))
      QVERIFY2(inkIn(image, drawn.toRect()) > 5,
               qPrintable(QString("%1 is missing at %2 ms").arg(row.attribute("text").toString()).arg(time)));
    if (row.geometry().type() == compat::kLineGeometry) {
      dots << QRectF(at - QPointF(5, 5), at + QPointF(5, 5));
      QCOMPARE(image.pixelColor(int(at.x()), int(at.y() + 1)).name(), "#d1495b");
    }
  }
  QVERIFY(!boxes.isEmpty());
  QPainter eraser(&image);
  for (const QRectF &box : boxes + dots)
    eraser.fillRect(box.toRect(), Qt::white);
  eraser.end();
  QVERIFY2(inkIn(image, image.rect()) == 0, qPrintable(QString("stray ink at %1 ms").arg(time)));
}

QImage frameIn(const QString &folder, int index) {
  return QImage(folder + QString("/frame_%1.png").arg(index, 6, 10, QChar('0')));
}

QString probe(const QString &video, const QString &entries = "width,height,nb_read_frames") {
  QProcess ffprobe;
  ffprobe.start("ffprobe", {"-v", "error", "-count_frames", "-show_entries", "stream=" + entries, "-of",
                            "csv=p=0", "file:" + video});
  ffprobe.waitForFinished();
  return ffprobe.readAllStandardOutput().trimmed();
}

} // namespace

/// CTest runs this in three time zones.
class FramesTest : public QObject {
  Q_OBJECT

private slots:
  void cleanup() { QgsProject::instance()->clear(); }

  void justTheActiveLabelsAreDrawnInTheirBoxes_data() {
    QTest::addColumn<QString>("destination");
    QTest::addColumn<double>("rate");
    QTest::newRow("memory") << "memory:" << 1.0;
    QTest::newRow("GeoPackage, time-lapse") << scratchPath("a.gpkg") << 86400.0 * 50;
    QTest::newRow("GeoJSON") << scratchPath("b.geojson") << 1.0;
    QTest::newRow("Shapefile, time-lapse") << scratchPath("c.shp") << 7.3;
  }
  void justTheActiveLabelsAreDrawnInTheirBoxes() {
    QFETCH(QString, destination);
    QFETCH(double, rate);
    // A file is opened anew, with only the style that was stored with it.
    const Animation animation = turningAnimation(rate, destination);
    QVERIFY(animation.activities->temporalProperties()->isActive());
    const QgsDateTimeRange range =
        animation.activities->temporalProperties()->calculateTemporalExtent(animation.activities);
    QCOMPARE(range.begin(), animation.camera.clock.at(0));
    QCOMPARE(range.end(), animation.camera.clock.at(1000 * std::ceil(6 * rate) / rate));
    const Call film("exportanimation", animation.exportParameters(
                                           {{"FPS", 2.5}, {"FADE", 0}, {"FRAMES", scratchPath("frames")}}));
    QCOMPARE(film["FRAME_COUNT"], 15);
    for (int index = 0; index < 15 && !QTest::currentTestFailed(); ++index)
      checkFrame(frameIn(scratchPath("frames"), index), animation, Time(400) * index);

    std::vector<Time> times{0, 5999};
    for (const QgsFeature &row : featuresOf(animation.activities)) {
      if (row.attribute("end_why") == "witness" && times.size() < 8)
        times.insert(times.end(), {spanIn(row).end - 1, spanIn(row).end});
    }
    QCOMPARE(times.size(), 8U);
    for (const Time time : times)
      checkFrame(renderedByQgis(animation, time), animation, time);
  }

  void aHigherResolutionKeepsTheLayoutAndAFadeStaysInsideTheActivity() {
    const Animation animation = turningAnimation(1, "memory:");
    const QString folder = scratchPath("fine");
    QCOMPARE(Call("exportanimation",
                  animation.exportParameters(
                      {{"FROM", 2}, {"TO", 2.01}, {"FADE", 0}, {"RESOLUTION", 2}, {"FRAMES", folder}}))
                 .error(),
             "");
    checkFrame(frameIn(folder, 0), animation, 2000, 2);
    const auto inkWith = [&](double from, double fade) {
      const Call call("exportanimation",
                      animation.exportParameters(
                          {{"FROM", from}, {"TO", from + 0.01}, {"FADE", fade}, {"FRAMES", folder}}));
      return inkIn(frameIn(folder, 0), {0, 0, 321, 241});
    };
    QVERIFY(inkWith(3, 20) < inkWith(3, 0) / 2);
    QCOMPARE(inkWith(0, 0.1), inkWith(0, 0));
  }

  void aMovingLabelAndItsDotAreDrawnBetweenTheFixes() {
    std::vector<Row> fixes;
    fixes.reserve(23);
    for (int i = 0; i < 23; ++i)
      fixes.push_back(
          {QString("Point(%1 %2)").arg(i * i).arg(200 * (i % 2)), {"Ferry", utcOf(qint64(60'000) * i)}});
    QgsVectorLayer *ferry =
        addLayer("ferry", "Point?crs=EPSG:3857&field=name:string&field=time:datetime", fixes);
    // The labels of a layer without symbols bring plain dots.
    ferry->setRenderer(new QgsNullSymbolRenderer);
    auto *temporal = qobject_cast<QgsVectorLayerTemporalProperties *>(ferry->temporalProperties());
    temporal->setMode(Qgis::VectorTemporalMode::FeatureDateTimeInstantFromField);
    temporal->setStartField("time");
    temporal->setIsActive(true);
    Call call("labeltimeline", {{"LAYERS", ferry->id()},
                                {"TRACK_ID", "name"},
                                {"DURATION", 4},
                                {"VIEW_WIDTH", 400},
                                {"VIEW_HEIGHT", 300},
                                {"ACTIVITIES", scratchPath("moving.shp")}});
    const Animation animation{call.layer("ACTIVITIES"), call.layer("CAMERA"), call.camera()};
    QCOMPARE(
        Call("exportanimation", animation.exportParameters({{"FPS", 4}, {"FRAMES", scratchPath("moving")}}))
            .error(),
        "");
    for (int index = 0; index < 16 && !QTest::currentTestFailed(); ++index) {
      checkFrame(frameIn(scratchPath("moving"), index), animation, Time(250) * index);
      checkFrame(renderedByQgis(animation, Time(250) * index + 249), animation, Time(250) * index + 249);
    }
  }

  void theBackgroundFollowsItsOwnTemporalFilterAndLosesItsOwnLabels() {
    const Animation animation = turningAnimation(60, "memory:");
    QgsVectorLayer *flood = addLayer("flood", "Polygon?crs=EPSG:3857&field=from:datetime",
                                     {{"Polygon((-999 -999, 999 -999, 999 999, -999 999, -999 -999))",
                                       {animation.camera.clock.at(3500)}}});
    std::unique_ptr<QgsFillSymbol> water(QgsFillSymbol::createSimple({{"color", "blue"}}));
    flood->setRenderer(new QgsSingleSymbolRenderer(water.release()));
    auto *temporal = qobject_cast<QgsVectorLayerTemporalProperties *>(flood->temporalProperties());
    temporal->setMode(Qgis::VectorTemporalMode::FeatureDateTimeStartAndEndFromFields);
    temporal->setStartField("from");
    temporal->setIsActive(true);
    qobject_cast<QgsVectorLayer *>(QgsProject::instance()->mapLayersByName("places").at(0))
        ->setRenderer(new QgsNullSymbolRenderer);
    // With no BACKGROUND, the project's visible layers.
    const QString folder = scratchPath("flooded");
    QCOMPARE(Call("exportanimation", {{"ACTIVITIES", animation.activities->id()},
                                      {"CAMERA", animation.cameraLayer->id()},
                                      {"FPS", 1},
                                      {"FADE", 0},
                                      {"FRAMES", folder}})
                 .error(),
             "");
    checkFrame(frameIn(folder, 2), animation, 2000);
    QVERIFY(inkIn(frameIn(folder, 4), {0, 0, 321, 241}) > 321 * 241 / 2);
  }

  void anyFfmpegServes() {
    const Animation animation = turningAnimation(1, "memory:");
    // Stands in for an ffmpeg without x264 and VP9, which lists an encoder for missing hardware.
    QDir().mkpath(scratchPath("osgeo/bin"));
    const QString plain =
        writeFile("osgeo/bin/ffmpeg", ("#!/bin/sh\ncase \"$*\" in\n"
                                       "  *-encoders*) echo ' V h264_nvenc a'; echo ' V mpeg4 b' ;;\n  "
                                       "*libx264*|*nvenc*|*libvpx*) exit 1 ;;\n"
                                       "  *) exec '" +
                                       QStandardPaths::findExecutable("ffmpeg") + "' \"$@\" ;;\nesac\n")
                                          .toUtf8());
    QVERIFY(QFile::setPermissions(plain, QFile::ReadOwner | QFile::ExeOwner));
    const auto said = [&](const QString &name) {
      const Call call("exportanimation",
                      animation.exportParameters({{"FPS", 5}, {"TO", 1}, {"VIDEO", scratchPath(name)}}));
      return call.error() + call.warnings();
    };
    const QByteArray path = qgetenv("PATH");
    qputenv("PATH", scratchPath("nothing").toUtf8());
    qputenv("OSGEO4W_ROOT", scratchPath("osgeo").toUtf8());
    const QString found = said("plain.mp4");
    qunsetenv("OSGEO4W_ROOT");
    qputenv("PATH", path);
    TL_VERIFY_CONTAINS(found, "no libx264, so the video is written with mpeg4");
    QCOMPARE(probe(scratchPath("plain.mp4"), "codec_name,nb_read_frames"), "mpeg4,5");

    constexpr auto kSetting = "Processing/Configuration/TEMPORAL_LABELING_FFMPEG";
    const auto reset = qScopeGuard([] { QgsSettings().remove(kSetting); });
    QgsSettings().setValue(kSetting, plain);
    TL_VERIFY_CONTAINS(said("plain.webm"), "no encoder that can write VIDEO as .webm");
    QgsSettings().setValue(kSetting, plain + "-gone");
    TL_VERIFY_CONTAINS(said("plain.mp4"), "is no program. Correct or clear it under Settings");
  }

  void videosAreWrittenToAwkwardPathsAndNeverInPart() {
    const Animation animation = turningAnimation(1, "memory:");
    const QDir folder(scratchPath("-a \"vidéo\" d'été: 100%d"));
    for (const auto &[name, expected] :
         {std::pair("-x %03d.mp4", "322,242,5"), std::pair("é'.webm", "321,241,5"),
          std::pair("a b.gif", "321,241,5")}) {
      QCOMPARE(Call("exportanimation",
                    animation.exportParameters({{"FPS", 5}, {"TO", 1}, {"VIDEO", folder.filePath(name)}}))
                   .error(),
               "");
      QCOMPARE(probe(folder.filePath(name)), expected);
    }
    const QVariantMap again = animation.exportParameters(
        {{"VIDEO", folder.filePath("a b.gif")}, {"FRAMES", folder.filePath("frames")}});
    const QByteArray older = readFile(folder.filePath("a b.gif"));
    TL_VERIFY_CONTAINS(Call("exportanimation", again,
                            [](Call &call, const QString &) {
                              if (call.progress() > 20)
                                call.cancel();
                            })
                           .error(),
                       "cancelled");
    const QByteArray path = qgetenv("PATH");
    qputenv("PATH", scratchPath("nothing").toUtf8());
    const QString error = Call("exportanimation", again).error();
    qputenv("PATH", path);
    QVERIFY(error.contains("apt install ffmpeg") && error.contains("FRAMES"));
    QCOMPARE(readFile(folder.filePath("a b.gif")), older);
    QCOMPARE(folder.entryList(QDir::AllEntries | QDir::Hidden | QDir::NoDotAndDotDot).size(), 3);
  }
};

TL_QGIS_TEST_MAIN(FramesTest)
#include "frames_test.moc"
