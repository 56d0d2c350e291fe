#pragma once

#include "core/run/random.h"
#include "processing/labels/style/properties.h"
#include "tests/support/qgis_session.h"

#include <qgscategorizedsymbolrenderer.h>
#include <qgsgraduatedsymbolrenderer.h>
#include <qgslinesymbol.h>
#include <qgsmarkersymbol.h>
#include <qgsrulebasedlabeling.h>
#include <qgsrulebasedrenderer.h>
#include <qgssinglesymbolrenderer.h>
#include <qgssymbollayer.h>

/// Label settings and renderers from a seed, for a layer with the fields name, kind, n and tint.
namespace tl::test {

#if _QGIS_VERSION_INT >= 33600
constexpr auto kFillColor = QgsSymbolLayer::Property::FillColor;
constexpr auto kStrokeColor = QgsSymbolLayer::Property::StrokeColor;
#else
constexpr auto kFillColor = QgsSymbolLayer::PropertyFillColor;
constexpr auto kStrokeColor = QgsSymbolLayer::PropertyStrokeColor;
#endif

class RandomStyle {
public:
  using Property = QgsPalLayerSettings::Property;

  /// Scale ranges are chosen around `scale`.
  RandomStyle(int seed, double scale, bool zooms) : mRandom(seed), mScale(scale), mZooms(zooms) {}

  bool hasLeaders() const { return mHasLeaders; }

  /// The markers are invisible, so that all ink is the labels'.
  void apply(QgsVectorLayer &layer) {
    layer.setRenderer(renderer());
    if (oneIn(5))
      layer.renderer()->setReferenceScale(mScale * mRandom.between(0.8, 1.4));
    if (oneIn(5))
      layer.setOpacity(0.4);
    if (oneIn(2)) {
      layer.setLabeling(new QgsVectorLayerSimpleLabeling(settings()));
    } else {
      auto *root = new QgsRuleBasedLabeling::Rule(nullptr);
      addLabelRules(*root, 0);
      layer.setLabeling(new QgsRuleBasedLabeling(root));
    }
    layer.setLabelsEnabled(true);
  }

private:
  bool oneIn(int count) { return mRandom.below(count) == 0; }
  template <typename Value>
  Value oneOf(std::initializer_list<Value> values) {
    return values.begin()[mRandom.below(int(values.size()))];
  }
  template <typename Enum>
  Enum anyOf(Enum, int count) {
    return Enum(mRandom.below(count));
  }
  QString filter() {
    return oneOf({"kind = 'a'", "kind <> 'b'", "n > 4", "n % 2 = 0", "$id < 5", "@map_scale > 1 AND n < 7"});
  }
  /// The zoomed-in and the zoomed-out limit.
  std::pair<int, int> scaleRange() {
    return oneOf<std::pair<int, int>>(
        {{0, 0}, {0, 0}, {int(mScale / 2), int(mScale * 2)}, {0, int(mScale / 2)}, {int(mScale * 2), 0}});
  }

  QgsSymbol *marker() {
    return simpleSymbol<QgsMarkerSymbol>(
        {{"color", "20,90,160,0"}, {"outline_style", "no"}, {"size", QString::number(mMarkerSize)}});
  }

  QgsFeatureRenderer *renderer() {
    switch (mRandom.below(5)) {
    case 0:
      return new QgsCategorizedSymbolRenderer("kind", {{"a", marker(), "a"}, {"b", marker(), "b", oneIn(2)}});
    case 1:
      return new QgsGraduatedSymbolRenderer("n",
                                            {{0, 3, marker(), "few"}, {5, 20, marker(), "many", !oneIn(4)}});
    case 2: {
      auto *root = new QgsRuleBasedRenderer::Rule(nullptr);
      for (int i = 0; i < 2; ++i) {
        const auto [zoomedIn, zoomedOut] = scaleRange();
        root->appendChild(new QgsRuleBasedRenderer::Rule(marker(), zoomedIn, zoomedOut, filter()));
        root->children().back()->setActive(!oneIn(4));
      }
      if (oneIn(2))
        root->appendChild(new QgsRuleBasedRenderer::Rule(marker(), 0, 0, "ELSE", {}, {}, true));
      return new QgsRuleBasedRenderer(root);
    }
    default:
      return new QgsSingleSymbolRenderer(marker());
    }
  }

