#include "processing/input/tiles/published_style.h"

#include "processing/input/maplibre/gl_expression.h"
#include "processing/input/maplibre/gl_layer.h"
#include "processing/input/maplibre/plain_style.h"
#include "processing/input/tiles/style_source.h"

#include <qgsmemoryproviderutils.h>
#include <qgsrasterlayer.h>
#include <qgsrasterpipe.h>
#include <qgssinglesymbolrenderer.h>
#include <qgssymbol.h>
#include <qgssymbollayer.h>
#include <qgsvectorlayer.h>

#include <QFileInfo>

namespace tl {
namespace {

/// This is the scale at which QGIS takes a style's zoom for 0.
constexpr double kScaleOfZoomZero = 279'541'132.014;

/// Rewrites an expression for a layer that has no vector tiles, and so no variable for the zoom.
QString byMapScale(QString expression) {
  return expression.replace("@vector_tile_zoom",
                            QStringLiteral("log(2, %1 / @map_scale)").arg(kScaleOfZoomZero, 0, 'f'));
}

void limitToZoomsOf(const QVariantMap &styleLayer, QgsMapLayer &layer) {
  const auto scaleAt = [&](const char *key) {
    return styleLayer.contains(key) ? kScaleOfZoomZero / std::exp2(styleLayer[key].toDouble()) : 0;
  };
  layer.setMinimumScale(styleLayer["minzoom"].toDouble() > 0 ? scaleAt("minzoom") : 0);
  layer.setMaximumScale(scaleAt("maxzoom"));
  layer.setScaleBasedVisibility(layer.minimumScale() > 0 || layer.maximumScale() > 0);
}

/// Turns the layers of one style into layers of QGIS, and notes what is lost on the way.
class StyleReader {
public:
  StyleReader(const QVariantMap &style, const QUrl &address)
      : mStyle(style), mAddress(address), mSprites(style["sprite"], address) {
    for (const QVariant &layer : style["layers"].toList()) {
      if (layer.toMap()["layout"].toMap()["visibility"] != "none")
        mShown << layer.toMap();
    }
  }

  /// Returns the layers from the bottom up.
  std::vector<std::unique_ptr<QgsMapLayer>> open(const Run &run) {
    std::vector<std::unique_ptr<QgsMapLayer>> opened;
    for (const Stratum &stratum : strata()) {
      run.checkCancelled();
      const QVariantMap &first = stratum.layers.front();
      std::unique_ptr<QgsMapLayer> layer =
          first["type"] == "background" ? groundOf(first) : tilesOf(stratum.source);
      if (auto *tiles = qobject_cast<QgsVectorTileLayer *>(layer.get()))
        setRules(*tiles, stratum.layers);
      else if (auto *pictures = qobject_cast<QgsRasterLayer *>(layer.get()))
        setLook(*pictures, first);
      if (layer)
        opened.push_back(std::move(layer));
    }
    return opened;
  }

  /// Gives the tiles all layers of the style that are for vector tiles.
  void dress(QgsVectorTileLayer &tiles) {
    QList<QVariantMap> layers;
    for (const QVariantMap &layer : std::as_const(mShown)) {
      if (const QString type = sourceTypeOf(layer); type.isEmpty() || type == "vector")
        layers << layer;
      else
        mLosses.warn(layer["id"].toString(),
                     Text::tr("This has another source than the tiles, and is not drawn. "
                              "For all its sources, give the style itself."));
    }
    setRules(tiles, layers);
  }

  void report(const Run &run) const {
    for (const QString &failure : mSprites.failures())
      run.warn(failure);
    mLosses.report(name(), run);
  }

private:
  /// A stratum holds the layers of the style that one layer of QGIS draws.
  struct Stratum {
    QString source;
    QList<QVariantMap> layers;
  };

  QString name() const {
    QString own = mStyle["name"].toString().simplified();
    if (!own.isEmpty())
      return own;
    return mAddress.isLocalFile()
               ? QFileInfo(mAddress.toLocalFile()).completeBaseName()
               : shownAddress(mAddress.adjusted(QUrl::RemoveQuery | QUrl::RemoveUserInfo)).section("://", 1);
  }

