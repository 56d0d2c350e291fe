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

protected:
  void loadAlgorithms() override;
};

} // namespace tl
