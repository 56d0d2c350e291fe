#pragma once

#include "core/run/control.h"
#include "core/run/random.h"
#include "core/solvers/bounds/rows.h"

namespace tl {

/// Finds rows "at most one of these labels", by a sweep over the instants at which an overlap can begin.
///
/// In AM3 a clique is a set of labels that all overlap at one instant. In AM1 and AM2, a label that is shown
/// at some time was shown at every earlier time of its presence, so conflicts that have ended still count.
/// Those cliques are much larger and give a much tighter bound.
class CliqueSweep {
public:
  CliqueSweep(const Choices &choices, const Control &control);

  /// Rows that together forbid every overlap. False if the deadline passed or they need more than
  /// `mostTerms`.
  bool cover(std::size_t mostTerms, const Deadline &deadline, const RowSink &sink);
  /// Rows that a fractional schedule breaks; it has one value a variable.
  void separate(std::span<const float> values, Random &random, const Deadline &deadline, const RowSink &sink);

private:
  enum class Step : char { Remove, Add, SeedLabel, SeedPair };
  struct Event {
    Time at = 0;
    Time since = 0;
    int a = 0;
    int b = 0;
    Step step = Step::Add;
  };
  /// In a clique, `since` is the instant of the member's term.
  struct Neighbour {
    Time since = 0;
    int presence = 0;
    float score = 0;
  };
  struct CachedValue {
    Span holdsIn;
    float value = 0;
  };

  template <typename Visit>
  bool sweep(const Deadline &deadline, Visit visit);
  void begin(const Event &seed);
  void markNeighbours(int presence);
  bool isMarked(int presence) const { return mMarks[presence].round == mRound; }
  void admitMarked(Neighbour member);
  bool growHeaviest(Random &random);
  float valueAt(int presence, Time instant);
  const Row &cliqueRow();

  struct Mark {
    std::int64_t round = -1;
    Time since = 0;
  };

  const Choices &mChoices;
  bool mCumulative;
  std::vector<Event> mEvents;
  std::vector<std::vector<Neighbour>> mNeighbours;
  std::vector<Mark> mMarks;
  std::int64_t mRound = 0;
  Time mNow = 0;
  std::vector<Neighbour> mClique;
  std::vector<Neighbour> mCandidates;
  std::span<const float> mValues;
  std::vector<CachedValue> mCache;
  Row mRow;
};

} // namespace tl
