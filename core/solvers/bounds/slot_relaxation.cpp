#include "core/solvers/bounds/slot_relaxation.h"

#include "core/run/parallel.h"

#include <climits>
#include <numeric>

namespace tl {
namespace {

/// New rows are looked for once in so many iterations. Fewer find rows sooner, but the search for them then
/// costs more than the iterations.
constexpr int kIterationsPerSeparation = 5;
/// The bound takes a pass of its own without smoothing, so it is computed only once in so many iterations.
constexpr int kIterationsPerBound = 5;
/// A row whose multiplier has been 0 for so many iterations is dropped. More cost time, and fewer lose useful
/// rows.
constexpr int kMostIdleIterations = 8;
/// The first smoothing, as a share of what a usual visit is worth. More converges sooner, but farther from
/// the best bound.
constexpr double kFirstSmoothing = 0.03;
/// The first step size, as a share of the weight of a row's labels. With a larger one, the multipliers swing.
constexpr double kFirstStepSize = 0.02;
/// After so many iterations, the smoothing and the step size have halved.
constexpr double kDecayIterations = 100;
constexpr float kMomentum = 0.95F;
/// A multiplier can fall only slowly, so a row that is violated many times over must not throw it far up.
constexpr float kMostViolation = 1.5F;
/// The slots are halved after so many iterations, and again whenever that count has doubled.
constexpr int kFirstRefinement = 70;
constexpr int kFinestLevel = 6;
/// The bound is raised by this share, which is far more than the rounding errors of floats.
constexpr double kFloatMargin = 1e-4;
/// A small profit may be the difference of large earnings and large costs of changes. So the bound is also
/// raised by this share of those costs.
constexpr double kFloatMarginOfCosts = 1e-5;
/// The work is cut into so many parallel tasks on every machine, so that sums are taken in the same order.
constexpr int kTasks = 8;
/// A grid with fewer cells is done before a thread has started.
constexpr std::size_t kLeastCellsForThreads = 10'000;

/// This is a guess at the work of the first search for rows, for each overlap of the problem.
constexpr double kWorkOfFirstSeparationPerOverlap = 2;

/// For each set of lanes, given as bits, this has 1 in those lanes and 0 in the others.
const std::array<Float8, 256> kLaneMasks = [] {
  std::array<Float8, 256> masks;
  for (unsigned lanes = 0; lanes < masks.size(); ++lanes) {
    for (unsigned lane = 0; lane < Float8::kWidth; ++lane)
      masks[lanes].set(int(lane), float(lanes >> lane & 1U));
  }
  return masks;
}();

/// Returns the mean, over a visit's conflicts, of the lighter of the two weights.
double weightAtStake(const Problem &problem, VisitId visit) {
  const double own = problem.visits[visit].weight;
  double sum = 0;
  for (const Problem::Link &link : problem.links[visit])
    sum += std::min(own, problem.visits[link.other].weight);
  return sum > 0 ? sum / double(problem.links[visit].size()) : own;
}

/// Returns the sum over all visits of the cost of one change, each capped at what its visit can earn.
double payableChangeCosts(const Problem &problem) {
  double sum = 0;
  for (const Problem::Visit &visit : problem.visits)
    sum += visit.weight * double(std::min(problem.rules.changeCost, visit.span.length()));
  return sum;
}

} // namespace

float SlotRelaxation::SlotMultiplier::update(float violation, Step step) {
  const float next = std::max(0.0F, value + step.momentum * velocity +
                                        step.size * scale * std::min(violation, kMostViolation));
  velocity = next - value;
  value = next;
  idleIterations = next > 0 ? 0 : idleIterations + 1;
  return std::max(0.0F, value + step.momentum * velocity);
}

SlotRelaxation::SlotRelaxation(const Problem &problem, Random random)
    : mProblem(problem), mRandom(random), mNextRefinement(kFirstRefinement) {
  std::optional<SlotGrid> grid = SlotGrid::of(problem, 0);
  if (!grid)
    return;
  const double valuePerWeight = double(grid->slotLength()) / grid->unit();
  for (const VisitId visit : problem.visits.ids())
    mStakes.push_back(float(std::max(1e-12, valuePerWeight * weightAtStake(problem, visit))));
  adopt(std::move(*grid));
}

/// Starts on a grid with no clique rows. The multipliers for k are taken over from the grid before.
void SlotRelaxation::adopt(SlotGrid grid) {
  mCells.assign(grid.gains().size(), {});
  mSections.clear();
  // Every other section is charged at once, so no row may reach across a whole section.
  const int length =
      std::max(kMostSlotsOfClique << unsigned(mLevel + 1), grid.slotCount() / (2 * kTasks)) + 1;
  for (int first = 0; first < grid.slotCount(); first += length)
    mSections.push_back({.slotRange = {first, std::min(first + length, grid.slotCount())}});
  if (mProblem.hasLimit()) {
    const float meanStake = std::accumulate(mStakes.begin(), mStakes.end(), 0.0F) / float(mStakes.size());
    std::vector<SlotMultiplier> multipliers(grid.slotCount(), {.scale = meanStake});
    if (!mLimitMultipliers.empty()) {
      for (std::size_t slot = 0; slot < multipliers.size(); ++slot)
        multipliers[slot] = mLimitMultipliers[slot * mLimitMultipliers.size() / multipliers.size()];
    }
    mLimitMultipliers = std::move(multipliers);
    mLimitPrices.assign(grid.slotCount() + 1, 0);
  }
  mGrid = std::move(grid);
}

void SlotRelaxation::addRow(const SlotClique &clique, SlotMultiplier multiplier, Section &section) const {
  CliqueRow row{.multiplier = multiplier, .slotRange = clique.slotRange};
  for (const SlotClique::Member &member : clique.members) {
    const SlotGrid::Visit &visit = mGrid->visit(member.visit);
    const SlotGrid::Range slotRange = clique.slotRange.within(visit.slotRange);
    if (slotRange.size() <= 0)
      continue;
    section.members.push_back({.first = visit.cellAt(slotRange.first) + member.group,
                               .pastLast = visit.cellAt(slotRange.last) + member.group,
                               .lanes = member.lanes});
    ++row.memberCount;
  }
  section.rows.push_back(row);
}

/// Halves the slots. The binding rows keep their times and their multipliers.
void SlotRelaxation::refineGrid() {
  mNextRefinement = 2 * std::min(mNextRefinement, INT_MAX / 2);
  std::optional<SlotGrid> finer = mLevel < kFinestLevel ? SlotGrid::of(mProblem, mLevel + 1) : std::nullopt;
  if (!finer)
    return;
  std::vector<std::pair<SlotClique, SlotMultiplier>> rows;
  forEachBindingRow([&](SlotClique clique, const SlotMultiplier &multiplier) {
    clique.slotRange = finer->inside(mGrid->spanOf(clique.slotRange));
    if (clique.slotRange.size() > 0)
      rows.emplace_back(std::move(clique), multiplier);
  });
  ++mLevel;
  adopt(std::move(*finer));
  auto section = mSections.begin();
  for (const auto &[clique, multiplier] : rows) {
    while (section + 1 != mSections.end() && section->slotRange.last <= clique.slotRange.first)
      ++section;
    addRow(clique, multiplier, *section);
  }
  // The new cells have no fractional plan yet that the multipliers could follow.
  iterate({.size = 0, .momentum = 0});
}

void SlotRelaxation::forEachBindingRow(
    const std::function<void(SlotClique, const SlotMultiplier &)> &found) const {
  for (const Section &section : mSections) {
    const MemberCells *nextMembers = section.members.data();
    for (const CliqueRow &row : section.rows) {
      const std::span<const MemberCells> members(nextMembers, row.memberCount);
      nextMembers += row.memberCount;
      if (row.multiplier.value <= 0 || members.empty())
        continue;
      SlotClique clique{.members = {}, .slotRange = row.slotRange};
      for (const MemberCells &member : members) {
        const VisitId owner = mGrid->visitOfCell(member.first);
        const SlotGrid::Visit &visit = mGrid->visit(owner);
        clique.members.push_back({.visit = owner,
                                  .group = std::uint16_t((member.first - visit.firstCell) % visit.groups),
                                  .lanes = std::uint8_t(member.lanes)});
      }
      found(std::move(clique), row.multiplier);
    }
  }
}

void SlotRelaxation::inParallel(std::size_t count, const std::function<void(std::size_t)> &task) const {
  Control control = mControl;
  if (mCells.size() < kLeastCellsForThreads)
    control.threads = 1;
  parallelFor(count, control, task);
}

/// Returns the size of a price that matters to the labels of a clique.
float SlotRelaxation::scaleOf(const SlotClique &clique) const {
  // As in an auction, the heaviest label pays no more than the second would.
  double heaviest = 0;
  double second = 0;
  VisitId last = VisitId::none();
  for (const SlotClique::Member &member : clique.members) {
    if (member.visit == last)
      continue;
    last = member.visit;
    const double weight = mProblem.visits[member.visit].weight;
    second = std::max(second, std::min(heaviest, weight));
    heaviest = std::max(heaviest, weight);
  }
  // The multipliers of short cliques must move faster than those of long ones.
  return float(second * double(mGrid->slotLength()) / mGrid->unit() /
               std::sqrt(clique.slotRange.size() / 4.0));
}

/// Returns the section without its idle rows, and with new ones that the fractional plan violates.
SlotRelaxation::Section SlotRelaxation::withRenewedRows(const Section &old, Random random,
                                                        const Deadline &deadline) const {
  Section section{.slotRange = old.slotRange};
  section.rows.reserve(old.rows.size() * 5 / 4);
  section.members.reserve(old.members.size() * 5 / 4);
  auto row = old.rows.begin();
  auto members = old.members.begin();
  const auto copyOldRowsUpTo = [&](int slot) {
    for (; row != old.rows.end() && row->slotRange.first <= slot; ++row) {
      if (row->multiplier.idleIterations < kMostIdleIterations) {
        section.rows.push_back(*row);
        section.members.insert(section.members.end(), members, members + row->memberCount);
      }
      members += row->memberCount;
    }
  };
  const FoundCliques found = violatedCliques(*mGrid, section.slotRange, mCells, random, deadline);
  section.workOfSeparation = found.work;
  for (const SlotClique &clique : found.cliques) {
    copyOldRowsUpTo(clique.slotRange.first);
    addRow(clique, {.scale = scaleOf(clique)}, section);
  }
  copyOldRowsUpTo(mGrid->slotCount());
  return section;
}

void SlotRelaxation::separateRows(const Deadline &deadline) {
  const Random seeds(mRandom.next());
  inParallel(mSections.size(), [&](std::size_t index) {
    mSections[index] = withRenewedRows(mSections[index], seeds.branch(index), deadline);
  });
  for (const Section &section : mSections)
    mWorkOfSeparation += section.workOfSeparation;
}

/// Updates the multipliers of a section's rows, and adds their prices to the cells. Returns the rows' part of
/// the bound, which is what they would take in if each were full.
TL_VECTORIZED double SlotRelaxation::chargeForCliques(Section &section, Step step) {
  double income = 0;
  const MemberCells *nextMembers = section.members.data();
  SlotCell *cells = mCells.data();
  for (CliqueRow &row : section.rows) {
    const std::span<const MemberCells> members(nextMembers, row.memberCount);
    nextMembers += row.memberCount;
    Float8 shown;
    for (const MemberCells &member : members)
      shown = shown +
              kLaneMasks[member.lanes] * (cells[member.pastLast].shownSoFar - cells[member.first].shownSoFar);
    const float price = row.multiplier.update(sumOf(shown) / float(row.slotRange.size()) - 1, step);
    if (price <= 0)
      continue;
    income += double(price) * row.slotRange.size();
    for (const MemberCells &member : members) {
      const Float8 change = kLaneMasks[member.lanes] * Float8::all(price);
      cells[member.first].priceChange = cells[member.first].priceChange + change;
      cells[member.pastLast].priceChange = cells[member.pastLast].priceChange - change;
    }
  }
  return income;
}

/// Returns k, less the pins that are shown at the start of a slot if there are no fewer at any time within
/// it.
int SlotRelaxation::capacityIn(int slot) const {
  const Span span = mGrid->spanOf({slot, slot + 1});
  const int pins = mProblem.fixedLoad.at(span.start);
  SpanSet withFewerPins;
  if (pins > 0)
    mProblem.fixedLoad.appendBelow(pins, span, withFewerPins);
  return mProblem.rules.maxActive - (withFewerPins.empty() ? pins : 0);
}

/// Does for the rows of k what `chargeForCliques` does for the others.
double SlotRelaxation::chargeForLimit(Step step) {
  if (!mProblem.hasLimit())
    return 0;
  std::vector<float> load(mLimitMultipliers.size());
  for (const VisitId id : mProblem.visits.ids()) {
    const SlotGrid::Visit &visit = mGrid->visit(id);
    for (int slot = visit.slotRange.first; slot < visit.slotRange.last; ++slot) {
      for (int cell = visit.cellAt(slot); cell < visit.cellAt(slot + 1); ++cell)
        load[slot] += sumOf(mCells[cell + visit.groups].shownSoFar - mCells[cell].shownSoFar);
    }
  }
  double income = 0;
  for (int slot = 0; slot < int(load.size()); ++slot) {
    const int capacity = capacityIn(slot);
    const float violation = (load[slot] - float(capacity)) / std::sqrt(float(mProblem.rules.maxActive));
    mLimitPrices[slot] = mLimitMultipliers[slot].update(violation, step);
    income += double(mLimitPrices[slot]) * capacity;
  }
  return income;
}

/// Lets some visits choose at the current prices. Returns the sum of their best profits if that is needed,
/// and else 0.
double SlotRelaxation::solveSubproblems(IdRange<VisitId> visits, double smoothing, bool needsProfit) {
  SlotSubproblem subproblem(*mGrid, mCells, mLimitPrices);
  double profit = 0;
  for (const VisitId visit : visits) {
    subproblem.takePrices(visit);
    if (needsProfit)
      profit += subproblem.bestProfit();
    subproblem.writeFractionalPlan(float(smoothing * mStakes[visit]));
  }
  return profit;
}

double SlotRelaxation::decay() const {
  return 1 / (1 + mIterations / kDecayIterations);
}

void SlotRelaxation::iterate(Step step) {
  double meanSlots = 0;
  for (const VisitId visit : mProblem.visits.ids())
    meanSlots += double(mGrid->visit(visit).slotRange.size()) / mProblem.visitCount();
  const double smoothing = kFirstSmoothing * decay() * meanSlots;
  const bool findsBound = mIterations % kIterationsPerBound == 0;
  ++mIterations;

  // Neighbouring sections write to the same cells, so the even ones go first, and then the odd ones.
  std::vector<double> incomes(mSections.size());
  for (const std::size_t parity : {0, 1}) {
    inParallel((mSections.size() + 1 - parity) / 2, [&](std::size_t task) {
      const std::size_t section = 2 * task + parity;
      incomes[section] = chargeForCliques(mSections[section], step);
    });
  }
  const double incomeOfLimit = chargeForLimit(step);
  std::vector<double> profits(kTasks);
  const auto firstVisitOf = [&](std::size_t task) {
    return VisitId(int(mProblem.visits.size() * task / kTasks));
  };
  inParallel(kTasks, [&](std::size_t task) {
    profits[task] = solveSubproblems({.first = firstVisitOf(task), .last = firstVisitOf(task + 1)}, smoothing,
                                     findsBound);
  });

  mWork += 8 * double(mCells.size());
  for (const Section &section : mSections)
    mWork += 2 * double(section.members.size());
  if (findsBound) {
    const double income = std::accumulate(incomes.begin(), incomes.end(), incomeOfLimit);
    const double total = std::accumulate(profits.begin(), profits.end(), income);
    mBound = std::min(mBound, total * mGrid->unit() * (1 + kFloatMargin) +
                                  kFloatMarginOfCosts * payableChangeCosts(mProblem));
  }
}

void SlotRelaxation::tighten(int iterations, double enough, const Deadline &deadline) {
  if (!mGrid)
    return;
  mControl = deadline.control();
  for (int done = 0; done < iterations && mBound > enough && !deadline.passed(); ++done) {
    // The first iteration makes the fractional plan in which violated rows can be found.
    if (mIterations % kIterationsPerSeparation == 1)
      separateRows(deadline);
    iterate({.size = float(kFirstStepSize * decay()), .momentum = kMomentum});
    if (mIterations >= mNextRefinement)
      refineGrid();
  }
}

void SlotRelaxation::tightenWithin(double work, double enough, const Deadline &deadline) {
  const auto workSoFar = [&] { return mWork + mWorkOfSeparation; };
  const double end = workSoFar() + work;
  // The first iteration gives a bound by itself. Each further step has one search for rows and ends with a
  // bound.
  if (mIterations == 0)
    tighten(1, enough, deadline);
  double workOfStep = kWorkOfFirstSeparationPerOverlap * double(mProblem.overlapCount());
  while (mGrid && mBound > enough && workSoFar() + workOfStep <= end && !deadline.passed()) {
    const double before = workSoFar();
    tighten(kIterationsPerBound, enough, deadline);
    workOfStep = workSoFar() - before;
  }
}

std::vector<Row> SlotRelaxation::bindingRows() const {
  std::vector<Row> rows;
  forEachBindingRow([&](const SlotClique &clique, const SlotMultiplier &) {
    const Span span = mGrid->spanOf(clique.slotRange);
    const Time middle = span.start + span.length() / 2;
    Row row;
    for (const SlotClique::Member &member : clique.members) {
      for (const EntryId entry : mProblem.entriesOf(member.visit)) {
        const int placeRank = mProblem.entries[entry].placeRank;
        const bool isMember = placeRank / Float8::kWidth == member.group &&
                              kLaneMasks[member.lanes][placeRank % Float8::kWidth] > 0;
        if (isMember && mProblem.entries[entry].span.contains(middle))
          row.summands.push_back(Summand::shownAt(entry, middle));
      }
    }
    if (row.summands.size() > 1)
      rows.push_back(std::move(row));
  });
  return rows;
}

} // namespace tl
