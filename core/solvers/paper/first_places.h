#pragma once

#include "core/model/instance.h"
#include "core/solvers/problem/ids.h"

namespace tl {

/// An instance as the paper knows it. Each visit has only its longest presence at place 0, which earns all
/// the time. A pin that lacks that place keeps its most preferred one.
struct FirstPlaces {
  explicit FirstPlaces(const Instance &whole);

  Instance instance;
  std::vector<PresenceId>
      origins; ///< For each of its presences, the one of the whole instance that it stands for.
};

} // namespace tl
