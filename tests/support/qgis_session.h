#pragma once

#include "processing/animation/map_camera.h"
#include "processing/output/rows/label_rows.h"

#include <qgsapplication.h>
#include <qgsprocessingcontext.h>
#include <qgsprocessingfeedback.h>
#include <qgsproject.h>
#include <qgsvectorlayer.h>

#include <QTemporaryDir>

/// QGIS inside a test or a benchmark, with our provider loaded.
namespace tl::test {

/// Starts a headless QGIS with an empty profile, runs `body`, and ends the process with its result.
[[noreturn]] void withQgis(int argc, char **argv, const std::function<int()> &body);

/// A folder that lasts as long as the process.
QString scratchPath(const QString &name);
QString writeFile(const QString &name, const QByteArray &content);
QByteArray readFile(const QString &path);
/// Empty where the shared data is missing.
QString sharedData(const QString &name);

/// Of a presence's or an activity's row.
inline Span spanIn(const QgsFeature &row, const char *start = field::kStart, const char *end = field::kEnd) {
  return {fromSeconds(row.attribute(start).toDouble()), fromSeconds(row.attribute(end).toDouble())};
}
inline Box boxIn(const QgsFeature &row) {
  const auto number = [&](const char *name) { return row.attribute(name).toDouble(); };
  return {number(field::kBoxLeft), number(field::kBoxBottom), number(field::kBoxWidth),
          number(field::kBoxHeight)};
}

struct Row {
  QString wkt;
  QVariantList values = {};
};
/// A memory layer in the project, such as "Point?crs=EPSG:3857&field=name:string".
QgsVectorLayer *addLayer(const QString &name, const QString &uri, const std::vector<Row> &rows);
MapCamera cameraOf(QgsVectorLayer *layer);
QString saveAs(QgsVectorLayer *layer, const QString &name, const QString &driver);
/// Over-point labels above the feature, with a halo of 1 pixel.
QgsPalLayerSettings labelSettings(const QString &field, double pixels);
void setLabeling(QgsVectorLayer *layer, const QgsPalLayerSettings &settings);

/// For a call that takes it over. Newer QGIS returns a smart pointer.
template <typename Symbol>
Symbol *simpleSymbol(const QVariantMap &properties) {
  return std::unique_ptr<Symbol>(Symbol::createSimple(properties)).release();
}

/// One run of an algorithm, with all that it said.
class Call : public QgsProcessingFeedback {
public:
  /// `id` needs no provider if it is ours. `onProgress` may cancel the run.
  Call(const QString &id, const QVariantMap &parameters,
       const std::function<void(Call &, const QString &)> &onProgress = {});

  QVariant operator[](const QString &name) const { return mResults.value(name); }
  /// An output layer, moved into the project.
  QgsVectorLayer *layer(const QString &name);
  MapCamera camera() { return cameraOf(layer("CAMERA")); }
  QgsProcessingContext &context() { return mContext; }
  /// These three name options by their ids alone, so that a test does not depend on the dialog's titles.
  QString error() const { return withoutTitles(mError); }
  QString warnings() const { return withoutTitles(mWarnings); }
  QString log() const { return withoutTitles(mLog); }
  /// Returns the log, the warnings and the error just as the user reads them.
  QString allAsWorded() const { return mLog + mWarnings + mError; }

  void pushInfo(const QString &info) override { mLog += info + '\n'; }
  void pushWarning(const QString &warning) override { mWarnings += warning + '\n'; }
  void setProgressText(const QString &text) override { mStep = text; }

private:
  static QString withoutTitles(QString text);

  QgsProcessingContext mContext;
  QVariantMap mResults;
  QString mError;
  QString mWarnings;
  QString mLog;
  QString mStep;
};

inline QVariantMap with(QVariantMap parameters, const QVariantMap &changes) {
  parameters.insert(changes);
  return parameters;
}

} // namespace tl::test

#define TL_QGIS_TEST_MAIN(Test)                                                                              \
  int main(int argc, char **argv) {                                                                          \
    tl::test::withQgis(argc, argv, [&] {                                                                     \
      Test test;                                                                                             \
      return QTest::qExec(&test, argc, argv);                                                                \
    });                                                                                                      \
  }

#define TL_VERIFY_CONTAINS(text, part) QVERIFY2((text).contains(part), qPrintable(text))
