#pragma once

#include "core/solvers/cbc/program.h"

#include <cstdint>

/// What passes between us and the CBC worker over a socket on its standard input. Both come from one build,
/// so the structs go as they are.
///
/// A request is a Request, then the columns, the rows' lengths, their entries and their bounds. Each answer
/// is a Reply; a Solution is followed by one byte a column, which is 1 where an integer column is set.
namespace tl::protocol {

struct Request {
  std::int32_t columns = 0;
  std::int32_t rows = 0;
  std::int32_t entries = 0;
  std::int32_t nodeLimit = 0; ///< 0 is none.
};

enum class Kind : std::int64_t { Solution, Bound, Stopped, Optimal };

struct Reply {
  Kind kind = Kind::Bound;
  double value = 0; ///< The solution's value; otherwise an upper bound.
};

} // namespace tl::protocol
