#include "processing/input/source/tile_source.h"

#include "core/run/limits.h"
#include "processing/input/styles/style_xml.h"
#include "processing/input/styles/view_dependence.h"
#include "processing/input/tiles/basemap.h"
#include "processing/qgis/messages.h"

#include <qgsdatasourceuri.h>
#include <qgsexpressioncontextutils.h>
#include <qgsmarkersymbol.h>
#include <qgsmemoryproviderutils.h>
#include <qgsnullsymbolrenderer.h>
#include <qgsproject.h>
#include <qgssinglesymbolrenderer.h>
#include <qgsvectorlayer.h>
#include <qgsvectorlayerlabeling.h>
#include <qgsvectortileutils.h>

#include <deque>

namespace tl {
namespace {

/// The last rule of a GL style weighs this many times its first. More keeps to the order more strictly, and
/// shows fewer names.
constexpr double kWeightOfLastRule = 16;

/// QGIS marks no style as converted from GL, but gives each of its rules this obstacle weight.
bool isFromGlStyle(const QgsVectorTileBasicLabelingStyle &style) {
  return qgsDoubleNear(style.labelSettings().obstacleSettings().factor(), 0.1, 1e-6);
}

/// Returns whether QGIS lost a rule's text when it converted a style for a layer of the project.
bool hasLostText(const QgsPalLayerSettings &settings) {
  const QgsExpression text(textExpressionOf(settings));
  return settings.fieldName.isEmpty() || !text.isValid() || text.referencedColumns().contains(QString());
}

std::unique_ptr<QgsFeatureRenderer> rendererFor(const QgsSymbol *icon, const ZoomSteps &steps) {
  const auto *marker = dynamic_cast<const QgsMarkerSymbol *>(icon);
  if (!marker)
    return std::make_unique<QgsNullSymbolRenderer>();
  // The steps rewrite label settings, so the marker passes through them as a label's background.
  QgsTextFormat format;
  format.background().setMarkerSymbol(marker->clone());
  QgsPalLayerSettings settings;
  settings.setFormat(format);
  return std::make_unique<QgsSingleSymbolRenderer>(
      steps.withoutZoomVariables(settings).format().background().markerSymbol()->clone());
}

/// Returns the id by which labels know the project's layer of this basemap. For a published style, that is a
/// layer whose source names the same style.
QString idOfBasemap(const QgsVectorTileLayer &layer, const Run &run) {
  const QUrl style(layer.customProperty(kPublishedAt).toString());
  if (style.isEmpty() || !run.context().project())
    return projectIdOf(layer, run);
  for (const QgsVectorTileLayer *other : run.context().project()->layers<QgsVectorTileLayer *>()) {
    QgsDataSourceUri source;
    source.setEncodedUri(other->source());
    if (QUrl(source.param("styleUrl")) == style)
      return sourceIdOf(*other);
  }
  return {};
}

} // namespace

QString tilesKeyOf(const QgsVectorTileLayer &layer) {
  const QString file = QFileInfo(layer.sourcePath()).canonicalFilePath();
  // The query holds the user's key, which may be renewed.
  return shortHash((file.isEmpty() ? layer.sourcePath().section('?', 0, 0) : file).toUtf8());
}

/// Finds what one rule names in tiles.
class TileSource::Spotter {
public:
  Spotter(const Rule &rule, int index, const ZoomSteps &steps, const QgsExpressionContext &expressions)
      : mRule(rule), mIndex(index), mSteps(steps), mExpressions(expressions),
        mFilter(rule.style.filterExpression()), mText(textExpressionOf(rule.settings)),
        mFiltersByZoom(mentionsScale(rule.style.filterExpression())),
        mShowsBlanks(rule.settings.format().background().enabled()) {
    mExpressions << std::make_unique<QgsExpressionContextScope>().release();
    mExpressions.setFields(rule.fields);
    setZoomVariables(*mExpressions.lastScope(), 0, 0, false);
    mFilter.prepare(&mExpressions);
    mText.prepare(&mExpressions);
    for (std::size_t step = 0; step < steps.all().size(); ++step)
      mActive[step] = rule.style.isActive(steps.all()[step].styleLevel) && !steps.all()[step].times.empty();
  }

  const ZoomSteps::Choice &active() const { return mActive; }