  void addLabelRules(QgsRuleBasedLabeling::Rule &parent, int depth) {
    for (int i = 0, count = 2 + mRandom.below(2 - depth); i < count; ++i) {
      const bool isElse = i + 1 == count && oneIn(2);
      const bool isGroup = depth == 0 && oneIn(4);
      const auto [zoomedIn, zoomedOut] = scaleRange();
      auto *rule =
          new QgsRuleBasedLabeling::Rule(isGroup ? nullptr : new QgsPalLayerSettings(settings()), zoomedIn,
                                         zoomedOut, isElse ? "ELSE" : filter(), {}, isElse);
      rule->setActive(!oneIn(6));
      if (isGroup)
        addLabelRules(*rule, 1);
      parent.appendChild(rule);
    }
  }

  void chooseText(QgsPalLayerSettings &settings, QgsTextFormat &format) {
    settings.fieldName =
        oneOf({"name", "name", "name || ' ' || n", "n * 1.25", "if(n = 3, to_int('x'), name)",
               "name || '\\n' || kind", "name || ' ' || format_date(@map_start_time, 'mm:ss')",
               "concat(left(name, 3), ' 1:', round(@map_scale, -2))",
               "attribute(if(@map_scale > 1, 'kind', 'name')) || $id", "eval('name') || @layer_name"});
    settings.isExpression = settings.fieldName != "name";
    if (oneIn(7)) {
      settings.fieldName = "'<u>' || name || '</u> <span style=\"color:red\">' || n || '</span>'";
      settings.isExpression = true;
      format.setAllowHtmlFormatting(true);
    }
    settings.formatNumbers = settings.plusSign = oneIn(3);
    settings.useSubstitutions = oneIn(4);
    settings.substitutions = QgsStringReplacementCollection(QList{QgsStringReplacement("a", "aa")});
    settings.autoWrapLength = oneIn(5) ? 5 : 0;
    settings.multilineAlign = anyOf(settings.multilineAlign, 4);
    if (oneIn(4))
      format.setCapitalization(anyOf(format.capitalization(), 3));
    if (oneIn(10))
      format.setOrientation(decltype(format.orientation())(1));
  }

  void chooseFont(QgsPalLayerSettings &settings, QgsTextFormat &format) {
    QFont font(oneOf({"Open Sans", "DejaVu Serif"}));
    font.setUnderline(oneIn(6));
    font.setStrikeOut(oneIn(10));
    font.setLetterSpacing(QFont::AbsoluteSpacing, oneIn(5) ? 2 : 0);
    font.setWordSpacing(oneIn(6) ? 6 : 0);
    format.setFont(font);
    format.setNamedStyle(oneOf({"", "Bold", "Bold Italic"}));
    format.setSize(11 + mRandom.below(6));
    format.setSizeUnit(oneIn(2) ? format.sizeUnit() : oneOf({compat::kPixels, compat::kMapUnits}));
    format.setColor(QColor(oneOf({"black", "navy", "darkred"})));
    format.setOpacity(oneIn(6) ? 0.6 : 1);
    for (const auto &[property, expression] : std::initializer_list<std::pair<Property, const char *>>{
             {Property::Size, "@value + n % 4"},
             {Property::Color, "tint"},
             {Property::Bold, "n > 3"},
             {Property::Color, "set_color_part(@symbol_color, 'alpha', 255)"},
             {Property::Show, "n <> 2"},
             {Property::FontCase, "if(kind = 'a', 'Upper', NULL)"},
             {Property::Size, "if(n > 5, NULL, scale_linear(@map_scale, 1, 10000, 10, 12 + n))"},
             {Property::BufferSize, "n / 8"},
             {Property::ShapeDraw, "kind = 'a'"},
             {Property::ShapeSizeX, "n / 4"}}) {
      if (oneIn(9))
        define(settings, property, expression);
    }
  }

