#include "processing/video/timed/timed_layer.h"

#include "processing/labels/style/play_expressions.h"
#include "processing/qgis/stand_in_layer.h"

#include <qgsvectorlayertemporalproperties.h>

#include <QPointer>

namespace tl {
namespace {

constexpr auto kFrameStartVariable = "map_start_time";
constexpr auto kFrameEndVariable = "map_end_time";

/// A renderer asks for the features in a rectangle, and passes the map's variables along. An aggregate passes
/// those too, but has no rectangle.
bool isForDrawing(QgsFeatureRequest request) {
  return !request.filterRect().isNull() && request.expressionContext()->hasVariable(kFrameStartVariable);
}

/// Returns the times of the film that a map shows. A map with no time shows the film's start, as the style of
/// the labels does.
Span frameOf(const QgsExpressionContext &map, const Clock &clock) {
  const auto timeOf = [&](const char *variable) {
    const QDateTime time = map.variable(variable).toDateTime();
    return time.isValid() ? clock.timeAt(time) : 0;
  };
  const QVariant exactStart = map.variable(variable::kTime);
  return {exactStart.isValid() ? exactStart.toLongLong() : timeOf(kFrameStartVariable),
          timeOf(kFrameEndVariable)};
}

/// Gives the rows of a frame that lie in the request's rectangle. The base class filters and orders them.
class FrameIterator : public QgsAbstractFeatureIterator {
public:
  FrameIterator(std::shared_ptr<const FilmRows> rows, const QgsFeatureRequest &request)
      : QgsAbstractFeatureIterator(request), mRows(std::move(rows)) {
    if (mRows->waitUntilRead(request.feedback()))
      mDrawn = mRows->drawnIn(frameOf(*mRequest.expressionContext(), mRows->clock()));
    const QgsRectangle &view = request.filterRect();
    std::erase_if(mDrawn, [&](const FilmRows::Row *row) { return !view.intersects(row->bounds); });
  }

  bool rewind() override {
    mNext = 0;
    return !mClosed;
  }
  bool close() override { return !std::exchange(mClosed, true); }

protected:
  bool fetchFeature(QgsFeature &feature) override {
    if (mClosed || mNext == mDrawn.size())
      return false;
    feature = mDrawn[mNext++]->feature;
    return true;
  }

private:
  std::shared_ptr<const FilmRows> mRows;
  FilmRows::Drawn mDrawn;
  std::size_t mNext = 0;
};

class FrameSource : public QgsAbstractFeatureSource {
public:
  /// The original may be null.
  FrameSource(const QgsVectorLayer *original, std::shared_ptr<const FilmRows> rows)
      : mWhole(original ? std::make_unique<QgsVectorLayerFeatureSource>(original) : nullptr),
        mRows(std::move(rows)) {}

  QgsFeatureIterator getFeatures(const QgsFeatureRequest &request) override {
    if (isForDrawing(request))
      return std::make_unique<FrameIterator>(mRows, request).release();
    return mWhole ? mWhole->getFeatures(request) : QgsFeatureIterator();
  }

private:
  std::unique_ptr<QgsVectorLayerFeatureSource> mWhole;
  std::shared_ptr<const FilmRows> mRows;
};

} // namespace

std::unique_ptr<QgsVectorLayer> timedLayerFor(QgsVectorLayer &original, std::shared_ptr<const FilmRows> rows,
                                              const QgsCoordinateTransformContext &context) {
  const QgsFields fields = rows->fields();
  const auto makeSource = [whole = QPointer(&original), rows = std::move(rows)] {
    return std::make_unique<FrameSource>(whole, rows);
  };
  std::unique_ptr<QgsVectorLayer> layer = standInLayerFor(original, fields, makeSource, context);
  // With the temporal mode RedrawLayerOnly, QGIS filters no rows itself, and draws the layer anew for each
  // time.
  auto *settings = qobject_cast<QgsVectorLayerTemporalProperties *>(layer->temporalProperties());
  settings->setMode(Qgis::VectorTemporalMode::RedrawLayerOnly);
  settings->setIsActive(true);
  return layer;
}

} // namespace tl
