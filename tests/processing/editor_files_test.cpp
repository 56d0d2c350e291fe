#include "tests/support/dive.h"
#include "tests/support/film.h"
#include "tests/support/layouts.h"

#include "processing/video/frame_stream.h"

#include <qgsannotationmanager.h>
#include <qgsexpressionfunction.h>
#include <qgstextannotation.h>

#include <QProcess>

using namespace tl;
using namespace tl::test;

namespace {

/// Two threads may draw one label this much apart.
constexpr int kRounding = 5;

QByteArray outputOf(const QString &program, const QStringList &arguments) {
  QProcess process;
  process.start(program, QStringList{"-v", "error"} + arguments);
  process.waitForFinished();
  return process.readAllStandardOutput();
}

QList<QImage> decoded(const QString &video) {
  // Only that decoder reads a WebM file's alpha.
  const QByteArray bytes =
      outputOf("ffmpeg", (video.endsWith(".webm") ? QStringList{"-c:v", "libvpx-vp9"} : QStringList()) +
                             QStringList{"-i", video, "-sws_flags", "accurate_rnd+full_chroma_int", "-f",
                                         "rawvideo", "-pix_fmt", "rgba", "-"});
  QList<QImage> frames;
  for (int at = 0; at < bytes.size(); at += 4 * kView.width() * kView.height())
    frames << QImage(reinterpret_cast<const uchar *>(bytes.constData()) + at, kView.width(), kView.height(),
                     QImage::Format_RGBA8888)
                  .copy();
  return frames;
}

QImage over(const QImage &top, const QImage &under) {
  QImage both = under.convertToFormat(QImage::Format_ARGB32_Premultiplied);
  QPainter(&both).drawImage(0, 0, top);
  return both;
}

/// The largest of any channel, premultiplied.
int largestDifference(const QImage &first, const QImage &second, QRect area = {}) {
  const QImage a = first.copy(area).convertToFormat(QImage::Format_ARGB32_Premultiplied);
  const QImage b = second.copy(area).convertToFormat(QImage::Format_ARGB32_Premultiplied);
  int largest = a.size() == b.size() && !a.isNull() ? 0 : 256;
  for (qsizetype i = 0; i < a.sizeInBytes() && largest < 256; ++i)
    largest = std::max(largest, std::abs(a.constBits()[i] - b.constBits()[i]));
  return largest;
}

/// Counts how often a layer with one feature is drawn.
class DrawingCounter : public QgsExpressionFunction {
public:
  DrawingCounter() : QgsExpressionFunction("drawn", 0, "Test") { QgsExpression::registerFunction(this); }
  ~DrawingCounter() override { QgsExpression::unregisterFunction("drawn"); }
  QVariant func(const QVariantList &, const QgsExpressionContext *, QgsExpression *,
                const QgsExpressionNodeFunction *) override {
    ++count;
    return "green";
  }
  std::atomic<int> count = 0;
};

QgsVectorLayer *fieldColoured(const QString &expression) {
  QgsVectorLayer *layer =
      addLayer("field", "Polygon?crs=EPSG:3857", {{"Polygon((-90 -90, 90 -90, 0 90, -90 -90))"}});
  auto *symbol = simpleSymbol<QgsFillSymbol>({});
  symbol->symbolLayer(0)->setDataDefinedProperty(QgsSymbolLayer::Property(3),
                                                 QgsProperty::fromExpression(expression));
  layer->setRenderer(new QgsSingleSymbolRenderer(symbol));
  return layer;
}

/// It moves for a second, and then stands for three.
QgsVectorLayer *holdingCamera() {
  return cameraThrough({{0, {{-50, 0}, 0, 1.2}}, {1, {{}, 20, 1}}, {4, {{}, 20, 1}}}, kView);
}

} // namespace

/// What a video editor needs of an export.
class EditorFilesTest : public QObject {
  Q_OBJECT

private slots:
  void cleanup() { project().clear(); }