  QString sourceTypeOf(const QVariantMap &layer) const {
    return mStyle["sources"].toMap()[layer["source"].toString()].toMap()["type"].toString();
  }

  /// Returns the strata from the bottom up. All texts of a source are in its topmost one, so that one layer
  /// of QGIS has its labels.
  std::vector<Stratum> strata() {
    std::vector<Stratum> all;
    for (const QVariantMap &layer : std::as_const(mShown)) {
      const QString source = layer["source"].toString();
      const QString type = sourceTypeOf(layer);
      if (type == "vector" && !all.empty() && all.back().source == source)
        all.back().layers << layer;
      else if (type == "vector" || (type == "raster" && layer["type"] == "raster") ||
               layer["type"] == "background")
        all.push_back({.source = source, .layers = {layer}});
      else if (type.isEmpty())
        mLosses.warn(layer["id"].toString(),
                     Text::tr("The style lacks the source “%1”, so this is not drawn.").arg(source));
      else
        mLosses.warn(
            layer["id"].toString(),
            Text::tr("QGIS cannot convert a source of the type “%1”, so this is not drawn.").arg(type));
    }
    const auto hasText = [](const QVariantMap &layer) {
      return layer["layout"].toMap().contains("text-field");
    };
    for (auto lower = all.begin(); lower != all.end(); ++lower) {
      const auto upper = std::ranges::find(lower + 1, all.end(), lower->source, &Stratum::source);
      for (qsizetype index = lower->layers.size() - 1; upper != all.end() && index >= 0; --index) {
        if (hasText(lower->layers[index]))
          upper->layers.prepend(lower->layers.takeAt(index));
      }
    }
    std::erase_if(all, [](const Stratum &stratum) { return stratum.layers.isEmpty(); });
    return all;
  }

  std::unique_ptr<QgsMapLayer> tilesOf(const QString &source) {
    const QVariantMap sources = mStyle["sources"].toMap();
    try {
      if (!mCompleted.contains(source))
        mCompleted[source] = completedSource(withFileBeside(sources[source].toMap()), mAddress);
      std::unique_ptr<QgsMapLayer> layer = openStyleSource(mCompleted[source], mAddress);
      layer->setName(sources.size() == 1 ? name() : QStringLiteral("%1 (%2)").arg(name(), source));
      return layer;
    } catch (const QgsProcessingException &error) {
      fail(Text::tr("The source “%1” of “%2” cannot be opened. %3")
               .arg(source, shownAddress(mAddress), error.what()));
    }
  }

  /// A style that names no tiles is for the file of the same name beside it.
  QVariantMap withFileBeside(QVariantMap source) const {
    const QFileInfo style(mAddress.toLocalFile());
    for (const char *suffix : {".mbtiles", ".pmtiles"}) {
      const QString path = style.path() + '/' + style.completeBaseName() + suffix;
      if (mAddress.isLocalFile() && !source.contains("url") && !source.contains("tiles") &&
          QFile::exists(path))
        source["url"] = path;
    }
    return source;
  }

  void setRules(QgsVectorTileLayer &tiles, const QList<QVariantMap> &layers) {
    GlRules all;
    for (const QVariantMap &layer : layers) {
      const GlRules rules = rulesOfGlLayer(layer, mSprites, tiles.sourceMaxZoom(), mLosses);
      all.symbols << rules.symbols;
      all.labels << rules.labels;
    }
    auto renderer = std::make_unique<QgsVectorTileBasicRenderer>();
    renderer->setStyles(all.symbols);
    tiles.setRenderer(renderer.release());
    auto labeling = std::make_unique<QgsVectorTileBasicLabeling>();
    labeling->setStyles(all.labels);
    tiles.setLabeling(labeling.release());
  }

