#pragma once

#include <qgssymbollayer.h>
#include <qgssymbollayerreference.h>
#include <qgsvectorlayer.h>

namespace tl::test {

inline QgsSymbolLayerReference referenceTo(const QgsVectorLayer &layer,
                                           [[maybe_unused]] const QgsSymbolLayer &part) {
#if _QGIS_VERSION_INT >= 33000
  return {layer.id(), part.id()};
#else
  return {layer.id(), QgsSymbolLayerId("", 0)};
#endif
}

} // namespace tl::test
