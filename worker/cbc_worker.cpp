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

// The gains are scaled by a power of two, so that the largest is about a million. The two margins are in that
// scale.
constexpr int kExponentOfLargestGain = 19;
/// A solution counts as better only if it gains at least this much.
constexpr double kLeastGain = 1e-5;
/// Each bound is raised by this much, to cover the tolerances of the simplex method.
constexpr double kBoundMargin = 1e-2;
/// Any number of this size stands for infinity.
constexpr double kHuge = 1e20;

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
  tl::protocol::append(bytes, tl::protocol::Reply{.kind = kind, .value = value});
  tl::os::parent::send(bytes);
}

/// One request, and what has been reported about it so far.
struct Job {
  std::vector<Program::Column> columns;
  /// CBC minimises, and its tolerances are absolute, so it sees the gains times -scale.
  double scale = 1;
  double best = 0;
  double bound = Program::kUnbounded;

  void reportSolution(const double *values) {
    if (!values)
      return;
    std::vector<char> rounded(columns.size());
    double value = 0;
    for (std::size_t column = 0; column < columns.size(); ++column) {
      rounded[column] = char(std::clamp(std::round(values[column]), 0.0, Program::kLargestCount));
      value += rounded[column] * columns[column].gain;
    }
    if (value <= best)
      return;
    best = value;
    reply(Kind::Solution, value);
    tl::os::parent::send(rounded);
  }

  void reportBound(double objective) {
    const double value = (kBoundMargin - objective) / scale;
    if (std::abs(objective) < kHuge && value < bound) {
      bound = value;
      reply(Kind::Bound, bound);
    }
  }
};

/// Passes on each better solution and bound while CBC runs, so that nothing is lost if the worker is killed.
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

/// Receives the program that a request announces, and hands it to the solver.
void load(const tl::protocol::Request &request, Job &job, OsiClpSolverInterface &solver) {
  job.columns = receive<Program::Column>(request.columns);
  const auto rowLengths = receive<int>(request.rows);
  std::vector<int> indices;
  std::vector<double> factors;
  for (const Program::Coefficient &coefficient : receive<Program::Coefficient>(request.coefficients)) {
    indices.push_back(coefficient.column);
    factors.push_back(coefficient.factor);
  }
  std::vector<CoinBigIndex> rowStarts{0};
  std::vector<double> rowLower;
  std::vector<double> rowUpper;
  for (const Program::Bounds &bounds : receive<Program::Bounds>(request.rows)) {
    rowStarts.push_back(rowStarts.back() + rowLengths[rowLower.size()]);
    rowLower.push_back(bounds.lower < -kHuge ? -COIN_DBL_MAX : bounds.lower);
    rowUpper.push_back(bounds.upper);
  }

  double largest = 0;
  for (const Program::Column &column : job.columns) {
    largest = std::max(largest, std::abs(column.gain));
    job.best += column.gain * column.start;
  }
  job.scale = largest > 0 ? std::exp2(kExponentOfLargestGain - std::ilogb(largest)) : 1;
  std::vector<double> costs;
  std::vector<double> upper;
  for (const Program::Column &column : job.columns) {
    costs.push_back(-column.gain * job.scale);
    upper.push_back(column.upper);
  }
  constexpr bool kIsByColumn = false;
  const CoinPackedMatrix matrix(kIsByColumn, request.columns, request.rows, request.coefficients,
                                factors.data(), indices.data(), rowStarts.data(), rowLengths.data());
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
      {"-passCuts", "5"},
      // Nearly all factors are 1 or -1, and scaling them only makes the simplex method take more steps.
      {"-scaling", "off"},
      // The programs are degenerate, so trying a branch costs as much as a whole node. CBC tries few.
      {"-strongBranching", "3"},
      {"-trustPseudoCosts", "1"}};
  std::vector<const char *> arguments{"cbc"};
  for (const auto &[name, value] : settings)
    arguments.insert(arguments.end(), {name, value.c_str()});
  arguments.insert(arguments.end(), {"-solve", "-quit"});
  const auto noCallback = [](CbcModel *, int) { return 0; };
  CbcMain1(int(arguments.size()), arguments.data(), model, noCallback, data);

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
  // The parent reads that reply only once it has sent its whole request, so the request must be taken off its
  // hands.
  for (;;)
    receive<int>(1);
}