  void aVideoDecodesAsItWasDrawn_data() {
    QTest::addColumn<QString>("suffix");
    QTest::addColumn<int>("quality");
    QTest::addColumn<bool>("isClear");
    QTest::addColumn<QString>("format");
    QTest::addColumn<int>("tolerance");
    QTest::newRow("MP4") << "mp4" << 0 << false << "h264,yuv420p" << 255;
    QTest::newRow("MP4 to edit") << "mp4" << 1 << false << "h264,yuv444p" << 30;
    QTest::newRow("ProRes") << "mov" << 0 << false << "prores,yuv422p10le" << 255;
    QTest::newRow("ProRes to edit") << "mov" << 1 << false << "prores,yuv444p12le" << 10;
    QTest::newRow("ProRes, clear") << "mov" << 0 << true << "prores,yuva444p12le" << 15;
    QTest::newRow("WebM to edit") << "webm" << 1 << false << "vp9,yuv444p" << 40;
    QTest::newRow("WebM, clear") << "webm" << 0 << true << "vp9,yuv420p" << 255;
  }
  void aVideoDecodesAsItWasDrawn() {
    QFETCH(QString, suffix);
    QFETCH(int, quality);
    QFETCH(bool, isClear);
    QFETCH(QString, format);
    QFETCH(int, tolerance);
    project().setBackgroundColor(QColor(230, 60, 20, isClear ? 100 : 255));
    fields();
    ShortFilm film(crowd(30));
    const QString video = scratchPath("film." + suffix);
    const QList<QImage> drawn = film.frames({{"VIDEO", video}, {"QUALITY", quality}, {"TO", 2}});
    QCOMPARE(film.warnings, "");
    QCOMPARE(outputOf("ffprobe", {"-show_entries",
                                  "stream=codec_name,pix_fmt,color_space,color_transfer,color_primaries",
                                  "-of", "csv=p=0", video})
                 .trimmed(),
             format.toLatin1() + ",bt709,iec61966-2-1,bt709");
    const QList<QImage> frames = decoded(video);
    QCOMPARE(frames.size(), 4);
    QCOMPARE(drawn[0].pixelColor(4, 4).alpha(), isClear ? 100 : 255);
    for (const QRect &flat : {QRect(2, 2, 4, 4), QRect(330, 250, 4, 4)})
      QVERIFY2(
          largestDifference(frames[0], drawn[0], flat) <= 3,
          qPrintable(frames[0].pixelColor(flat.center()).name() + drawn[0].pixelColor(flat.center()).name()));
    for (int index = 0; index < 4; ++index) {
      const int found = largestDifference(frames[index], drawn[index]);
      QVERIFY2(found <= tolerance, qPrintable(QString::number(found)));
    }
  }

  void aFormatThatFallsShortSaysSoBeforeTheWork() {
    project().setBackgroundColor(Qt::transparent);
    ShortFilm film(crowd(30));
    for (const char *name : {"clear.mp4", "clear.gif"}) {
      QString saidAtFirst = "nothing was drawn";
      const Call call("exportanimation", film.parameters({{"VIDEO", scratchPath(name)}}),
                      [&](Call &own, const QString &) {
                        saidAtFirst = own.progress() <= 2 ? own.warnings() : saidAtFirst;
                      });
      TL_VERIFY_CONTAINS(saidAtFirst, "It gets white there");
      QVERIFY(qGray(decoded(scratchPath(name)).at(0).pixel(3, 3)) > 252);
    }
    film.frames({{"VIDEO", scratchPath("labels.mp4")}, {"CONTENT", 1}});
    TL_VERIFY_CONTAINS(film.warnings, "cannot have a transparent ground");
    QVERIFY(!QFile::exists(scratchPath("labels.mp4")));
    film.frames({{"VIDEO", scratchPath("thin.webm")}, {"QUALITY", 1}, {"TO", 1}});
    TL_VERIFY_CONTAINS(film.warnings, "gets fringes");
  }

