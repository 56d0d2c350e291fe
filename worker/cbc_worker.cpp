// Solves integer programs with CBC for the plugin. See core/solvers/cbc/protocol.h.

#include "core/os/child_process.h"
#include "core/solvers/cbc/protocol.h"

#include <CbcEventHandler.hpp>
#include <CbcModel.hpp>
#include <CbcSolver.hpp>
#include <CoinPackedMatrix.hpp>
#include <OsiClpSolverInterface.hpp>

#include <algorithm>
#include <cmath>
#include <sstream>

namespace {

using tl::Program;
using tl::protocol::Kind;

/// In scaled units, in which the largest gain is about a million.
constexpr double kLeastGain = 1e-5;

template <typename Item>
std::vector<Item> receive(std::size_t count) {
  constexpr std::size_t kSize = tl::protocol::sizeOf<Item>();
  std::vector<char> bytes(count * kSize);
  tl::os::parent::receive(bytes);
  std::vector<Item> items(count);
  for (std::size_t i = 0; i < count; ++i)
    items[i] = tl::protocol::decode<Item>(&bytes[i * kSize]);
  return items;
}

void reply(Kind kind, double value) {
  std::string bytes;
  tl::protocol::append(bytes, tl::protocol::Reply{kind, value});
  tl::os::parent::send(bytes);
}

/// One request, and what has been said of it so far.
struct Job {
  std::vector<Program::Column> columns;
  /// CBC minimises, and its tolerances are absolute, so it sees the gains times -scale.
  double scale = 1;
  double best = 0;
  double bound = Program::kUnbounded;

  void reportSolution(const double *values) {
    if (!values)
      return;
    std::vector<char> set(columns.size());
    double value = 0;
    for (std::size_t column = 0; column < columns.size(); ++column) {
      set[column] = char(std::clamp(std::round(values[column]), 0.0, Program::kLargestCount));
      value += set[column] * columns[column].gain;
    }
    if (value <= best)
      return;
    best = value;
    reply(Kind::Solution, value);
    tl::os::parent::send(set);
  }

  void reportBound(double objective) {
    // The margin covers the simplex's tolerances.
    const double value = (1e-2 - objective) / scale;
    if (std::abs(objective) < 1e20 && value < bound)
      reply(Kind::Bound, bound = value);
  }
};

class Reporter : public CbcEventHandler {
public:
  explicit Reporter(Job &job) : mJob(&job) {}
  CbcEventHandler *clone() const override { return new Reporter(*this); }

  using CbcEventHandler::event;
  CbcAction event(CbcEvent kind) override {
    // Heuristics search smaller programs of their own, with a copy of this handler.
    if (model_->parentModel() || model_->getNumCols() != int(mJob->columns.size()))
      return noAction;
    mJob->reportSolution(model_->bestSolution());
    if (kind == treeStatus)
      mJob->reportBound(model_->getBestPossibleObjValue());
    return noAction;
  }

private:
  Job *mJob;
};

void load(const tl::protocol::Request &request, Job &job, OsiClpSolverInterface &solver) {
  job.columns = receive<Program::Column>(request.columns);
  const auto lengths = receive<int>(request.rows);
  std::vector<int> indices;
  std::vector<double> factors;
  for (const Program::Coefficient &entry : receive<Program::Coefficient>(request.entries)) {
    indices.push_back(entry.column);
    factors.push_back(entry.factor);
  }
  std::vector<CoinBigIndex> firsts{0};
  std::vector<double> rowLower;
  std::vector<double> rowUpper;
  for (const Program::Bounds &bounds : receive<Program::Bounds>(request.rows)) {
    firsts.push_back(firsts.back() + lengths[rowLower.size()]);
    rowLower.push_back(bounds.lower < -1e20 ? -COIN_DBL_MAX : bounds.lower);
    rowUpper.push_back(bounds.upper);
  }

  double largest = 0;
  for (const Program::Column &column : job.columns) {
    largest = std::max(largest, std::abs(column.gain));
    job.best += column.gain * column.start;
  }
  job.scale = largest > 0 ? std::exp2(19 - std::ilogb(largest)) : 1;
  std::vector<double> costs;
  std::vector<double> upper;
  for (const Program::Column &column : job.columns) {
    costs.push_back(-column.gain * job.scale);
    upper.push_back(column.upper);
  }
  const CoinPackedMatrix matrix(false, request.columns, request.rows, request.entries, factors.data(),
                                indices.data(), firsts.data(), lengths.data());
  solver.loadProblem(matrix, nullptr, upper.data(), costs.data(), rowLower.data(), rowUpper.data());
  for (int column = 0; column < request.columns; ++column) {
    if (job.columns[column].isInteger)
      solver.setInteger(column);
  }
}

void serve(const tl::protocol::Request &request) {
  Job job;
  OsiClpSolverInterface solver;
  load(request, job, solver);
  CbcModel model(solver);
  CbcSolverUsefulData data;
  CbcMain0(model, data);
  const Reporter reporter(job);
  model.passInEventHandler(&reporter);

  const auto text = [](double number) {
    std::ostringstream stream;
    stream.precision(17);
    stream << number;
    return stream.str();
  };
  // The start is nearly always optimal, so the work is the proof: heuristics and most cuts only cost time.
  // Preprocessing would renumber the columns under the reporter.
  const std::vector<std::pair<const char *, std::string>> settings{
      {"-log", "0"},
      {"-cutoff", text(-job.best * job.scale - kLeastGain)},
      {"-increment", text(kLeastGain)},
      {"-maxNodes", text(request.nodeLimit > 0 ? request.nodeLimit : 2e9)},
      {"-preprocess", "off"},
      {"-heuristicsOnOff", "off"},
      {"-cutsOnOff", "off"},
      {"-probingCuts", "on"},
      {"-gomoryCuts", "root"},
      {"-passCuts", "5"}};
  std::vector<const char *> arguments{"cbc"};
  for (const auto &[name, value] : settings)
    arguments.insert(arguments.end(), {name, value.c_str()});
  arguments.insert(arguments.end(), {"-solve", "-quit"});
  CbcMain1(
      int(arguments.size()), arguments.data(), model, [](CbcModel *, int) { return 0; }, data);

  job.reportSolution(model.bestSolution());
  // "Infeasible" means that nothing beats the start.
  if (model.isProvenOptimal() || model.isProvenInfeasible()) {
    reply(Kind::Optimal, job.best);
    return;
  }
  if (model.isNodeLimitReached())
    job.reportBound(model.getBestPossibleObjValue());
  reply(Kind::Stopped, job.bound);
}

} // namespace

int main(int count, char **arguments) {
  // The first release names no version, and would take any answer for a bound.
  if (count != 2)
    return 2;
  tl::os::parent::bindLife();
  if (arguments[1] == std::to_string(tl::protocol::kVersion)) {
    for (;;)
      serve(receive<tl::protocol::Request>(1).front());
  }
  reply(Kind::OtherVersion, tl::protocol::kVersion);
  // The parent reads only once it has sent all.
  for (;;)
    receive<int>(1);
}
