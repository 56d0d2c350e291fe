#include "processing/output/writing/destinations.h"

#include "processing/animation/layer_fields.h"
#include "processing/output/writing/file_swap.h"
#include "processing/output/writing/server_table_swap.h"
#include "processing/output/writing/table_swap.h"
#include "processing/output/writing/work_folder.h"
#include "processing/qgis/gdal_files.h"

#include <qgsproviderregistry.h>

namespace tl {
namespace {

using Kind = Destination::Kind;

void checkWritable(const Destination &to) {
  if (to.kind == Kind::Memory)
    return;
  if (to.kind == Kind::TableOnServer)
    return ServerTableSwap::checkWritable(to);
  for (const Use &use : to.uses()) {
    if (const QFileInfo file(use.file); file.isDir())
      to.refuse(Text::tr("“%1” is a folder. Name a file.").arg(file.fileName()));
    else if (file.exists() && (!file.isFile() || !file.isWritable()))
      to.refuse(Text::tr("“%1” is read-only. Change that, or choose another name.").arg(file.fileName()));
  }
  const FileSwap trial(to);
  if (to.kind == Kind::TableInFile && fileExists(to.path))
    TableSwap::checkWritable(to);
}

/// Fails if the style file belongs to another file. Files with the same base name share a style file, and one
/// that we did not make must be the other file's.
void checkStyleIsNotAnothers(const Destination &to) {
  QFile style(to.styleFile());
  if (!style.open(QIODevice::ReadOnly) || style.readAll().contains(kStyleMark))
    return;
  const QFileInfo own(to.path);
  const QStringList ownFiles = to.format->filesOf(to.path) << to.styleFile();
  for (const QFileInfo &other : own.dir().entryInfoList(QDir::Files)) {
    if (other.completeBaseName() == own.completeBaseName() && !ownFiles.contains(other.filePath()))
      to.refuse(Text::tr("its style would overwrite “%1”, the style of “%2”. Choose another name.")
                    .arg(QFileInfo(style).fileName(), other.fileName()));
  }
}

void reload(QgsVectorLayer &layer, bool isReplaced) {
  layer.reload();
  layer.updateExtents();
  // The old style names columns that the new rows may lack, so the new one is loaded. But a camera's style
  // stays if it is recent enough to hold the user's symbols for the traveller.
  constexpr int kMarkOfTravellerStyle = 3;
  const QVariant mark = layer.customProperty(kStyleMark);
  const bool hasUsersSymbols = roleOf(&layer) == LayerRole::Camera && mark.toInt() >= kMarkOfTravellerStyle;
  if (isReplaced && mark.isValid() && !hasUsersSymbols) {
    bool found = false;
    layer.loadDefaultStyle(found);
  }
  emit layer.dataChanged();
  layer.triggerRepaint();
}

} // namespace

Destinations::Destinations(const std::vector<Destination> &outputs, std::vector<Use> inputs)
    : mTaken(std::move(inputs)) {
  refuseUnsettled(mTaken);
  for (const Destination &to : outputs) {
    claim(to.uses());
    mDestinations.emplace(to.parameter, to);
  }
  for (const auto &[parameter, to] : mDestinations) {
    if (to.isOnDisk())
      clearLeftovers(to.folder());
    checkWritable(to);
  }
}

void Destinations::noteWritten() const {
  for (const auto &[parameter, to] : mDestinations) {
    if (to.isOnDisk() && !to.append)
      clearLeftovers(to.folder(), {to.whole()});
  }
}

void Destinations::claim(const std::vector<Use> &uses) {
  for (const Use &use : uses) {
    for (const Use &taken : mTaken) {
      // Earlier labels are read before anything is written, and are there to be replaced.
      const bool isRevision = taken.user == "PREVIOUS" && use.user == "ACTIVITIES";
      if (taken.user != use.user && !isRevision && use.overlaps(taken))
        fail(Text::tr("%1 would overwrite “%2”, which %3 uses. Choose another name, or another table in a "
                      "GeoPackage.")
                 .arg(use.user, use.table.isEmpty() ? use.file : use.file + "|" + use.table, taken.user));
    }
  }
  mTaken.insert(mTaken.end(), uses.begin(), uses.end());
}

const Destination *Destinations::find(const QString &parameter) const {
  const auto found = mDestinations.find(parameter);
  return found == mDestinations.end() ? nullptr : &found->second;
}

void Destinations::expect(const QString &parameter, compat::WkbType geometry, bool storesStyle) {
  const Destination *to = find(parameter);
  if (!to || !to->format || to->append)
    return;
  if (const QString loss = to->format->lossOf(geometry); !loss.isEmpty())
    to->refuse(Text::tr("that format would not read back whole, as %1. Use a GeoPackage.").arg(loss));
  if (storesStyle && !to->styleFile().isEmpty()) {
    claim({{parameter, to->styleFile()}});
    checkStyleIsNotAnothers(*to);
  }
}

void Destinations::reloadLayers(QgsProcessingContext &context) const {
  QList<QgsMapLayer *> layers = context.temporaryLayerStore()->mapLayers().values();
  if (context.project())
    layers << context.project()->mapLayers().values();
  for (QgsMapLayer *layer : std::as_const(layers)) {
    auto *vector = qobject_cast<QgsVectorLayer *>(layer);
    if (!vector || !vector->isValid() || vector->isEditable())
      continue;
    const QVariantMap parts =
        QgsProviderRegistry::instance()->decodeUri(layer->providerType(), layer->source());
    const Use shown{.user = {}, .file = parts["path"].toString(), .table = parts["layerName"].toString()};
    const auto replaces = [&](const auto &entry) {
      const Destination &to = entry.second;
      return to.format &&
             shown.overlaps(
                 {.user = {}, .file = to.path, .table = to.kind == Kind::TableInFile ? to.table : QString()});
    };
    const auto written = std::find_if(mDestinations.begin(), mDestinations.end(), replaces);
    // A model runs its steps away from the thread that owns the project's layers.
    if (!shown.file.isEmpty() && written != mDestinations.end())
      QMetaObject::invokeMethod(
          vector, [vector, isReplaced = !written->second.append] { reload(*vector, isReplaced); });
  }
}

} // namespace tl
