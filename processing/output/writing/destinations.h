#pragma once

#include "processing/output/writing/destination.h"

#include <map>

namespace tl {

/// These are a run's outputs. They are checked before any work: each can be written, and none touches an
/// input or another output.
class Destinations {
public:
  /// The constructor must run on the thread that owns the layers. `inputs` is all that the run reads.
  Destinations(const std::vector<Destination> &outputs, std::vector<Use> inputs);

  /// Returns null for an output that was not asked for.
  const Destination *find(const QString &parameter) const;
  /// Makes the checks that depend on what a layer will hold, and fails if it could not be stored whole.
  void expect(const QString &parameter, compat::WkbType geometry, bool storesStyle);
  /// Call this once all are written: it clears what killed runs have left of the same outputs.
  void noteWritten() const;
  /// Makes the open layers that show what the run has replaced read it anew. Call this on the thread that
  /// owns them.
  void reloadLayers(QgsProcessingContext &context) const;

private:
  void claim(const std::vector<Use> &uses);

  std::map<QString, Destination> mDestinations;
  std::vector<Use> mTaken;
};

} // namespace tl
