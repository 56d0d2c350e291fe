#include "processing/input/maplibre/gl_layer.h"

#include "processing/input/maplibre/gl_expression.h"
#include "processing/input/maplibre/gl_icon.h"
#include "processing/input/styles/style_xml.h"

#include <qgsmapboxglstyleconverter.h>

namespace tl {
namespace {

/// QGIS gets this field in place of a text that it cannot convert, and wraps it as it would that text.
constexpr auto kStandInField = "temporal_labeling_text";

/// From straight above, a block looks like its outline filled.
void flattenBlocks(QVariantMap &layer) {
  const QVariantMap blocks = layer["paint"].toMap();
  QVariantMap paint;
  for (const QString property : {"color", "opacity", "pattern"}) {
    if (blocks.contains("fill-extrusion-" + property))
      paint["fill-" + property] = blocks["fill-extrusion-" + property];
  }
  layer["type"] = "fill";
  layer["paint"] = paint;
}

/// Says where a text stands in the terms that QGIS converts. Otherwise it would lie on its own icon, or ask
/// for a point where the tiles have a road.
void simplifyPlacement(QVariantMap &layout) {
  if (const QVariant placement = withoutTokensAndStops(layout.value("symbol-placement"));
      placement.isValid()) {
    const QString finest = (placement.toList().isEmpty() ? placement : placement.toList().last()).toString();
    layout["symbol-placement"] = finest.startsWith("line") ? "line" : "point";
  }
  QVariantList offset = layout.value("text-offset").toList();
  const QString firstChoice = layout.value("text-variable-anchor").toList().value(0).toString();
  const bool hasChoice = QRegularExpression("^(center|left|right|top|bottom)").match(firstChoice).hasMatch();
  if (hasChoice)
    layout["text-anchor"] = firstChoice;
  if (const double radius = layout.value("text-radial-offset").toDouble(); radius > 0)
    offset = {radius, radius};
  else if (!hasChoice || offset.size() != 2)
    return;
  const QString anchor = layout.value("text-anchor").toString();
  const auto away = [&](int axis, const char *nearSide, const char *farSide) {
    return std::abs(offset[axis].toDouble()) *
           (int(anchor.contains(nearSide)) - int(anchor.contains(farSide)));
  };
  layout["text-offset"] = QVariantList{away(0, "left", "right"), away(1, "top", "bottom")};
}

/// QGIS 3.22 draws every halo opaque, and so a clear one black.
void keepOpacityOfHalo(QgsPalLayerSettings &settings) {
  QgsTextFormat format = settings.format();
  QgsTextBufferSettings &halo = format.buffer();
  if (settings.dataDefinedProperties().isActive(int(QgsPalLayerSettings::Property::BufferColor)))
    return;
  halo.setOpacity(halo.opacity() * halo.color().alphaF());
  halo.setColor(halo.color().rgb());
  halo.setEnabled(halo.enabled() && halo.opacity() > 0);
  settings.setFormat(format);
}

/// Converts one layer. Each `take…` function removes from its JSON what QGIS would lose, to be put into the
/// rules afterwards.
class LayerConversion {
public:
  LayerConversion(const QVariantMap &layer, const SpriteSheet &sprites, StyleLosses &losses)
      : mLayer(layer), mLayout(layer["layout"].toMap()), mPaint(layer["paint"].toMap()), mSprites(sprites),
        mIcon(layer, sprites), mLosses(losses) {}

  GlRules rules(int lastLevel) {
    takeFilter();
    takeText();
    const bool hasIconOrText = takeIcon() || mLayout.contains("text-field");
    if (mLayer["type"] == "symbol" && !hasIconOrText)
      return {};
    simplifyPlacement(mLayout);
    takeUnsafeProperties(mLayout);
    takeUnsafeProperties(mPaint);
    if (!mPaint.contains("text-halo-color"))
      mPaint.remove("text-halo-width");
    GlRules rules = convertedByQgis();
    for (QgsVectorTileBasicRendererStyle &rule : rules.symbols) {
      setFilterAndZooms(rule, lastLevel);
      if (!mIcon.names().isEmpty() && rule.symbol())
        mIcon.putInto(*rule.symbol());
    }
    for (QgsVectorTileBasicLabelingStyle &rule : rules.labels) {
      setFilterAndZooms(rule, lastLevel);
      rule.setLabelSettings(completed(rule.labelSettings()));
    }
    return rules;
  }

private:
  QString id() const { return mLayer["id"].toString(); }

  void takeFilter() {
    if (!mLayer.contains("filter") || qgisConverts(mLayer["filter"]))
      return;
    mFilter = translated(mLayer.take("filter"));
    if (!mFilter)
      mLosses.warn(id(), Text::tr("QGIS cannot convert the filter, so all features pass it."));
  }

  void takeText() {
    const QVariant written = mLayout.take("text-field");
    if (!written.isValid() || written == "")
      return;
    const QVariant text = withoutTokensAndStops(written);
    // QGIS crashes on braces that are not in pairs.
    static const QRegularExpression kWithTokens(R"(^[^{}]*(\{[^{}]+\}[^{}]*)+$)");
    const bool hasTokens = kWithTokens.match(written.toString()).hasMatch();
    if (hasTokens || qgisConverts(text)) {
      mLayout["text-field"] = hasTokens ? written : text;
      return;
    }
    mLayout["text-field"] = '{' + QString(kStandInField) + '}';
    mText = translated(text);
    QStringList fields = fieldsReadBy(text);
    if (mText && fields.isEmpty())
      return;
    if (const QStringList names = fields.filter("name", Qt::CaseInsensitive);
        !names.isEmpty() || fields.isEmpty())
      fields = names.isEmpty() ? QStringList{"name"} : names;
    mLosses.warn(
        id(),
        Text::tr("QGIS cannot convert the text, so the labels take it from “%1”.").arg(fields.join("”, “")));
    std::ranges::transform(fields, fields.begin(), &QgsExpression::quotedColumnRef);
    mText = mText.value_or("coalesce(" + fields.join(", ") + ')');
  }