  void theLabelsOverTheRestAreTheWholeFilm_data() {
    QTest::addColumn<QString>("frame");
    for (const char *frame : {"none", "a note and a title", "a layout"})
      QTest::newRow(frame) << frame;
  }
  void theLabelsOverTheRestAreTheWholeFilm() {
    QFETCH(QString, frame);
    QgsVectorLayer *ground = fields();
    ShortFilm film(crowd());
    QVariantMap options{{"FADE", 0.8}, {"MARKER", true}, {"TRAIL", true}};
    if (frame == "a layout") {
      addMapWithFiveItems(*addLayout("page", kView + QSize(40, 60)), {{20, 40}, kView}, ground->crs(),
                          ground->extent(), {ground});
      options["LAYOUT"] = "page";
    } else if (frame != "none") {
      decorate("TitleLabel", {{"Label", "A title over the labels"}});
      auto *note = new QgsTextAnnotation;
      note->setMapPositionCrs(ground->crs());
      note->setFrameSizeMm({40, 30});
      project().annotationManager()->addAnnotation(note);
    }
    const auto oneCore = exportOnOneCore();
    const QList<QImage> whole = film.frames(options);
    const QList<QImage> labels = film.frames(with(options, {{"CONTENT", 1}}));
    const QList<QImage> rest = film.frames(with(options, {{"CONTENT", 2}}));
    QVERIFY(!film.warnings.contains("blend mode"));
    QCOMPARE(labels.size(), 8);
    QVERIFY(!whole[0].hasAlphaChannel());
    for (int index = 0; index < labels.size(); ++index) {
      QVERIFY(largestDifference(over(labels[index], rest[index]), whole[index]) <= kRounding + 2);
      const int inked =
          countOf(labels[index], [](const QColor &color, int, int) { return color.alpha() > 0; });
      QVERIFY(inked > 5000 && inked < kView.width() * kView.height() / 3);
    }
    QCOMPARE(countOf(rest[3],
                     [](const QColor &color, int, int) { return color.blue() > 240 && color.green() < 40; }),
             0);
  }

  void labelsWithABlendModeCannotBeLaidOver() {
    QgsVectorLayer *layer = crowd(30);
    QgsPalLayerSettings settings = layer->labeling()->settings();
    QgsTextFormat format = settings.format();
    format.setBlendMode(QPainter::CompositionMode_Multiply);
    settings.setFormat(format);
    setLabeling(layer, settings);
    ShortFilm film(layer);
    for (const int content : {0, 1, 2}) {
      film.frames({{"CONTENT", content}, {"TO", 1}});
      QCOMPARE(film.warnings.contains("blend mode"), content > 0);
    }
  }

  void handlesHoldTheFirstAndTheLastPicture() {
    ShortFilm film(crowd(30));
    const auto oneCore = exportOnOneCore();
    const QList<QImage> plain = film.frames({{"FROM", 1}, {"TO", 3}});
    const QList<QImage> held =
        film.frames({{"FROM", 1}, {"TO", 3}, {"HANDLES", 1.5}, {"VIDEO", scratchPath("held.mov")}});
    QCOMPARE(film.warnings, "");
    QCOMPARE(held.size(), 10);
    const QList<QImage> video = decoded(scratchPath("held.mov"));
    QCOMPARE(video.size(), 10);
    for (int index = 0; index < held.size(); ++index) {
      QVERIFY(largestDifference(held[index], plain[std::clamp(index - 3, 0, 3)]) <= kRounding);
      QCOMPARE(video[index] == video[3], index <= 3);
      QCOMPARE(video[index] == video[6], index >= 6);
    }
    QCOMPARE(film.frames({{"FROM", -1}, {"TO", 9}}).size(), 8);
    TL_VERIFY_CONTAINS(film.warnings, "ask for -1.000 to 9.000 s, which is cut to the film");
  }

  void aVideoHasEachFrameOfAHoldAtItsTime_data() {
    QTest::addColumn<QString>("suffix");
    QTest::addColumn<double>("fps");
    QTest::addColumn<QString>("rate");
    QTest::newRow("MP4") << "mp4" << 29.97 << "30000/1001";
    QTest::newRow("ProRes") << "mov" << 12.5 << "25/2";
    QTest::newRow("WebM") << "webm" << 7.0 << "7/1";
    QTest::newRow("GIF") << "gif" << 10.0 << "10/1";
    QTest::newRow("slow") << "mp4" << 0.7 << "7/10";
  }
  void aVideoHasEachFrameOfAHoldAtItsTime() {
    QFETCH(QString, suffix);
    QFETCH(double, fps);
    QFETCH(QString, rate);
    fields();
    ShortFilm film(crowd(30), holdingCamera());
    const QString video = scratchPath("hold." + suffix);
    const QList<QImage> drawn = film.frames({{"VIDEO", video}, {"FPS", fps}, {"HANDLES", 1}, {"TO", 2}});
    QCOMPARE(film.warnings, "");
    QCOMPARE(outputOf("ffprobe", {"-show_entries", "stream=r_frame_rate", "-of", "csv=p=0", video}).trimmed(),
             rate);
    const QList<QImage> frames = decoded(video);
    QCOMPARE(frames.size(), drawn.size());
    const auto wrongPixels = [&](int index, int other) {
      return countOf(frames[index].copy(200, 100, 240, 200), [&](const QColor &color, int x, int y) {
        return std::abs(qGray(color.rgb()) - qGray(drawn[other].pixel(x + 200, y + 100))) > 20;
      });
    };
    for (int index = 0; index + 1 < frames.size(); ++index) {
      if (drawn[index] != drawn[index + 1])
        QVERIFY(wrongPixels(index, index) < wrongPixels(index, index + 1) &&
                wrongPixels(index + 1, index + 1) < wrongPixels(index + 1, index));
    }
  }