  /// Calls `found` for each feature of the tile that the rule names, with the text of its label.
  void lookIn(const Tile &tile, const QgsRectangle &extent,
              const std::function<void(const QString &, Sighting)> &found) {
    std::vector<std::size_t> steps;
    for (std::size_t step = 0; step < mSteps.all().size(); ++step) {
      if (mActive[step] && mSteps.all()[step].level == tile.id.level)
        steps.push_back(step);
    }
    qint64 origin = 0;
    for (auto layer = tile.features.begin(); layer != tile.features.end() && !steps.empty(); ++layer) {
      const bool isItsLayer = mRule.style.layerName().isEmpty() || mRule.style.layerName() == layer.key();
      for (const QgsFeature &feature : layer.value()) {
        ++origin;
        if (!isItsLayer || !takes(feature.geometry()) || !feature.geometry().boundingBoxIntersects(extent))
          continue;
        Sighting sighting{.rule = mIndex,
                          .tile = tile.id,
                          .origin = origin,
                          .feature = withOwnFields(feature),
                          .steps = {},
                          .wantsPoint = mRule.style.geometryType() == compat::kPointGeometry};
        mExpressions.setFeature(sighting.feature);
        const QString text = look(steps, sighting.steps);
        if (mShowsBlanks ? !text.isEmpty() : !text.trimmed().isEmpty())
          found(text, std::move(sighting));
      }
    }
  }

private:
  bool takes(const QgsGeometry &shape) const {
    return shape.type() == mRule.style.geometryType() ||
           (shape.type() == compat::kPolygonGeometry && mRule.style.geometryType() == compat::kPointGeometry);
  }

  QgsFeature withOwnFields(const QgsFeature &feature) const {
    QgsFeature own(mRule.fields, feature.id());
    for (int field = 0; field < mRule.fields.count(); ++field)
      own.setAttribute(field, feature.attribute(mRule.fields.at(field).name()));
    own.setGeometry(feature.geometry());
    own.setValid(true);
    return own;
  }

  /// Notes the steps at which the current feature passes the filter, and returns its text at the finest.
  QString look(const std::vector<std::size_t> &steps, ZoomSteps::Choice &passed) {
    const auto zoomTo = [&](std::size_t step) {
      setZoomVariables(*mExpressions.lastScope(), mSteps.all()[step].zoom, mSteps.all()[step].styleLevel,
                       false);
    };
    std::size_t finest = 0;
    for (const std::size_t step : steps) {
      const bool asks = mFiltersByZoom || step == steps.front();
      if (mFiltersByZoom)
        zoomTo(step);
      // As in QGIS, a filter that cannot be read lets all features pass.
      passed[step] =
          asks ? !mFilter.isValid() || mFilter.evaluate(&mExpressions).toBool() : bool(passed[steps.front()]);
      finest = passed[step] ? step : finest;
    }
    if (passed.none())
      return {};
    zoomTo(finest);
    return mText.evaluate(&mExpressions).toString();
  }