  void takeUnsafeProperties(QVariantMap &properties) {
    for (const QString &name : properties.keys()) {
      if (isSafeForQgis(properties[name]))
        continue;
      properties.remove(name);
      mLosses.warn(id(), Text::tr("QGIS cannot convert “%1”, so that is left out.").arg(name));
    }
  }

  /// Returns whether the layer has an icon that can be drawn.
  bool takeIcon() {
    const QVariant image = mLayout.take("icon-image");
    mLayout.remove("icon-size");
    if (!mIcon.names().isEmpty())
      mLayout["icon-image"] = mIcon.names().front();
    else if (!mIcon.isUnderstood())
      mLosses.warn(id(), Text::tr("QGIS cannot convert what chooses the icon, so none is drawn."));
    else if (image.isValid() && image != "")
      mLosses.warn(id(), Text::tr("The style has no sprite for the icon, so none is drawn."));
    return !mIcon.names().isEmpty();
  }

  GlRules convertedByQgis() {
    QgsMapBoxGlStyleConversionContext context;
    context.setTargetUnit(compat::kMillimetres);
    context.setPixelSizeConversionFactor(kMillimetresInStylePixel);
    context.setSprites(mSprites.image(), mSprites.index());
    // QGIS passes over the warnings about a background, and does not name it in them.
    context.setLayerId(id());
    mLayer["layout"] = mLayout;
    mLayer["paint"] = mPaint;
    QgsMapBoxGlStyleConverter converter;
    converter.convert(QVariantMap{{"layers", QVariantList{mLayer}}}, &context);
    const std::unique_ptr<QgsVectorTileRenderer> renderer(converter.renderer());
    const std::unique_ptr<QgsVectorTileLabeling> labeling(converter.labeling());
    GlRules rules{.symbols = dynamic_cast<const QgsVectorTileBasicRenderer &>(*renderer).styles(),
                  .labels = dynamic_cast<const QgsVectorTileBasicLabeling &>(*labeling).styles()};
    QStringList reasons = converter.warnings() + context.warnings();
    reasons.replaceInStrings(id() + ": ", QString());
    reasons.removeDuplicates();
    if (rules.symbols.isEmpty() && rules.labels.isEmpty()) {
      mLosses.warn(
          id(),
          Text::tr("QGIS cannot convert this, so it is not drawn. %1").arg(reasons.join(". ")).trimmed());
      return {};
    }
    for (const QString &reason : std::as_const(reasons))
      mLosses.inform(id(), Text::tr("QGIS converts only a part of the look. %1").arg(reason));
    return rules;
  }

  QgsPalLayerSettings completed(QgsPalLayerSettings settings) const {
    if (mText) {
      settings.fieldName =
          textExpressionOf(settings).replace(QgsExpression::quotedColumnRef(kStandInField), *mText);
      settings.isExpression = true;
    }
    if (!mIcon.names().isEmpty())
      mIcon.putBehind(settings);
    keepOpacityOfHalo(settings);
    return settings;
  }

  void setFilterAndZooms(auto &rule, [[maybe_unused]] int lastLevel) {
    if (mFilter)
      rule.setFilterExpression(*mFilter);
#if _QGIS_VERSION_INT < 33200
    // This QGIS takes all zooms beyond the last level for that level. Most published tiles end at 14, and
    // their styles name shops and side streets from 15 on. So a filter tells those zooms apart.
    if (mLayer["type"] != "symbol") {
      if (rule.minZoomLevel() > lastLevel)
        mLosses.inform(
            id(), Text::tr("This QGIS never draws lines or areas that start beyond the tiles' last level."));
      return;
    }
    QStringList conditions;
    if (!rule.filterExpression().isEmpty())
      conditions << '(' + rule.filterExpression() + ')';
    if (const int end = mLayer.value("maxzoom").toInt(); end > lastLevel)
      conditions.prepend(QStringLiteral("round(@vector_tile_zoom) < %1").arg(end));
    if (rule.minZoomLevel() > lastLevel) {
      conditions.prepend(QStringLiteral("round(@vector_tile_zoom) >= %1").arg(rule.minZoomLevel()));
      rule.setMinZoomLevel(lastLevel);
    }
    rule.setFilterExpression(conditions.join(" AND "));
#endif
  }

  QVariantMap mLayer;
  QVariantMap mLayout;
  QVariantMap mPaint;
  const SpriteSheet &mSprites;
  GlIcon mIcon;
  StyleLosses &mLosses;
  /// These are set where they take the place of QGIS's own.
  std::optional<QString> mFilter;
  std::optional<QString> mText;
};

} // namespace

GlRules rulesOfGlLayer(QVariantMap layer, const SpriteSheet &sprites, int lastLevel, StyleLosses &losses) {
  if (layer["type"] == "fill-extrusion") {
    losses.inform(layer["id"].toString(),
                  Text::tr("QGIS cannot convert blocks with a height, so they are drawn flat."));
    flattenBlocks(layer);
  }
  return LayerConversion(layer, sprites, losses).rules(lastLevel);
}

} // namespace tl
