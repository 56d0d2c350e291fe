#pragma once

#include "core/model/grouped.h"

namespace tl {

/// A mixed integer program that maximises. Every column runs from 0 to its `upper`.
struct Program {
  struct Column {
    double gain = 0;
    double upper = 1;
    double start = 0; ///< Its value in a known solution.
    int isInteger = 1;
    int id = 0; ///< The caller's name for it.
  };
  struct Coefficient {
    int column = 0;
    int factor = 0;
    auto operator<=>(const Coefficient &) const = default;
  };
  struct Bounds {
    double lower = 0;
    double upper = 0;
  };
  static constexpr double kUnbounded = 1e30;
  /// Of a column whose value is read from the solution.
  static constexpr double kLargestCount = 127;

  std::vector<Column> columns;
  Grouped<Coefficient> rows;
  std::vector<Bounds> rowBounds;

  double startValue() const {
    double value = 0;
    for (const Column &column : columns)
      value += column.gain * column.start;
    return value;
  }
};

/// The parts of a program that share no row, the smallest first.
std::vector<Program> independentParts(const Program &program);

} // namespace tl
