#pragma once

#include "processing/output/writing/destinations.h"
#include "processing/output/writing/file_swap.h"
#include "processing/output/writing/layer_content.h"

namespace tl {

class TableSwap;

/// This class writes the results of one run, either all or none. Each is written beside its destination,
/// which is not touched before `commit`.
class Outputs {
public:
  Outputs(const Run &run, Destinations &destinations) : mRun(run), mDestinations(destinations) {}
  ~Outputs();
  Outputs(const Outputs &) = delete;
  Outputs &operator=(const Outputs &) = delete;

  /// Returns null for an output that was not asked for.
  const Destination *destination(const QString &name) const { return mDestinations.find(name); }
  /// Call this before the work: it fails if the layer could not be stored whole.
  void expect(const QString &name, LayerShape shape) {
    mDestinations.expect(name, shape.geometryType, shape.storesStyle);
  }
  /// Writes a layer, or does nothing if that output was not asked for.
  void writeLayer(const QString &name, const LayerContent &whole);
  /// Writes two layers. They are written at the same time if the second goes into a file of its own.
  void writeLayers(const QString &name, const LayerContent &content, const QString &secondName,
                   const LayerContent &second);
  /// Returns where to write an output that is no layer, or null if it was not asked for.
  const FileSwap *stage(const QString &name);
  void set(const QString &name, const QVariant &value) { mResults[name] = value; }
  QVariantMap commit();

private:
  std::unique_ptr<QgsVectorLayer> inMemory(const LayerContent &content, const Destination &to) const;
  QString storedStyleOf(const LayerContent &content, const Destination &to) const;
  void writeFile(const LayerContent &content, const Destination &to,
                 const std::function<void()> &meanwhile = {});
  void writeTable(const LayerContent &content, const Destination &to);
  /// Discards the last swap first, since it may lie in a folder that an earlier one made.
  void discardSwaps();
  template <typename Concrete, typename... Arguments>
  Concrete &addSwap(Arguments &&...arguments);

  const Run &mRun;
  Destinations &mDestinations;
  QVariantMap mResults;
  std::vector<std::unique_ptr<Swap>> mSwaps;
  std::vector<std::pair<Use, TableSwap *>> mDatabases;
  std::vector<std::unique_ptr<QgsVectorLayer>> mMemoryLayers;
  std::vector<std::pair<QString, std::function<void(QgsVectorLayer &)>>> mStyles;
};

} // namespace tl
