#pragma once

#include <qgsprocessingprovider.h>

namespace tl {

class Provider : public QgsProcessingProvider {
public:
  static constexpr auto kId = "temporallabeling";

  QString id() const override { return kId; }
  QString name() const override;
  QIcon icon() const override;
  QString svgIconPath() const override;
  QStringList supportedOutputVectorLayerExtensions() const override;

protected:
  bool load() override;
  void loadAlgorithms() override;
};

} // namespace tl
