#include "processing/qgis/stand_in_layer.h"

#include "processing/qgis/qgis_versions.h"

#include <qgsprovidermetadata.h>
#include <qgsproviderregistry.h>

#include <mutex>

namespace tl {
namespace {

constexpr auto kStandInProviderKey = "temporal_labeling_stand_in";

class StandInProvider : public QgsVectorDataProvider {
public:
  StandInProvider(const QgsVectorLayer &original, const QgsFields &fields, FeatureSourceMaker makeSource)
      : mCrs(original.crs()), mType(original.wkbType()), mExtent(original.extent()),
        mMakeSource(std::move(makeSource)) {
    // The original's joined and virtual fields become plain fields of this provider.
    for (const QgsField &field : fields)
      mFields.append(field);
  }

  QString name() const override { return kStandInProviderKey; }
  QString description() const override { return {}; }
  bool isValid() const override { return true; }
  QgsCoordinateReferenceSystem crs() const override { return mCrs; }
  compat::WkbType wkbType() const override { return mType; }
  QgsFields fields() const override { return mFields; }
  QgsRectangle extent() const override { return mExtent; }
  long long featureCount() const override { return qint64(Qgis::FeatureCountState::UnknownCount); }
  QgsAbstractFeatureSource *featureSource() const override { return mMakeSource().release(); }
  QgsFeatureIterator getFeatures(const QgsFeatureRequest &request) const override {
    // A source must outlive its iterators.
    if (!mOwnSource)
      mOwnSource = mMakeSource();
    return mOwnSource->getFeatures(request);
  }

private:
  QgsCoordinateReferenceSystem mCrs;
  compat::WkbType mType;
  QgsRectangle mExtent;
  QgsFields mFields;
  FeatureSourceMaker mMakeSource;
  mutable std::unique_ptr<QgsAbstractFeatureSource> mOwnSource;
};

/// A layer takes its provider from QGIS's registry alone. This hands over one that we have made before.
class StandInProviderMetadata : public QgsProviderMetadata {
public:
  StandInProviderMetadata() : QgsProviderMetadata(kStandInProviderKey, kStandInProviderKey) {}

  static std::unique_ptr<StandInProvider> &next() {
    thread_local std::unique_ptr<StandInProvider> provider;
    return provider;
  }
  QgsDataProvider *createProvider(const QString &, const QgsDataProvider::ProviderOptions &,
                                  compat::ProviderReadFlags) override {
    return next().release();
  }
};

/// Returns all settings of a layer, with our provider in place of its source.
QDomDocument settingsForStandIn(const QgsVectorLayer &original) {
  QDomDocument document;
  QDomElement root = document.appendChild(document.createElement("maplayer")).toElement();
  original.writeLayerXml(root, document, QgsReadWriteContext());
  for (const char *name : {"datasource", "provider", "vectorjoins", "expressionfields", "auxiliaryLayer"})
    root.removeChild(root.firstChildElement(name));
  for (const char *name : {"datasource", "provider"})
    root.appendChild(document.createElement(name)).appendChild(document.createTextNode(kStandInProviderKey));
  return document;
}

} // namespace

std::unique_ptr<QgsVectorLayer> standInLayerFor(const QgsVectorLayer &original, const QgsFields &fields,
                                                FeatureSourceMaker makeSource,
                                                const QgsCoordinateTransformContext &context) {
  static std::once_flag registered;
  std::call_once(registered, [] {
    QgsProviderRegistry::instance()->registerProvider(std::make_unique<StandInProviderMetadata>().release());
  });
  StandInProviderMetadata::next() =
      std::make_unique<StandInProvider>(original, fields, std::move(makeSource));
  auto layer = std::make_unique<QgsVectorLayer>();
  QgsReadWriteContext reading;
  reading.setTransformContext(context);
  layer->readLayerXml(settingsForStandIn(original).documentElement(), reading);
  layer->selectByIds(original.selectedFeatureIds());
  return layer;
}

void putInFront(std::unique_ptr<QgsVectorLayer> standIn, std::unique_ptr<QgsVectorLayer> &layer) {
  if (!standIn)
    return;
  if (layer)
    layer.release()->setParent(standIn.get());
  layer = std::move(standIn);
}

} // namespace tl
