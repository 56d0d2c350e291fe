#include "core/solvers/bounds/frame_relaxation.h"

#include "core/run/parallel.h"

#include <climits>
#include <numeric>
#include <utility>

namespace tl {
namespace {

constexpr int kMovesPerRenewal = 5; ///< Of the rows. Fewer find rows sooner, and cost more than the moves.
constexpr int kMovesPerBound = 5;
constexpr int kMostIdleMoves = 8; ///< Of a row with no price. More cost time, and fewer lose rows.
/// At first, as a share of what a usual visit is worth. More converges sooner, and farther from the best.
constexpr double kSoftness = 0.03;
/// The share of its labels' weight by which a price at first speeds up. With more, prices swing.
constexpr double kStride = 0.02;
constexpr double kSettlingMoves = 100; ///< After so many, softness and stride have halved.
constexpr float kMomentum = 0.95F;
constexpr float kMostExcess = 1.5F;
/// Frames are halved after so many moves, and again whenever that count has doubled.
constexpr int kFirstRefinement = 70;
constexpr int kFinestLevel = 6;
/// The rounding errors of floats are far below this share of the bound.
constexpr double kFloatSafety = 1e-4;
/// Work is cut into so many parts, whatever the number of cores.
constexpr int kParts = 8;

/// For each set of lanes, 1 in those and 0 in the others.
const std::array<Lanes, 256> kLaneMasks = [] {
  std::array<Lanes, 256> masks;
  for (unsigned lanes = 0; lanes < masks.size(); ++lanes) {
    for (unsigned lane = 0; lane < Lanes::kWidth; ++lane)
      masks[lanes].set(int(lane), float(lanes >> lane & 1U));
  }
  return masks;
}();

} // namespace

FrameRelaxation::FrameRelaxation(const Problem &problem, Random random)
    : mProblem(problem), mRandom(random), mNextRefinement(kFirstRefinement) {
  std::optional<Frames> frames = Frames::of(problem, 0);
  if (!frames)
    return;
  const double perWeight = double(frames->step()) / frames->unit();
  for (int visit = 0; visit < problem.visitCount(); ++visit) {
    const double own = problem.visits[visit].weight;
    double sum = 0;
    for (const Problem::Link &link : problem.links[visit])
      sum += std::min(own, problem.visits[link.other].weight);
    mStakes.push_back(
        float(std::max(1e-12, perWeight * (sum > 0 ? sum / double(problem.links[visit].size()) : own))));
  }
  adopt(std::move(*frames));
}

void FrameRelaxation::adopt(Frames frames) {
  mLines.assign(frames.gains().size(), {});
  mParts.clear();
  // Every other part is charged at once, so no row may reach across a whole part.
  const int length = std::max(kMostFramesOfClique << unsigned(mLevel + 1), frames.count() / (2 * kParts)) + 1;
  for (int first = 0; first < frames.count(); first += length)
    mParts.push_back({{first, std::min(first + length, frames.count())}, {}, {}});
  std::vector<Toll> tolls(mProblem.rules.maxActive > 0 ? frames.count() : 0,
                          {std::accumulate(mStakes.begin(), mStakes.end(), 0.0F) / float(mStakes.size())});
  for (std::size_t frame = 0; frame < tolls.size() && !mLimitTolls.empty(); ++frame)
    tolls[frame] = mLimitTolls[frame * mLimitTolls.size() / tolls.size()];
  mLimitPrices.assign(tolls.empty() ? 0 : tolls.size() + 1, 0);
  mLimitTolls = std::move(tolls);
  mFrames = std::move(frames);
}

void FrameRelaxation::addRow(const FrameClique &clique, Toll toll, Part &part) const {
  int terms = 0;
  for (const auto &[visit, block, lanes] : clique.members) {
    const Frames::Visit &own = mFrames->visit(visit);
    if (const Frames::Range range = clique.frames.within(own.frames); range.size() > 0) {
      part.terms.push_back({own.lineAt(range.first) + block, own.lineAt(range.last) + block, lanes});
      ++terms;
    }
  }
  part.rows.push_back({toll, clique.frames, terms});
}

/// The rows keep their times and their prices.
void FrameRelaxation::refine() {
  mNextRefinement = 2 * std::min(mNextRefinement, INT_MAX / 2);
  std::optional<Frames> finer = mLevel < kFinestLevel ? Frames::of(mProblem, mLevel + 1) : std::nullopt;
  if (!finer)
    return;
  std::vector<std::pair<FrameClique, Toll>> rows;
  forEachRow([&](FrameClique clique, const Toll &toll) {
    clique.frames = finer->inside(mFrames->spanOf(clique.frames));
    if (clique.frames.size() > 0)
      rows.emplace_back(std::move(clique), toll);
  });
  ++mLevel;
  adopt(std::move(*finer));
  auto part = mParts.begin();
  for (const auto &[clique, toll] : rows) {
    while (part + 1 != mParts.end() && part->frames.last <= clique.frames.first)
      ++part;
    addRow(clique, toll, *part);
  }
  // The new lines have no plan yet that the prices could follow.
  move(0, 0);
}

void FrameRelaxation::forEachRow(const std::function<void(FrameClique, const Toll &)> &visit) const {
  for (const Part &part : mParts) {
    for (const Stretch *next = part.terms.data(); const Part::Row &row : part.rows) {
      const std::span terms(std::exchange(next, next + row.terms), row.terms);
      FrameClique clique{{}, row.frames};
      for (const Stretch &term : row.toll.price > 0 ? terms : std::span<const Stretch>()) {
        const int owner = mFrames->visitOfLine(term.first);
        const Frames::Visit &own = mFrames->visit(owner);
        clique.members.push_back(
            {owner, std::uint16_t((term.first - own.firstLine) % own.blocks), std::uint8_t(term.lanes)});
      }
      if (!clique.members.empty())
        visit(std::move(clique), row.toll);
    }
  }
}

float FrameRelaxation::Toll::move(float excess, float stride, float momentum) {
  // A price can fall only slowly, so a row that is broken many times over must not throw it far up.
  const float next =
      std::max(0.0F, price + momentum * speed + stride * scale * std::min(excess, kMostExcess));
  speed = next - price;
  price = next;
  idleMoves = next > 0 ? 0 : idleMoves + 1;
  return std::max(0.0F, price + momentum * speed);
}

void FrameRelaxation::inParallel(std::size_t count, const std::function<void(std::size_t)> &work) const {
  // A thread takes longer to start than a small problem to go through.
  Control control = mControl;
  control.threads = mLines.size() < 10'000 ? 1 : control.threads;
  parallelFor(count, control, work);
}

void FrameRelaxation::renewRows(const Deadline &deadline) {
  const Frames &frames = *mFrames;
  const Random seeds(mRandom.next());
  inParallel(mParts.size(), [&](std::size_t index) {
    const Part old = std::exchange(mParts[index], {mParts[index].frames, {}, {}});
    Part &part = mParts[index];
    part.rows.reserve(old.rows.size() * 5 / 4);
    part.terms.reserve(old.terms.size() * 5 / 4);
    auto row = old.rows.begin();
    auto term = old.terms.begin();
    // Rows stay in the order of their starts, so that neighbours share their lines.
    const auto keepUpTo = [&](int frame) {
      for (; row != old.rows.end() && row->frames.first <= frame; term += row++->terms) {
        if (row->toll.idleMoves < kMostIdleMoves) {
          part.rows.push_back(*row);
          part.terms.insert(part.terms.end(), term, term + row->terms);
        }
      }
    };
    for (const FrameClique &clique :
         brokenCliques(frames, part.frames, mLines, seeds.branch(index), deadline)) {
      keepUpTo(clique.frames.first);
      // No label pays more for its place than the heaviest of the others would. The prices of short cliques
      // must move faster than those of long ones.
      std::array<double, 2> heaviest{};
      for (int last = -1; const auto &[visit, block, lanes] : clique.members) {
        const double weight = std::exchange(last, visit) == visit ? 0 : mProblem.visits[visit].weight;
        heaviest = {std::max(heaviest[0], weight), std::max(heaviest[1], std::min(heaviest[0], weight))};
      }
      const double scale =
          heaviest[1] * double(frames.step()) / frames.unit() / std::sqrt(clique.frames.size() / 4.0);
      addRow(clique, {float(scale)}, part);
    }
    keepUpTo(frames.count());
  });
}

/// Moves the prices of a part's rows, and puts them on the lines. Returns what the rows would take in if each
/// were full.
TL_VECTORIZED double FrameRelaxation::charge(Part &part, float stride, float momentum) {
  double income = 0;
  const Stretch *next = part.terms.data();
  FrameLine *lines = mLines.data();
  for (Part::Row &row : part.rows) {
    const std::span terms(std::exchange(next, next + row.terms), row.terms);
    Lanes sum;
    for (const Stretch &term : terms)
      sum = sum + kLaneMasks[term.lanes] * (lines[term.last].shownSoFar - lines[term.first].shownSoFar);
    const float price = row.toll.move(sumOf(sum) / float(row.frames.size()) - 1, stride, momentum);
    income += double(price) * row.frames.size();
    for (const Stretch &term : price > 0 ? terms : std::span<const Stretch>()) {
      const Lanes step = kLaneMasks[term.lanes] * Lanes::all(price);
      lines[term.first].priceStep = lines[term.first].priceStep + step;
      lines[term.last].priceStep = lines[term.last].priceStep - step;
    }
  }
  return income;
}

double FrameRelaxation::chargeForLimit(float stride, float momentum) {
  const Frames &frames = *mFrames;
  std::vector<float> load(mLimitTolls.size());
  for (int visit = 0; !load.empty() && visit < mProblem.visitCount(); ++visit) {
    const Frames::Visit &own = frames.visit(visit);
    for (int line = own.firstLine; line < own.lineAt(own.frames.last); ++line)
      load[own.frames.first + (line - own.firstLine) / own.blocks] +=
          sumOf(mLines[line + own.blocks].shownSoFar - mLines[line].shownSoFar);
  }
  double income = 0;
  for (int frame = 0; frame < int(load.size()); ++frame) {
    int room = mProblem.rules.maxActive;
    const Span span = frames.spanOf({frame, frame + 1});
    if (const int fixed = mProblem.fixedLoad.at(span.start); fixed > 0) {
      SpanSet lower;
      mProblem.fixedLoad.appendBelow(fixed, span, lower);
      room -= lower.empty() ? fixed : 0;
    }
    mLimitPrices[frame] = mLimitTolls[frame].move(
        (load[frame] - float(room)) / std::sqrt(float(mProblem.rules.maxActive)), stride, momentum);
    income += double(mLimitPrices[frame]) * room;
  }
  return income;
}

double FrameRelaxation::fineness() const {
  return 1 / (1 + mMoves / kSettlingMoves);
}

void FrameRelaxation::move(float stride, float momentum) {
  const Frames &frames = *mFrames;
  double meanFrames = 0;
  for (int visit = 0; visit < mProblem.visitCount(); ++visit)
    meanFrames += double(frames.visit(visit).frames.size()) / mProblem.visitCount();
  const double softness = kSoftness * fineness() * meanFrames;
  const bool findsBound = mMoves++ % kMovesPerBound == 0;
  std::vector<double> sums(mParts.size() + kParts);
  for (const std::size_t odd : {0, 1})
    inParallel((mParts.size() + 1 - odd) / 2,
               [&](std::size_t i) { sums[2 * i + odd] = charge(mParts[2 * i + odd], stride, momentum); });
  const double ofLimit = chargeForLimit(stride, momentum);
  inParallel(kParts, [&](std::size_t part) {
    FrameCourses courses(frames, mLines, mLimitPrices);
    double profit = 0;
    for (auto visit = int(mStakes.size() * part / kParts); visit < int(mStakes.size() * (part + 1) / kParts);
         ++visit) {
      courses.takePrices(visit);
      profit += findsBound ? courses.bestProfit() : 0;
      courses.respond(float(softness * mStakes[visit]));
    }
    sums[mParts.size() + part] = profit;
  });
  mWork += 8 * double(mLines.size());
  for (const Part &part : mParts)
    mWork += 2 * double(part.terms.size());
  if (findsBound)
    mBound = std::min(mBound, std::accumulate(sums.begin(), sums.end(), ofLimit) * frames.unit() *
                                  (1 + kFloatSafety));
}

void FrameRelaxation::tighten(int iterations, double enough, const Deadline &deadline) {
  mControl = deadline.control();
  for (int done = 0; mFrames && done < iterations && mBound > enough && !deadline.passed(); ++done) {
    if (mMoves % kMovesPerRenewal == 1 % kMovesPerRenewal)
      renewRows(deadline);
    move(float(kStride * fineness()), kMomentum);
    if (mMoves >= mNextRefinement)
      refine();
  }
}

std::vector<Row> FrameRelaxation::pricedRows() const {
  std::vector<Row> rows;
  forEachRow([&](const FrameClique &clique, const Toll &) {
    const Span span = mFrames->spanOf(clique.frames);
    const Time instant = span.start + span.length() / 2;
    Row row;
    for (const auto &[visit, block, lanes] : clique.members) {
      for (int entry = mProblem.visits[visit].first; entry < mProblem.visits[visit].last; ++entry) {
        const int lane = mFrames->laneOf(entry);
        if (lane / Lanes::kWidth == block && kLaneMasks[lanes][lane % Lanes::kWidth] > 0 &&
            mProblem.entries[entry].span.contains(instant))
          row.terms.push_back(Term::active(entry, instant));
      }
    }
    if (row.terms.size() > 1)
      rows.push_back(std::move(row));
  });
  return rows;
}

} // namespace tl
