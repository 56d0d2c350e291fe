#pragma once

#include "processing/input/values/header.h"

#include <optional>

namespace tl {

/// What a column's header says that its numbers count, as in “time (ms)” or “hours since 2024-05-01”.
struct HeaderUnit {
  double seconds = 1;
  QString name;
  std::optional<double> origin = {}; ///< Unix seconds.
  bool isDoubtful = false;           ///< Its word may mean something else, as in founded_us.

  static std::optional<HeaderUnit> in(const Header &header);
};

} // namespace tl
