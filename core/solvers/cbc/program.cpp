#include "core/solvers/cbc/program.h"

#include "core/model/disjoint_sets.h"

namespace tl {

std::vector<Program> independentParts(const Program &program) {
  DisjointSets sets(program.columns.size());
  for (int row = 0; row < program.rows.size(); ++row) {
    for (const Program::Coefficient &entry : program.rows[row])
      sets.join(program.rows[row].front().column, entry.column);
  }
  auto groups = sets.sets([](int) { return true; });
  std::stable_sort(groups.begin(), groups.end(), [](auto &a, auto &b) { return a.size() < b.size(); });

  std::vector<Program> parts(groups.size());
  std::vector<int> partOf(program.columns.size());
  std::vector<int> local(program.columns.size());
  for (std::size_t part = 0; part < groups.size(); ++part) {
    for (const int column : groups[part]) {
      partOf[column] = int(part);
      local[column] = int(parts[part].columns.size());
      parts[part].columns.push_back(program.columns[column]);
    }
  }
  std::vector<Program::Coefficient> entries;
  for (int row = 0; row < program.rows.size(); ++row) {
    entries.clear();
    for (const Program::Coefficient &entry : program.rows[row])
      entries.push_back({local[entry.column], entry.factor});
    Program &part = parts[partOf[program.rows[row].front().column]];
    part.rows.push(entries);
    part.rowBounds.push_back(program.rowBounds[row]);
  }
  return parts;
}

} // namespace tl