  const Rule &mRule;
  int mIndex;
  const ZoomSteps &mSteps;
  QgsExpressionContext mExpressions;
  QgsExpression mFilter;
  QgsExpression mText;
  bool mFiltersByZoom;
  bool mShowsBlanks;
  ZoomSteps::Choice mActive;
};

std::vector<TileSource::Rule> TileSource::rulesOf(const QgsVectorTileLayer &layer,
                                                  const QStringList &furtherFields, bool withIcons,
                                                  const Run &run) {
  const QList<QgsVectorTileBasicLabelingStyle> styles = labelRulesOf(layer);
  if (styles.isEmpty())
    fail(Text::tr("BASEMAP: layer “%1” has no label rules. Load a style for it in its properties. A file "
                  "that is not in "
                  "the project takes the .qml or .json style of the same name beside it.")
             .arg(layer.name()));
  const bool isGl = 2 * std::ranges::count_if(styles, isFromGlStyle) > styles.size();
  int highest = 0;
  for (const QgsVectorTileBasicLabelingStyle &style : styles)
    highest = std::max(highest, style.labelSettings().priority);
  std::vector<Rule> rules;
  QStringList withoutText;
  for (const QgsVectorTileBasicLabelingStyle &style : styles) {
    QgsPalLayerSettings settings = style.labelSettings();
    // QGIS takes a GL rule's priority from its text size, and gives none where the data decides that.
    if (isGl && settings.priority <= 0)
      settings.priority = highest;
    if (isGl && hasLostText(settings)) {
      withoutText << style.styleName();
      settings.fieldName = "name";
      settings.isExpression = false;
    }
    const std::shared_ptr<const QgsSymbol> icon = withIcons ? iconOf(style, layer) : nullptr;
    const QSet<QString> fields = settings.referencedFields(QgsRenderContext()) +
                                 (icon ? icon->usedAttributes(QgsRenderContext()) : QSet<QString>()) +
                                 QgsExpression(style.filterExpression()).referencedColumns() +
                                 QSet<QString>(furtherFields.begin(), furtherFields.end());
    const double order = isGl ? double(rules.size()) / double(styles.size()) : 0;
    rules.push_back({.style = style,
                     .settings = settings,
                     .fields = QgsVectorTileUtils::makeQgisFields(fields),
                     .icon = icon,
                     .weight = std::pow(kWeightOfLastRule, order)});
  }
  if (!withoutText.isEmpty())
    run.warn(
        Text::tr(
            "BASEMAP: QGIS could not convert the text of the rules “%1” of layer “%2”, so their labels "
            "take it from the field “name”. For the whole style, give its own file or address as BASEMAP.")
            .arg(withoutText.join("”, “"), layer.name()));
  return rules;
}

TileFields TileSource::wantedFields() const {
  TileFields wanted;
  for (const Rule &rule : mRules) {
    const QStringList names = rule.fields.names();
    wanted[rule.style.layerName()] += QSet<QString>(names.begin(), names.end());
  }
  return wanted;
}

TileSource::TileSource(QgsVectorTileLayer &layer, const Run &run, const QStringList &furtherFields,
                       bool withIcons)
    : mOrigin{.name = layer.name(),
              .key = layer.customProperty(kPublishedAt).isValid() ? tilesKeyOf(layer) : sourceKeyOf(layer),
              .id = idOfBasemap(layer, run),
              .expressions = expressionsFor(layer, run)},
      mScaleRange(layer), mRules(rulesOf(layer, furtherFields, withIcons, run)),
      mReader(layer, wantedFields()) {}

TileRuleFeatures TileSource::blankFor(const Rule &rule, const ZoomSteps &steps) const {
  const compat::GeometryType type = rule.style.geometryType();
  compat::WkbType wkbType = compat::WkbType::Polygon;
  if (type == compat::kPointGeometry)
    wkbType = compat::WkbType::Point;
  else if (type == compat::kLineGeometry)
    wkbType = compat::WkbType::LineString;
  std::unique_ptr<QgsVectorLayer> layer(QgsMemoryProviderUtils::createMemoryLayer(
      mOrigin.name + ": " + rule.style.styleName(), rule.fields, wkbType, mReader.grid().crs()));
  QgsPalLayerSettings settings = steps.withoutZoomVariables(rule.settings);
  settings.lineSettings().setMergeLines(true);
  // The style's thinning only works around what tiles repeat, so all of it but the least size is dropped.
  const double leastSize = settings.thinningSettings().minimumFeatureSize();
  settings.setThinningSettings({});
  settings.thinningSettings().setMinimumFeatureSize(leastSize);
  layer->setLabeling(std::make_unique<QgsVectorLayerSimpleLabeling>(settings).release());
  layer->setRenderer(rendererFor(rule.icon.get(), steps).release());
  return {.layer = std::move(layer), .listing = mOrigin, .weight = rule.weight};
}

std::vector<TileRuleFeatures> TileSource::read(const MapCamera &camera, const KeyframeTree &tree,
                                               const Run &run, const Control &control) {
  const TileGrid &grid = mReader.grid();
  const ZoomSteps steps(grid, camera, tree, mScaleRange.whenShown(camera, tree));
  QgsExpressionContext expressions = mOrigin.expressions;
  expressions << camera
                     .variablesAt(camera.camera.period().start + camera.camera.period().length() / 2,
                                  kUsualFrame)
                     .release();
  std::deque<Spotter> spotters;
  ZoomSteps::Choice labeled;
  for (const Rule &rule : mRules)
    labeled |= spotters.emplace_back(rule, int(spotters.size()), steps, expressions).active();

  std::map<QString, std::vector<Sighting>> byName;
  const Limit limit(Quantity::Points);
  double count = 0;
  const std::set<TileId> tiles = steps.tilesSeen(labeled, control);
  mReader.read(tiles, control, [&](const Tile &tile) {
    for (Spotter &spotter : spotters)
      spotter.lookIn(tile, grid.extentOf(tile.id), [&](const QString &text, Sighting sighting) {
        limit.check(++count);
        byName[plainNameOf(text)].push_back(std::move(sighting));
      });
  });
  run.info(Text::tr("Read %1 tiles of “%2”.").arg(QString::number(tiles.size()), name()));
  if (!mReader.warning().isEmpty())
    run.warn(mReader.warning());

  std::vector<TileRuleFeatures> found(mRules.size());
  QgsFeatureId nextId = 1;
  while (!byName.empty()) {
    control.throwIfCancelled();
    for (const TileThing &thing : thingsOf(byName.begin()->second, grid, nextId)) {
      if (!found[thing.rule].layer)
        found[thing.rule] = blankFor(mRules[thing.rule], steps);
      found[thing.rule].listing.features.emplace(thing.feature.id(),
                                                 std::pair(thing.feature, steps.timesOf(thing.steps)));
    }
    // Each name is dropped when it is done, to free its memory.
    byName.erase(byName.begin());
  }
  std::erase_if(found, [](const TileRuleFeatures &rule) { return !rule.layer; });
  return found;
}

} // namespace tl
