#include "processing/run/run.h"

#include "processing/input/values/time_column.h"
#include "processing/input/values/values.h"
#include "processing/run/file_parts.h"
#include "processing/run/twin_layers.h"

#include <qgsapplication.h>
#include <qgsproject.h>
#include <qgsproviderregistry.h>
#include <qgssettings.h>
#include <qgsvectorlayer.h>

#include <atomic>
#include <thread>

namespace tl {
namespace {

/// qgis_process hears of Ctrl+C through its event loop, which stands still during a run.
void listenForCtrlC(std::chrono::milliseconds unlessWithin) {
  static const bool kIsConsole = QgsApplication::platform() == "qgis_process";
  static std::chrono::steady_clock::time_point last;
  thread_local const bool kIsMain = kIsConsole && QThread::currentThread() == qApp->thread();
  if (!kIsMain || std::chrono::steady_clock::now() - last < unlessWithin)
    return;
  last = std::chrono::steady_clock::now();
  QCoreApplication::processEvents();
}

/// Ctrl+C feels prompt, and a loop over features does not feel the cost.
constexpr std::chrono::milliseconds kListeningPause(50);

/// A folder may be given by its name, and also come with its whole file.
bool isSameFolder(const QgsMapLayer &known, const QgsMapLayer &folder) {
  const auto *vector = qobject_cast<const QgsVectorLayer *>(&folder);
  return vector && isFolder(*vector) && !folder.project() && known.source() == folder.source();
}

} // namespace

QVariant wholeLayerOf(const QVariant &value) {
  const bool isPart = value.userType() == qMetaTypeId<QgsProcessingFeatureSourceDefinition>();
  return isPart ? value.value<QgsProcessingFeatureSourceDefinition>().source.staticValue() : value;
}

bool takesLayers(const QgsProcessingParameterDefinition &definition) {
  return QStringList{"source", "vector", "layer", "multilayer"}.contains(definition.type());
}

void nameAfterTable(QgsMapLayer &layer) {
  const QString table = QgsProviderRegistry::instance()
                            ->decodeUri(layer.providerType(), layer.source())
                            .value("layerName")
                            .toString();
  if (!table.isEmpty())
    layer.setName(table);
}

bool Run::isSet(const QString &name) const {
  return !itemsOf(mParameters.value(name)).isEmpty();
}

QVariant Run::valueOrDefault(const QString &name) const {
  return isSet(name) ? mParameters.value(name) : definition(name)->defaultValue();
}

QVariant Run::evaluated(const QVariant &value) const {
  return value.userType() == qMetaTypeId<QgsProperty>()
             ? value.value<QgsProperty>().value(mContext.expressionContext())
             : value;
}

double Run::number(const QString &name) const {
  const auto *range = dynamic_cast<const QgsProcessingParameterNumber *>(definition(name));
  const QVariant given = valueOrDefault(name);
  bool readable = true;
  if (isText(given))
    given.toDouble(&readable);
  const double value = QgsProcessingParameters::parameterAsDouble(range, given, mContext);
  if (!readable || !(value >= range->minimum() && value <= range->maximum()))
    fail(Text::tr("%1 is “%2”. Give a number from %3 to %4.")
             .arg(name, readable ? QString::number(value) : given.toString(),
                  QString::number(range->minimum()), QString::number(range->maximum())));
  return value;
}

int Run::choice(const QString &name) const {
  return QgsProcessingParameters::parameterAsEnum(definition(name), mParameters, mContext);
}

bool Run::flag(const QString &name) const {
  return QgsProcessingParameters::parameterAsBoolean(definition(name), mParameters, mContext);
}

QString Run::text(const QString &name) const {
  // Not parameterAsExpression, which puts the default in place of a broken expression without a word.
  return isSet(name)
             ? QgsProcessingParameters::parameterAsString(definition(name), mParameters, mContext).trimmed()
             : QString();
}

std::optional<double> Run::unixSeconds(const QString &name) const {
  if (!isSet(name))
    return std::nullopt;
  const QVariant value = evaluated(mParameters.value(name));
  const std::optional<double> seconds = parseTime(value, name);
  if (!seconds && !isBlank(value))
    fail(Text::tr("%1 is “%2”, which is no date and time. Write it like 2024-05-01T08:30:00Z.")
             .arg(name, value.toString()));
  return seconds;
}

QgsCoordinateReferenceSystem Run::crs(const QString &name) const {
  if (!isSet(name))
    return {};
  auto crs = QgsProcessingParameters::parameterAsCrs(definition(name), mParameters, mContext);
  if (const QVariant given = mParameters.value(name);
      !crs.isValid() && isText(given) && given != "ProjectCrs")
    fail(Text::tr("%1 is “%2”, which is no known CRS. Give a code like EPSG:3857, or leave it empty.")
             .arg(name, given.toString()));
  return crs;
}

QList<QgsMapLayer *> Run::layersIn(const QString &name, const QVariant &item) const {
  QList<QgsMapLayer *> found =
      QgsProcessingParameters::parameterAsLayerList(definition(name), wholeLayerOf(item), mContext);
  if (found.isEmpty() || !found.front()->isValid())
    return {};
  for (QgsMapLayer *layer : std::as_const(found)) {
    constexpr auto kStyleLoaded = "temporal_labeling/style_loaded";
    if (bool loaded = false; hasOpened(*layer) && !layer->customProperty(kStyleLoaded).toBool()) {
      layer->loadDefaultStyle(loaded);
      layer->setCustomProperty(kStyleLoaded, true);
      nameAfterTable(*layer);
    }
  }
  return found;
}

QList<QgsMapLayer *> Run::layers(const QString &name, const Substitute &substitute,
                                 const Opener &opener) const {
  QList<QgsMapLayer *> layers;
  QVariantList seen;
  for (const QVariant &item : withTwinsApart(itemsOf(mParameters.value(name)), mContext.project())) {
    if (isText(item) && seen.contains(item))
      continue;
    seen << item;
    QgsMapLayer *opened = opener ? opener(item) : nullptr;
    QList<QgsMapLayer *> found = opened ? QList{opened} : layersIn(name, item);
    if (QgsMapLayer *other = substitute && found.size() < 2 ? substitute(item, found.value(0)) : nullptr)
      found = {other};
    if (found.isEmpty())
      fail(Text::tr("%1: “%2” cannot be opened as a layer. Check the path and the layer name.")
               .arg(name, item.toString()));
    for (QgsMapLayer *layer : std::as_const(found)) {
      if (layers.contains(layer))
        continue;
      for (QgsMapLayer *folder : withOtherFolders(name, *layer)) {
        if (!std::ranges::any_of(layers, [&](QgsMapLayer *known) { return isSameFolder(*known, *folder); }))
          layers << folder;
      }
    }
  }
  return layers;
}

bool Run::hasOpened(const QgsMapLayer &layer) const {
  return mContext.temporaryLayerStore()->mapLayer(layer.id()) && layer.providerType() != "memory";
}

QList<QgsMapLayer *> Run::withOtherFolders(const QString &name, QgsMapLayer &first) const {
  QList<QgsMapLayer *> all{&first};
  const auto *vector = qobject_cast<QgsVectorLayer *>(&first);
  const QStringList others = vector && hasOpened(first) ? otherLayersInFileOf(*vector) : QStringList();
  if (others.isEmpty())
    return all;
  const QString names = others.mid(0, 8).join("”, “") + (others.size() > 8 ? "”, “…" : "");
  if (!isFolder(*vector)) {
    warn(Text::tr("%1: only the first layer of “%2” is used. It also has “%3”. For another, put "
                  "“|layername=%4” after the path.")
             .arg(name, first.name(), names, others.front()));
    return all;
  }
  info(Text::tr(
           "%1: all folders of “%2” are used, also “%3”. For one alone, put “|layername=%4” after the path.")
           .arg(name, first.name(), names, others.front()));
  for (std::unique_ptr<QgsVectorLayer> &folder : otherFoldersOf(*vector)) {
    if (!folder->isValid())
      fail(Text::tr("%1: the folder “%2” of “%3” cannot be opened. Save the file again.")
               .arg(name, folder->name(), first.name()));
    all << mContext.temporaryLayerStore()->addMapLayer(folder.release());
  }
  return all;
}

QList<QgsMapLayer *> Run::withOtherKinds(const QList<QgsMapLayer *> &layers, MixedShapeUse use) const {
  QList<QgsMapLayer *> all;
  for (QgsMapLayer *layer : layers) {
    auto *vector = qobject_cast<QgsVectorLayer *>(layer);
    if (!vector || !startsWithMixedShape(*vector) || !listsMixedShapes(*vector))
      all << layer;
    if (!vector)
      continue;
    for (std::unique_ptr<QgsVectorLayer> &other : layersOfOtherKinds(*vector))
      all << mContext.temporaryLayerStore()->addMapLayer(other.release());
    for (std::unique_ptr<QgsVectorLayer> &mixed : layersOfMixedShapes(*vector, use))
      all << mContext.temporaryLayerStore()->addMapLayer(mixed.release());
  }
  return all;
}

bool Run::wantsSelectionOf(const QString &name, const QgsMapLayer &layer) const {
  const QVariantList items = itemsOf(mParameters.value(name));
  return std::any_of(items.begin(), items.end(), [&](const QVariant &item) {
    return item.value<QgsProcessingFeatureSourceDefinition>().selectedFeaturesOnly &&
           QgsProcessingUtils::mapLayerFromString(wholeLayerOf(item).toString(), mContext, false) == &layer;
  });
}

int Run::cores() const {
  int cores = std::max(1, QThread::idealThreadCount());
  // Only QGIS's window applies its setting to the application.
  for (const int limit : {QgsApplication::maxThreads(), QgsSettings().value("qgis/max_threads").toInt(),
                          compat::mostThreadsOf(mContext)})
    cores = limit > 0 ? std::min(cores, limit) : cores;
  return cores;
}

bool Run::isCancelled() const {
  listenForCtrlC({});
  return mFeedback.isCanceled();
}

void Run::checkCancelled() const {
  listenForCtrlC(kListeningPause);
  if (mFeedback.isCanceled())
    throw Cancelled();
}

Control Run::step(const QString &title, double from, double to) const {
  checkCancelled();
  if (!title.isEmpty())
    mFeedback.setProgressText(title);
  mFeedback.setProgress(from);
  // Any thread may report, but only the algorithm's own talks to the feedback.
  const auto share = std::make_shared<std::atomic<double>>(0);
  const auto show = [share, from, to, feedback = &mFeedback, own = std::this_thread::get_id()] {
    if (const double percent = from + (to - from) * *share;
        std::this_thread::get_id() == own && percent > feedback->progress())
      feedback->setProgress(percent);
    listenForCtrlC(kListeningPause);
    return feedback->isCanceled();
  };
  return {show, [share](double done) { share->store(done, std::memory_order_relaxed); }};
}

} // namespace tl
