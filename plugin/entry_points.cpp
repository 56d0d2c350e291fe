// What the Python loader calls.

#include "core/solvers/cbc/protocol.h"
#include "plugin/desktop.h"
#include "processing/provider.h"
#include "processing/run/plugin_folder.h"

#include <qgsapplication.h>
#include <qgsprocessingregistry.h>

#include <QPointer>

namespace {

/// The desktop is a child of the main window, so that it never outlives QGIS's interface.
QPointer<tl::Desktop> &desktop() {
  static QPointer<tl::Desktop> instance;
  return instance;
}

} // namespace

extern "C" {

Q_DECL_EXPORT bool temporal_labeling_is_version(const char *version, int protocol) {
  return version == QByteArray(TL_VERSION) && protocol == tl::protocol::kVersion;
}

/// Returns the version of the headers that the library was compiled with.
Q_DECL_EXPORT int temporal_labeling_qgis_version() {
  return _QGIS_VERSION_INT;
}

Q_DECL_EXPORT void temporal_labeling_set_folder(const char *utf8) {
  tl::pluginFolder().setPath(QString::fromUtf8(utf8));
}

Q_DECL_EXPORT void temporal_labeling_add_provider() {
  if (!QgsApplication::processingRegistry()->providerById(tl::Provider::kId))
    QgsApplication::processingRegistry()->addProvider(std::make_unique<tl::Provider>().release());
}

Q_DECL_EXPORT void temporal_labeling_open_desktop(QgisInterface *iface) {
  if (!desktop())
    desktop() = std::make_unique<tl::Desktop>(*iface).release();
}

Q_DECL_EXPORT void temporal_labeling_unload() {
  if (const std::unique_ptr<tl::Desktop> closing(desktop().data()); closing)
    closing->close();
  QgsApplication::processingRegistry()->removeProvider(tl::Provider::kId);
}

} // extern "C"