  void setLook(QgsRasterLayer &pictures, const QVariantMap &layer) {
    limitToZoomsOf(layer, pictures);
    QVariantMap paint = layer["paint"].toMap();
    const QVariant opacity = paint.value("raster-opacity", 1);
    bool isConstant = false;
    if (const double constant = opacity.toDouble(&isConstant); isConstant) {
      pictures.setOpacity(constant);
    } else if (const std::optional<QString> changing = translatedNumber(opacity)) {
      pictures.pipe()->dataDefinedProperties().setProperty(
          int(QgsRasterPipe::Property::RendererOpacity),
          QgsProperty::fromExpression("100 * " + byMapScale(*changing)));
    }
    for (const QString &property :
         QStringList(paint.keys()).filter(QRegularExpression("bright|contrast|hue|saturation")))
      mLosses.inform(layer["id"].toString(), Text::tr("QGIS cannot convert “%1”.").arg(property));
  }

  /// Returns a layer that fills the map, also below raster tiles and where no tiles are. It has no CRS, so
  /// its one area is taken to be in that of the map.
  std::unique_ptr<QgsMapLayer> groundOf(const QVariantMap &layer) {
    const GlRules rules = rulesOfGlLayer(layer, mSprites, 0, mLosses);
    if (rules.symbols.isEmpty())
      return nullptr;
    std::unique_ptr<QgsSymbol> fill(rules.symbols.front().symbol()->clone());
    for (QgsSymbolLayer *part : fill->symbolLayers()) {
      QgsPropertyCollection &properties = part->dataDefinedProperties();
      for (const int key : properties.propertyKeys())
        properties.setProperty(
            key, QgsProperty::fromExpression(byMapScale(properties.property(key).asExpression())));
    }
    std::unique_ptr<QgsVectorLayer> ground(QgsMemoryProviderUtils::createMemoryLayer(
        QStringLiteral("%1 (%2)").arg(name(), layer["id"].toString()), {}, compat::WkbType::Polygon));
    ground->setCrs({});
    constexpr double kBeyondAnyMap = 1e9;
    QgsFeature everywhere;
    everywhere.setGeometry(
        QgsGeometry::fromRect(QgsRectangle(-kBeyondAnyMap, -kBeyondAnyMap, kBeyondAnyMap, kBeyondAnyMap)));
    ground->dataProvider()->addFeature(everywhere);
    ground->updateExtents();
    ground->setRenderer(std::make_unique<QgsSingleSymbolRenderer>(fill.release()).release());
    limitToZoomsOf(layer, *ground);
    return ground;
  }

  const QVariantMap mStyle;
  QUrl mAddress;
  SpriteSheet mSprites;
  QList<QVariantMap> mShown;
  QMap<QString, QVariantMap> mCompleted;
  StyleLosses mLosses;
};

} // namespace

bool isGlStyle(const QVariantMap &json) {
  return json["layers"].userType() == QMetaType::QVariantList &&
         (json.contains("sources") || json.contains("version"));
}

bool isTileJson(const QVariantMap &json) {
  return !json["tiles"].toList().value(0).toString().isEmpty();
}

std::vector<std::unique_ptr<QgsMapLayer>> layersOfPublished(const PublishedFile &file, const Run &run) {
  StyleReader reader(isGlStyle(file.json) ? file.json : plainStyleFor(file, run), file.address);
  std::vector<std::unique_ptr<QgsMapLayer>> layers = reader.open(run);
  reader.report(run);
  if (layers.empty())
    fail(Text::tr("The style “%1” has no layer that QGIS can draw.").arg(shownAddress(file.address)));
  std::ranges::reverse(layers);
  return layers;
}

void loadGlStyle(QgsVectorTileLayer &layer, const QUrl &style, const Run &run) {
  const PublishedFile file = readPublishedJson(style);
  if (!file.json.contains("layers"))
    fail(Text::tr("The style “%1” cannot be read: %2. It must be a MapLibre or Mapbox GL style.")
             .arg(shownAddress(style), file.failure.isEmpty() ? Text::tr("it has no layers") : file.failure));
  StyleReader reader(file.json, file.address);
  reader.dress(layer);
  reader.report(run);
}

} // namespace tl
