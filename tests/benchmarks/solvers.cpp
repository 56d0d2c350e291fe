#include "core/run/parallel.h"
#include "core/solvers/ilp/ilp.h"
#include "core/solvers/problem/components.h"
#include "processing/film/scheduling.h"
#include "tests/benchmarks/benchmark.h"

#include <QProcess>
#include <QTextStream>

namespace tl::benchmark {
namespace {

QList<QStringList> csvRows(const QString &name) {
  QList<QStringList> rows;
  for (const QString &line :
       QString(test::readFile(test::sharedData("instances/" + name))).split('\n', Qt::SkipEmptyParts).mid(1))
    rows << line.trimmed().split(',');
  return rows;
}

/// A row of reference.csv.
struct Reference {
  QString name;
  Rules rules;
  double best = 0;
  double bound = 0;

  bool isDense() const { return name.startsWith("helsinki-all") || name.startsWith("monaco-all"); }
  QString title() const {
    return QString("%1 %2 k=%3").arg(name, modelNames()[int(rules.model)]).arg(rules.maxActive);
  }
  Instance load() const {
    QHash<QString, int> labels;
    const auto labelOf = [&](const QString &id) {
      return *labels.insert(id, labels.value(id, int(labels.size())));
    };
    const auto spanOf = [](const QStringList &row) {
      return Span{fromSeconds(row[2].toDouble()), fromSeconds(row[3].toDouble())};
    };
    std::vector<Presence> presences;
    for (const QStringList &row : csvRows(name + "/presences.csv"))
      presences.push_back({labelOf(row[0]), spanOf(row), row[1].toDouble()});
    std::vector<LabelConflict> conflicts;
    for (const QStringList &row : csvRows(name + "/conflicts.csv"))
      conflicts.push_back({labelOf(row[0]), labelOf(row[1]), spanOf(row)});
    return {presences, conflicts};
  }
  Solution solveWith(const Instance &instance, Solver solver, double seconds) const {
    Solution solution = solve(instance, {rules, solver, seconds, 1, 0.01, TL_WORKER});
    if ((bound > 0 && solution.totalWeight > bound + 1e-3) ||
        solution.upperBound.value_or(HUGE_VAL) < best - 1e-3)
      print("CONTRADICTS THE REFERENCE: " + title());
    return solution;
  }
};

std::vector<Reference> references() {
  std::vector<Reference> all;
  for (const QStringList &row : csvRows("reference.csv"))
    all.push_back({row[0],
                   {Model(modelNames().indexOf(row[1])), row[2].toInt()},
                   row[3].toDouble(),
                   row[4].toDouble()});
  return all;
}

/// The design's ILP for the whole instance, with nothing fixed, as a file for the cbc program.
void writeLpFile(const Instance &instance, const Rules &rules, const QString &path) {
  const Control control;
  const Problem problem = makeUnsplitProblem(instance, rules, control).at(0);
  const Choices choices(problem, control);
  const Program program =
      Ilp::build(choices, Plan(problem.visits.size()), {}, Deadline(control, 1e9)).value().program();
  QFile file(path);
  file.open(QIODevice::WriteOnly);
  QTextStream lp(&file);
  lp.setRealNumberPrecision(15);
  lp << "Maximize\nobj:";
  for (const Program::Column &column : program.columns)
    lp << (column.gain < 0 ? " - " : " + ") << std::abs(column.gain) / 1000 << " x" << column.id << '\n';
  lp << "Subject To\n";
  for (int row = 0; row < program.rows.size(); ++row) {
    for (const Program::Coefficient &entry : program.rows[row])
      lp << (entry.factor < 0 ? " - " : " + ") << std::abs(entry.factor) << " x" << entry.column;
    lp << (program.rowBounds[row].lower == program.rowBounds[row].upper ? " = " : " <= ")
       << program.rowBounds[row].upper << '\n';
  }
  lp << "Bounds\n";
  for (const Program::Column &column : program.columns)
    lp << "0 <= x" << column.id << " <= " << column.upper << '\n';
  lp << "Generals\n";
  for (const Program::Column &column : program.columns) {
    if (column.isInteger)
      lp << 'x' << column.id << '\n';
  }
  lp << "End\n";
}

} // namespace

void solvers() {
  const QMap<QString, QString> paper{{"Greedy", "97 93 90"}, {"PLS", "99 89 85"}, {"IntGraph", "96 95 94"}};
  print("solver | set | model | rows | mean % | worst % | slowest s | widest gap % | paper %");
  for (const Solver solver :
       {Solver::Annealing, Solver::Automatic, Solver::Greedy, Solver::PLS, Solver::IntGraph}) {
    std::map<QStringList, std::vector<std::array<double, 3>>> groups;
    for (const Reference &row : references()) {
      if (solver == Solver::PLS && row.rules.maxActive > 0)
        continue;
      const Solution solution = row.solveWith(row.load(), solver, 10);
      for (const QString &model :
           {modelNames()[int(row.rules.model)] + (row.rules.maxActive > 0 ? " with k" : ""), QString("all")})
        groups[{row.isDense() ? "dense" : "ordinary", model}].push_back(
            {100 * solution.totalWeight / row.best, solution.seconds, 100 * solution.gap().value_or(0)});
    }
    for (const auto &[group, results] : groups) {
      std::array<double, 4> figures{0, HUGE_VAL, 0, 0};
      for (const auto &[quality, seconds, gap] : results)
        figures = {figures[0] + quality / double(results.size()), std::min(figures[1], quality),
                   std::max(figures[2], seconds), std::max(figures[3], gap)};
      const QString name = solverNames()[int(solver)];
      print(QStringList{name, group[0], group[1], QString::number(results.size()), fixed(figures[0]),
                        fixed(figures[1]), fixed(figures[2]), fixed(figures[3]),
                        group[0] == "ordinary" ? paper[name].split(' ').value(modelNames().indexOf(group[1]))
                                               : QString()}
                .join(" | "));
    }
  }
}

void exact() {
  std::vector<Reference> ordinary;
  double ours = 0;
  std::array<int, 2> proven{};
  std::array<int, 2> rows{};
  double slowest = 0;
  for (const Reference &row : references()) {
    if (row.best != row.bound)
      continue;
    const Solution solution = row.solveWith(row.load(), Solver::Exact, 60);
    ++rows[row.isDense()];
    proven[row.isDense()] += solution.optimal && std::abs(solution.totalWeight - row.best) < 1e-4 ? 1 : 0;
    slowest = std::max(slowest, solution.seconds);
    if (!row.isDense()) {
      ours += solution.seconds;
      ordinary.push_back(row);
    }
  }
  print(QString("Exact proves %1 of %2 ordinary and %3 of %4 dense rows that the reference proves; the "
                "slowest takes %5 s")
            .arg(proven[0])
            .arg(rows[0])
            .arg(proven[1])
            .arg(rows[1])
            .arg(fixed(slowest)));
  // Plain cbc uses one core, so the rows share the cores, and their times add up.
  std::vector<double> seconds(ordinary.size());
  std::atomic<int> unfinished = 0;
  parallelFor(ordinary.size(), {}, [&](std::size_t i) {
    const QString file = test::scratchPath(QString("%1.lp").arg(i));
    writeLpFile(ordinary[i].load(), ordinary[i].rules, file);
    QProcess cbc;
    seconds[i] = secondsFor([&] {
      cbc.start("cbc", {file, "solve"});
      cbc.waitForFinished(60'000);
    });
    cbc.kill();
    cbc.waitForFinished();
    unfinished += cbc.readAll().contains("Optimal solution found") ? 0 : 1;
  });
  const double plain = std::accumulate(seconds.begin(), seconds.end(), 0.0);
  print(QString("ordinary rows: Exact %1 s, plain cbc %2 s (%3 cut off at 60 s), ratio %4")
            .arg(fixed(ours), fixed(plain))
            .arg(unfinished)
            .arg(fixed(plain / ours)));
}

} // namespace tl::benchmark
