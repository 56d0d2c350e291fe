#pragma once

#include "core/model/grouped.h"

namespace tl {

/// A mixed integer program that maximises. Every column runs from 0 to its `upper`.
struct Program {
  struct Column {
    double gain = 0; ///< Its coefficient in the objective.
    double upper = 1;
    double start = 0; ///< Its value in a known solution, which CBC has to beat.
    int isInteger = 1;
    int id = 0; ///< The caller's number for it, which stays the same in `independentParts`.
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
  /// This stands for infinity in a bound.
  static constexpr double kUnbounded = 1e30;
  /// The largest value of a column that a solution can hold, since the worker sends each in one byte.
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

/// Returns the parts of a program that share no row, the smallest first.
std::vector<Program> independentParts(const Program &program);

} // namespace tl