  void chooseEffects(QgsTextFormat &format) {
    format.buffer().setEnabled(oneIn(3));
    format.buffer().setColor(Qt::yellow);
    format.buffer().setSize(mRandom.between(0.5, 1.5));
    QgsTextBackgroundSettings &shape = format.background();
    shape.setEnabled(oneIn(3));
    shape.setType(oneOf({shape.ShapeRectangle, shape.ShapeSquare, shape.ShapeEllipse, shape.ShapeCircle,
                         shape.ShapeMarkerSymbol}));
    shape.setFillColor(QColor(140, 220, 140));
    shape.setStrokeWidth(oneIn(2) ? 0.4 : 0);
    shape.setSize({mRandom.between(0.2, 2), 0.5});
    shape.setOffset({oneIn(4) ? 3.0 : 0.0, 0});
    shape.setRadii(oneIn(3) ? QSizeF(1, 1) : QSizeF(0, 0));
    shape.setMarkerSymbol(simpleSymbol<QgsMarkerSymbol>({{"name", "diamond"}, {"color", "orange"}}));
    if (oneIn(2))
      shape.markerSymbol()->symbolLayer(0)->setDataDefinedProperty(
          kFillColor, QgsProperty::fromExpression("if(n > 4, 'cyan', 'pink')"));
    format.shadow().setEnabled(oneIn(4));
    format.shadow().setOffsetDistance(mRandom.between(0.3, 3));
    format.shadow().setOffsetAngle(mRandom.below(360) - 180);
  }

  /// Only placements that offer one place.
  void choosePlace(QgsPalLayerSettings &settings) {
    settings.placement = compat::LabelPlacement::OverPoint;
    define(settings, Property::OffsetQuad, oneOf({"1", "5", "n % 9"}));
    settings.xOffset = mRandom.between(-3, 3);
    settings.yOffset = mRandom.between(-8, 8);
    settings.dist = 2;
    switch (mRandom.below(10)) {
    case 0:
      settings.angleOffset = mRandom.between(-180, 180);
      break;
    case 1:
      define(settings, Property::LabelRotation, "n * 33");
      break;
    case 2:
      define(settings, Property::PositionX, "if(n > 2, $x + 30, NULL)");
      define(settings, Property::PositionY, "$y - 25");
      define(settings, Property::Hali, "'Center'");
      define(settings, Property::Vali, oneOf({"'Half'", "'Top'"}));
      break;
    case 3:
      settings.geometryGeneratorEnabled = true;
      settings.geometryGenerator = "translate($geometry, 3 * n, -20)";
      break;
    case 4:
      // QGIS would shift such a label a little with the zoom, and ours never move.
      if (mZooms)
        break;
      settings.placement = compat::LabelPlacement::OrderedPositionsAroundPoint;
      settings.offsetType = compat::kFromSymbolBounds;
      define(settings, Property::PredefinedPositionOrder, "array('R', 'TL', 'BSR')[n % 3]");
      break;
    case 5:
      settings.placement = compat::LabelPlacement::AroundPoint;
      break;
    case 6:
      define(settings, Property::OffsetXY, "array(n, -2)");
      break;
    default:
      break;
    }
    if (oneIn(6)) {
      auto *callout = new QgsSimpleLineCallout;
      callout->setEnabled(mHasLeaders = true);
      callout->lineSymbol()->symbolLayer(0)->setDataDefinedProperty(kStrokeColor,
                                                                    QgsProperty::fromField("tint"));
      settings.setCallout(callout);
    }
  }

  QgsPalLayerSettings settings() {
    QgsPalLayerSettings settings;
    QgsTextFormat format;
    chooseFont(settings, format);
    chooseText(settings, format);
    chooseEffects(format);
    settings.setFormat(format);
    choosePlace(settings);
    settings.scaleVisibility = oneIn(6);
    std::tie(settings.maximumScale, settings.minimumScale) = scaleRange();
    // There is room for all, in a known order.
    compat::showAllLabels(settings);
    settings.obstacleSettings().setIsObstacle(false);
    define(settings, Property::ZIndex, QString("%1 + $id / 100").arg(++mCount));
    return settings;
  }

  Random mRandom;
  double mScale;
  bool mZooms;
  int mMarkerSize = 2 + mRandom.below(5);
  int mCount = 0;
  bool mHasLeaders = false;
};

} // namespace tl::test
