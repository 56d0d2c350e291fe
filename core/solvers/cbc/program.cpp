#include "core/solvers/cbc/program.h"

#include "core/model/disjoint_sets.h"

namespace tl {

std::vector<Program> independentParts(const Program &program) {
  DisjointSets sets(program.columns.size());
  for (int row = 0; row < program.rows.size(); ++row) {
    for (const Program::Coefficient &coefficient : program.rows[row])
      sets.join(program.rows[row].front().column, coefficient.column);
  }
  std::vector<std::vector<int>> groups = sets.sets([](int) { return true; });
  std::ranges::stable_sort(groups, {}, [](const std::vector<int> &columns) { return columns.size(); });

  std::vector<Program> parts(groups.size());
  std::vector<int> partOf(program.columns.size());
  std::vector<int> columnInPart(program.columns.size());
  for (std::size_t part = 0; part < groups.size(); ++part) {
    for (const int column : groups[part]) {
      partOf[column] = int(part);
      columnInPart[column] = int(parts[part].columns.size());
      parts[part].columns.push_back(program.columns[column]);
    }
  }
  std::vector<Program::Coefficient> coefficients;
  for (int row = 0; row < program.rows.size(); ++row) {
    coefficients.clear();
    for (const Program::Coefficient &coefficient : program.rows[row])
      coefficients.push_back({.column = columnInPart[coefficient.column], .factor = coefficient.factor});
    Program &part = parts[partOf[program.rows[row].front().column]];
    part.rows.push(coefficients);
    part.rowBounds.push_back(program.rowBounds[row]);
  }
  return parts;
}

} // namespace tl
