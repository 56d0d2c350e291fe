#include "processing/qgis/edge/cut_layer.h"

#include "processing/qgis/edge/cut_features.h"
#include "processing/qgis/edge/whole_extent.h"
#include "processing/qgis/qgis_versions.h"

#include <qgsprovidermetadata.h>
#include <qgsproviderregistry.h>

#include <QPointer>

namespace tl {
namespace {

constexpr auto kCutProviderKey = "temporal_labeling_cut";
/// A film that is wider than this many metres has coarse tiles, which may reach to the edge of the map.
constexpr double kWidestLocalFilm = 500'000;

/// Gives the features of another layer, cut. As a data provider it serves every renderer, and QGIS's labels
/// and masks too.
class CutProvider : public QgsVectorDataProvider {
public:
  CutProvider(QgsVectorLayer &original, MapEdge edge)
      : mOriginal(&original), mCrs(original.crs()), mType(original.wkbType()),
        mCutter(std::make_shared<FeatureCutter>(std::move(edge))) {
    // The original's joined and virtual fields become plain fields of this provider.
    for (const QgsField &field : original.fields())
      mFields.append(field);
  }

  QString name() const override { return kCutProviderKey; }
  QString description() const override { return {}; }
  bool isValid() const override { return true; }
  QgsCoordinateReferenceSystem crs() const override { return mCrs; }
  compat::WkbType wkbType() const override { return mType; }
  QgsFields fields() const override { return mFields; }
  QgsRectangle extent() const override { return mOriginal ? mOriginal->extent() : QgsRectangle(); }
  long long featureCount() const override { return mOriginal ? mOriginal->featureCount() : 0; }
  QgsAbstractFeatureSource *featureSource() const override {
    return cutFeaturesOf(mOriginal, mCutter).release();
  }
  QgsFeatureIterator getFeatures(const QgsFeatureRequest &request) const override {
    return cutFeaturesOf(mOriginal, mCutter)->getFeatures(request);
  }

private:
  QPointer<QgsVectorLayer> mOriginal;
  QgsCoordinateReferenceSystem mCrs;
  compat::WkbType mType;
  QgsFields mFields;
  std::shared_ptr<FeatureCutter> mCutter;
};

/// A layer takes its provider from QGIS's registry alone. This hands over one that we have made before.
class CutProviderMetadata : public QgsProviderMetadata {
public:
  CutProviderMetadata() : QgsProviderMetadata(kCutProviderKey, kCutProviderKey) {}

  static std::unique_ptr<CutProvider> &next() {
    thread_local std::unique_ptr<CutProvider> provider;
    return provider;
  }
  QgsDataProvider *createProvider(const QString &, const QgsDataProvider::ProviderOptions &,
                                  compat::ProviderReadFlags) override {
    return next().release();
  }
};

/// Returns all settings of a layer, with our provider in place of its source.
QDomDocument settingsForCutLayer(const QgsVectorLayer &original) {
  QDomDocument document;
  QDomElement root = document.appendChild(document.createElement("maplayer")).toElement();
  original.writeLayerXml(root, document, QgsReadWriteContext());
  for (const char *name : {"datasource", "provider", "vectorjoins", "expressionfields", "auxiliaryLayer"})
    root.removeChild(root.firstChildElement(name));
  for (const char *name : {"datasource", "provider"})
    root.appendChild(document.createElement(name)).appendChild(document.createTextNode(kCutProviderKey));
  return document;
}

} // namespace

bool tilesNeedCut(const QgsMapLayer &tiles, const QgsReferencedRectangle &ground,
                  const QgsCoordinateTransformContext &context) {
  const double metres =
      ground.width() * QgsUnitTypes::fromUnitToUnitFactor(ground.crs().mapUnits(), compat::kMetres);
  return tiles.crs() != ground.crs() &&
         (metres > kWidestLocalFilm || seesEdgeOfLayerCrs(ground, tiles.crs(), context));
}

std::unique_ptr<QgsVectorLayer> cutLayerFor(QgsVectorLayer &original, const QgsReferencedRectangle &ground,
                                            const QgsCoordinateTransformContext &context) {
  if (!original.isValid() || !original.isSpatial() || original.crs() == ground.crs())
    return nullptr;
  MapEdge edge(original.crs(), ground.crs(), context);
  const bool hasShapesToCut =
      original.geometryType() != compat::kPointGeometry && edge.mayCut(original.extent());
  if (!hasShapesToCut && !seesEdgeOfLayerCrs(ground, original.crs(), context))
    return nullptr;

  static std::once_flag registered;
  std::call_once(registered, [] {
    QgsProviderRegistry::instance()->registerProvider(std::make_unique<CutProviderMetadata>().release());
  });
  CutProviderMetadata::next() = std::make_unique<CutProvider>(original, std::move(edge));
  auto layer = std::make_unique<QgsVectorLayer>();
  QgsReadWriteContext reading;
  reading.setTransformContext(context);
  layer->readLayerXml(settingsForCutLayer(original).documentElement(), reading);
  layer->selectByIds(original.selectedFeatureIds());
  drawWholeExtentAtEdges(*layer);
  return layer;
}

} // namespace tl