  void aHoldIsOnePicture() {
    DrawingCounter drawings;
    fieldColoured("drawn()");
    ShortFilm film(crowd(), holdingCamera());
    decorate("TitleLabel", {{"Label", "[% @stop_name %] [% @map_scale %]"}});
    const QList<QImage> frames = film.frames({{"FPS", 10}});
    QCOMPARE(drawings.count, 11);
    QCOMPARE(frames.count(frames.last()), 30);

    // A clock changes each frame, but not the map under it. Each thread draws that once.
    decorate("TitleLabel", {{"Label", "[% @frame_number %]"}});
    const auto oneCore = exportOnOneCore();
    drawings.count = 0;
    const QList<QImage> counted = film.frames({{"FPS", 10}});
    QCOMPARE(drawings.count, 12);
    QCOMPARE(counted.count(counted.last()), 1);
  }

  void whatChangesInAHoldIsDrawn_data() {
    QTest::addColumn<QString>("what");
    for (const char *what : {"a background's colour", "a label's colour", "a layout's clock"})
      QTest::newRow(what) << what;
  }
  void whatChangesInAHoldIsDrawn() {
    QFETCH(QString, what);
    const QString colour = "if(@frame_number < 6, 'red', 'blue')";
    QgsVectorLayer *ground = fieldColoured(what == "a background's colour" ? colour : "'red'");
    QgsVectorLayer *places = crowd(30);
    if (what == "a label's colour") {
      QgsPalLayerSettings settings = places->labeling()->settings();
      settings.dataDefinedProperties().setProperty(int(QgsPalLayerSettings::Property::Color),
                                                   QgsProperty::fromExpression(colour));
      setLabeling(places, settings);
    }
    ShortFilm film(places, holdingCamera());
    QVariantMap options;
    if (what == "a layout's clock") {
      QgsPrintLayout *layout = addLayout("page", kView);
      addItem<QgsLayoutItemMap>(*layout, {{}, kView})->zoomToExtent(ground->extent());
      addItem<QgsLayoutItemLabel>(*layout, {5, 5, 90, 30})->setText("[% " + colour + " %]");
      options["LAYOUT"] = "page";
    }
    const QList<QImage> frames = film.frames(options);
    QVERIFY(largestDifference(frames[4], frames[5]) <= kRounding);
    QVERIFY(largestDifference(frames[5], frames[6]) > 100);
    QVERIFY(largestDifference(frames[6], frames[7]) <= kRounding);
  }

  void largeFramesGetFewerThreads() {
    QCOMPARE(mostThreadsFor({3840, 2160}), 4);
    QCOMPARE(mostThreadsFor({1920, 1080}), 16);
    QCOMPARE(mostThreadsFor({16384, 16384}), 1);
  }

  void aSlowExportSaysHowLongItWillTake() {
    ShortFilm film(crowd(30));
    QStringList steps;
    const Call call("exportanimation", film.parameters({}), [&](Call &, const QString &step) {
      steps << step;
      QThread::msleep(300);
    });
    QVERIFY2(!steps.filter(QRegularExpression("^Rendering frame \\d of 8; about \\d+ s left$")).isEmpty(),
             qPrintable(steps.join('|')));
  }
};

TL_QGIS_TEST_MAIN(EditorFilesTest)
#include "editor_files_test.moc"
