#pragma once

#include "core/model/instance.h"
#include "core/solvers/problem/ids.h"

namespace tl {

/// An instance as the paper knows it. Each visit has only its longest presence at place 0, which earns all
/// the time. A pin that lacks that place keeps its most preferred one.
struct FirstPlaces {
  explicit FirstPlaces(const Instance &whole);

  Instance instance;
  /// Each presence of `instance` stands for a presence of the whole instance, whose id is listed here.
  std::vector<PresenceId> origins;
};

} // namespace tl
