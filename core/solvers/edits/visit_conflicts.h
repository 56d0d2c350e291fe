#pragma once

#include "core/model/instance.h"

namespace tl {

/// Returns, for each visit, the indices of the conflicts that it takes part in.
inline Grouped<int> conflictsByVisit(const Instance &instance) {
  return Grouped<int>::collect(instance.visits().size(), [&](auto add) {
    for (int conflict = 0; conflict < std::ssize(instance.conflicts()); ++conflict) {
      add(instance.conflicts()[conflict].a, conflict);
      add(instance.conflicts()[conflict].b, conflict);
    }
  });
}

} // namespace tl
