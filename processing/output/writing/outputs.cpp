#include "processing/output/writing/outputs.h"

#include "processing/animation/layer_fields.h"
#include "processing/output/writing/layer_file.h"
#include "processing/output/writing/looks_in_style.h"
#include "processing/output/writing/server_table_swap.h"
#include "processing/output/writing/table_swap.h"
#include "processing/qgis/gdal_files.h"

#include <qgsmemoryproviderutils.h>

namespace tl {
namespace {

using Kind = Destination::Kind;

/// This styles a result when it is loaded, because Processing loads it without its stored style.
class Styler : public QgsProcessingLayerPostProcessorInterface {
public:
  explicit Styler(std::function<void(QgsVectorLayer &)> style) : mStyle(std::move(style)) {}
  void postProcessLayer(QgsMapLayer *layer, QgsProcessingContext &, QgsProcessingFeedback *) override {
    if (auto *vector = qobject_cast<QgsVectorLayer *>(layer); vector && mStyle)
      mStyle(*vector);
  }

private:
  std::function<void(QgsVectorLayer &)> mStyle;
};

bool hasShortCells(const Destination &to) {
  return to.format && to.format->longestText > 0;
}

} // namespace

Outputs::~Outputs() {
  discardSwaps();
}

void Outputs::discardSwaps() {
  while (!mSwaps.empty())
    mSwaps.pop_back();
}

template <typename Concrete, typename... Arguments>
Concrete &Outputs::addSwap(Arguments &&...arguments) {
  return static_cast<Concrete &>(
      *mSwaps.emplace_back(std::make_unique<Concrete>(std::forward<Arguments>(arguments)...)));
}

const FileSwap *Outputs::stage(const QString &name) {
  const Destination *to = destination(name);
  if (!to)
    return nullptr;
  set(name, to->result);
  return &addSwap<FileSwap>(*to);
}

std::unique_ptr<QgsVectorLayer> Outputs::inMemory(const LayerContent &content, const Destination &to) const {
  const QString name = to.kind == Kind::Memory ? to.result.mid(QStringLiteral("memory:").size()) : to.table;
  std::unique_ptr<QgsVectorLayer> layer(QgsMemoryProviderUtils::createMemoryLayer(
      name.isEmpty() ? "output" : name, to.append ? to.append->destinationFields() : content.fields,
      to.append ? to.append->destinationWkbType() : content.shape.geometryType,
      to.append ? to.append->destinationCrs() : content.crs));
  pourRows(content, *layer->dataProvider(), to, mRun);
  layer->updateExtents();
  if (content.style && !to.append)
    content.style(*layer);
  return layer;
}

QString Outputs::storedStyleOf(const LayerContent &content, const Destination &to) const {
  if (!content.shape.storesStyle || to.append)
    return {};
  QDomDocument style;
  QString problem;
  // A camera's style does not depend on its rows, which may be very many.
  LayerContent sample = content;
  if (roleOf(content.fields, true) == LayerRole::Camera)
    sample.fill = [](const LayerContent::AddRow &) {};
  // The virtual field of the looks must come with the style, and go with a later style that has none.
  const QgsMapLayer::StyleCategories parts =
      hasShortCells(to) ? kStoredStyleParts | QgsMapLayer::Fields : kStoredStyleParts;
  inMemory(sample, to)->exportNamedStyle(style, problem, QgsReadWriteContext(), parts);
  return style.toString(2);
}

void Outputs::writeFile(const LayerContent &content, const Destination &to,
                        const std::function<void()> &meanwhile) {
  const FileSwap &staging = addSwap<FileSwap>(to);
  if (to.append) {
    for (const QString &file : to.format->filesOf(to.path)) {
      const QString copy = staging.folder() + '/' + QFileInfo(file).fileName();
      if (fileExists(file))
        staging.check(CPLCopyFile(qUtf8Printable(copy), qUtf8Printable(file)) == 0);
    }
  }
  // Another thread writes the rows, and this one need not wait for them to make their style.
  QString style;
  writeLayerFile(content, staging.file(), to, mRun, [&] {
    if (meanwhile)
      meanwhile();
    style = storedStyleOf(content, to);
  });
  if (!style.isEmpty() && to.format->isDatabase) {
    const GDALDatasetUniquePtr database = openWithGdal(staging.file(), GDAL_OF_VECTOR | GDAL_OF_UPDATE);
    staging.check(database && storeStyleIn(*database, to.table, style));
  } else if (!style.isEmpty()) {
    staging.check(writeBytes(sideFileOf(staging.file(), "qml"), style.toUtf8()));
  }
}

void Outputs::writeTable(const LayerContent &content, const Destination &to) {
  const Use file{{}, to.path};
  const auto known = std::find_if(mDatabases.begin(), mDatabases.end(),
                                  [&](auto &entry) { return entry.first.overlaps(file); });
  const bool isNew = known == mDatabases.end();
  TableSwap &database = isNew ? addSwap<TableSwap>(to) : *known->second;
  if (isNew)
    mDatabases.emplace_back(file, &database);
  writeLayerFile(content, database.stagingFile(to), to, mRun);
  database.add(to, storedStyleOf(content, to));
}

void Outputs::writeLayer(const QString &name, const LayerContent &whole) {
  const Destination *to = destination(name);
  if (!to)
    return;
  const LayerContent content =
      hasShortCells(*to) && whole.shape.storesStyle && !to->append ? withLooksInStyle(whole) : whole;
  expect(name, content.shape);
  set(name, to->result);
  if (to->kind == Kind::Memory)
    set(name, mMemoryLayers.emplace_back(inMemory(content, *to))->id());
  else if (to->kind == Kind::TableOnServer)
    addSwap<ServerTableSwap>(*to, inMemory(content, *to), content.shape.storesStyle && !to->append, mRun);
  else if (to->kind == Kind::TableInFile)
    writeTable(content, *to);
  else
    writeFile(content, *to);
  mStyles.emplace_back(name, to->append || to->kind == Kind::Memory ? nullptr : content.style);
}

void Outputs::writeLayers(const QString &name, const LayerContent &content, const QString &secondName,
                          const LayerContent &second) {
  const Destination *to = destination(secondName);
  if (!to || to->kind != Kind::LayerFile || to->append) {
    writeLayer(name, content);
    writeLayer(secondName, second);
    return;
  }
  expect(secondName, second.shape);
  set(secondName, to->result);
  writeFile(second, *to, [&] { writeLayer(name, content); });
  mStyles.emplace_back(secondName, second.style);
}

QVariantMap Outputs::commit() {
  for (const auto &swap : mSwaps)
    swap->prepare();
  mRun.checkCancelled();
  for (const auto &swap : mSwaps)
    swap->announce();
  for (const auto &swap : mSwaps)
    swap->swapIn();
  // Only a transaction can still fail, so those go first, while the others can be taken back.
  for (const auto &[file, database] : mDatabases)
    database->settle();
  for (const auto &swap : mSwaps)
    swap->settle();
  mDatabases.clear();
  discardSwaps();
  mDestinations.noteWritten();

  QgsProcessingContext &context = mRun.context();
  for (auto &layer : mMemoryLayers)
    context.temporaryLayerStore()->addMapLayer(layer.release());
  for (const auto &[name, style] : mStyles) {
    const QgsProcessingOutputLayerDefinition &wish = destination(name)->definition;
    if (!wish.destinationProject)
      continue;
    const QString layer = mResults[name].toString();
    context.addLayerToLoadOnCompletion(
        layer, {wish.destinationName.isEmpty() ? destination(name)->title : wish.destinationName,
                wish.destinationProject, name, QgsProcessingUtils::LayerHint::Vector});
    context.layerToLoadOnCompletionDetails(layer).setPostProcessor(std::make_unique<Styler>(style).release());
  }
  return mResults;
}

} // namespace tl
