#pragma once

#include "processing/input/values/header.h"

#include <optional>

namespace tl {

/// This is the unit of time that a column's header gives its numbers, as in “time (ms)” or “hours since
/// 2024-05-01”.
struct HeaderUnit {
  /// One unit lasts this many seconds.
  double seconds = 1;
  QString name;
  /// The numbers count from this time in Unix seconds, if the header names one.
  std::optional<double> origin = {};
  /// The unit's word may mean something else, as “us” does in founded_us.
  bool isDoubtful = false;

  /// Returns the unit that a header names, or nothing if it names none.
  static std::optional<HeaderUnit> in(const Header &header);
};

} // namespace tl
