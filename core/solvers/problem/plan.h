#pragma once

#include "core/model/span.h"
#include "core/solvers/problem/ids.h"

namespace tl {

/// A showing inside the solvers, where it belongs to an entry of a Problem.
struct EntryShowing {
  EntryId entry;
  Span span;

  bool operator==(const EntryShowing &) const = default;
};

/// The showings of one visit, in time order. Most visits have none or one, and then nothing is allocated.
class VisitPlan {
public:
  VisitPlan() = default;
  /// Makes a plan with one showing, or with none if the span is empty.
  VisitPlan(EntryId entry, Span span)
      : mOnly(span.empty() ? EntryShowing() : EntryShowing{.entry = entry, .span = span}) {}

  const EntryShowing *begin() const { return mSeveral.empty() ? &mOnly : mSeveral.data(); }
  const EntryShowing *end() const { return begin() + size(); }
  const EntryShowing &operator[](int index) const { return begin()[index]; }
  int size() const { return mSeveral.empty() ? int(!mOnly.span.empty()) : int(mSeveral.size()); }
  bool empty() const { return mOnly.span.empty(); }
  /// Returns the span from the first start to the last end.
  Span hull() const { return mOnly.span; }

  /// Inserts a showing at its place in the time order.
  void add(EntryShowing showing) {
    if (empty()) {
      mOnly = showing;
      return;
    }
    if (mSeveral.empty())
      mSeveral.push_back(mOnly);
    mSeveral.insert(std::ranges::upper_bound(mSeveral, showing.span, {}, &EntryShowing::span), showing);
    mOnly = {.entry = EntryId(), .span = mOnly.span.hull(showing.span)};
  }

  bool operator==(const VisitPlan &) const = default;

private:
  EntryShowing mOnly; ///< The only showing. If there are several, its span is their hull.
  std::vector<EntryShowing> mSeveral;
};

/// The showings of every visit of a problem.
using Plan = IdVector<VisitId, VisitPlan>;

} // namespace tl
