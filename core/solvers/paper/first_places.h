#pragma once

#include "core/model/instance.h"

namespace tl {

/// An instance as the paper knows it: each visit has only its longest presence at place 0, which earns all
/// the time. A pin without that place keeps its most preferred.
struct FirstPlaces {
  explicit FirstPlaces(const Instance &whole);

  Instance instance;
  std::vector<int> origins; ///< Of its presences, in the whole instance.
};

} // namespace tl
