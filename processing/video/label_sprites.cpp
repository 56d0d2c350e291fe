#include "processing/video/label_sprites.h"

#include "processing/basics/map_crs.h"
#include "processing/style/layer_style.h"

#include <qgsexpressioncontextutils.h>
#include <qgstextrenderer.h>
#include <qgsvectorlayerlabeling.h>

namespace tl {
namespace {

using Property = QgsPalLayerSettings::Property;

/// Sprites have twice the pixels, so that they glide by fractions of one and stay sharp.
constexpr double kOversampling = 2;
/// Planned pixels around the box, for a shadow or a background that the user has added.
constexpr double kBorder = 10;

Track trackOf(const QgsGeometry &geometry) {
  std::vector<Fix> fixes;
  for (auto vertex = geometry.vertices_begin(); vertex != geometry.vertices_end(); ++vertex) {
    const Time time = std::isfinite((*vertex).z()) ? fromSeconds((*vertex).z()) : 0;
    if (fixes.empty() || time > fixes.back().time)
      fixes.push_back({time, {(*vertex).x(), (*vertex).y()}});
  }
  return Track(fixes);
}

} // namespace

std::optional<LabelSprites> LabelSprites::of(const QgsVectorLayer &activities) {
  if (!activities.labelsEnabled() || !placesLabelsAsPlanned(activities))
    return std::nullopt;
  LabelSprites sprites;
  sprites.mSettings = activities.labeling()->settings();
  sprites.mCrs = activities.crs();
  sprites.mExpressions.appendScopes(QgsExpressionContextUtils::globalProjectLayerScopes(&activities));
  QgsFeatureIterator features = activities.getFeatures();
  for (QgsFeature feature; features.nextFeature(feature);) {
    if (!feature.geometry().isEmpty())
      sprites.mShowings.push_back({spanIn(feature), trackOf(feature.geometry()), boxIn(feature), feature});
  }
  return sprites;
}

QImage LabelSprites::draw(const Showing &showing, double scale) {
  const Box box = showing.box.grown(kBorder);
  QImage image(QSize(int(std::ceil(box.width * scale / 2)), int(std::ceil(box.height * scale / 2))) * 2,
               QImage::Format_ARGB32_Premultiplied);
  if (image.isNull())
    return image;
  image.fill(Qt::transparent);
  QPainter painter(&image);
  painter.setRenderHint(QPainter::Antialiasing);
  painter.translate(image.width() / 2.0, image.height() / 2.0);
  painter.scale(scale, scale);
  QgsRenderContext context = QgsRenderContext::fromQPainter(&painter);
  context.setScaleFactor(96 / 25.4);
  mExpressions.setFeature(showing.feature);
  context.setExpressionContext(mExpressions);

  const QgsPropertyCollection &properties = mSettings.dataDefinedProperties();
  QgsTextFormat format = mSettings.format();
  format.setDataDefinedProperties(properties);
  format.updateDataDefinedProperties(context);
  format.setDataDefinedProperties({});
  format.setLineHeight(
      properties.valueAsDouble(int(Property::MultiLineHeight), mExpressions, format.lineHeight()));
  const QStringList lines =
      QgsStringUtils::capitalize(showing.feature.attribute(field::kText).toString(), format.capitalization())
          .split('\n');
  const QString alignment =
      properties.valueAsString(int(Property::MultiLineAlignment), mExpressions,
                               QStringList{"Left", "Center", "Right"}.value(int(mSettings.multilineAlign)));
  const int side = alignment == "Left" ? -1 : alignment == "Right" ? 1 : 0;

  // The point is on the last line's baseline, and the text is centred on its box.
  const QFontMetricsF metrics(format.scaledFont(context));
  const double height =
      metrics.height() * (1 + double(lines.size() - 1) * compat::lineHeightOf(format, context));
  QgsTextRenderer::drawText(
      QPointF(side * QgsTextRenderer::textWidth(context, format, lines) / 2, height / 2 - metrics.descent()),
      0,
      QgsTextRenderer::convertQtHAlignment(side < 0   ? Qt::AlignLeft
                                           : side > 0 ? Qt::AlignRight
                                                      : Qt::AlignHCenter),
      lines, context, format);
  return image;
}

void LabelSprites::paint(QPainter &painter, const QgsMapSettings &map, const Moment &moment) {
  const double scale = moment.zoom * painter.device()->devicePixelRatioF() * kOversampling;
  if (std::abs(scale - mScale) > 1e-3 * scale) {
    mSprites.clear();
    mScale = scale;
  }
  const MapProjection projection(mCrs, map.destinationCrs(), map.transformContext());
  std::map<std::size_t, QImage> used;
  painter.save();
  painter.setRenderHint(QPainter::SmoothPixmapTransform);
  for (std::size_t i = 0; i < mShowings.size(); ++i) {
    const auto &[span, track, box, feature] = mShowings[i];
    const Point position =
        span.contains(moment.time) ? projection.toMap(track.at(moment.time)) : Point{NAN, NAN};
    if (!position.isFinite())
      continue;
    const auto known = mSprites.find(i);
    const QImage &sprite = used[i] = known != mSprites.end() ? known->second : draw(mShowings[i], mScale);
    const Time nearestEnd = std::min(span.start > moment.period.start ? moment.time - span.start : kNever,
                                     span.end < moment.period.end ? span.end - moment.time : kNever);
    painter.setOpacity(moment.fade > 0 ? std::clamp(toSeconds(nearestEnd) / moment.fade, kFaintest, 1.0) : 1);
    QRectF target(QPointF(), QSizeF(sprite.size()) * (moment.zoom / mScale));
    target.moveCenter(map.mapToPixel().transform(position.x, position.y).toQPointF() +
                      QPointF(box.left + box.width / 2, -box.bottom - box.height / 2) * moment.zoom);
    painter.drawImage(target, sprite);
  }
  painter.restore();
  mSprites = std::move(used);
}

} // namespace tl
