#pragma once

#include "core/model/span.h"

#include <qgsfeature.h>
#include <span>

namespace tl {

/// A version is the feature that stands for a label from some time on. A plain feature has one version, a
/// moving point has one for each fix, and a thing with a row for each period has one for each row.
struct Version {
  Time from = -kNever;
  QgsFeature feature;
  /// Versions with different numbers here are measured apart, even where the style cannot tell them apart.
  int variant = 0;
};

/// Returns which of the versions holds at a time. They are in time order, and the first also holds before.
inline std::size_t indexOfVersionAt(std::span<const Version> versions, Time time) {
  const auto next = std::ranges::upper_bound(versions, time, {}, &Version::from);
  return next == versions.begin() ? 0 : std::size_t(next - versions.begin()) - 1;
}

} // namespace tl
