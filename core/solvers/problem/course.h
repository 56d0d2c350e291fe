#pragma once

#include "core/compat/schedule.h"

namespace tl {

/// The showings of one visit, in time order. Most have none or one, which need no allocation. Inside the
/// solvers, a showing's presence is an entry of its Problem.
class Course {
public:
  Course() = default;
  /// An empty span gives an empty course.
  Course(int entry, Span span) : mOnly(span.empty() ? Showing() : Showing{entry, span}) {}

  const Showing *begin() const { return mSeveral.empty() ? &mOnly : mSeveral.data(); }
  const Showing *end() const { return begin() + size(); }
  int size() const { return mSeveral.empty() ? int(!mOnly.span.empty()) : int(mSeveral.size()); }
  bool empty() const { return mOnly.span.empty(); }
  /// From the first start to the last end.
  Span hull() const { return mOnly.span; }

  /// Keeps the order, whatever that of the calls.
  void add(Showing showing) {
    if (empty()) {
      mOnly = showing;
      return;
    }
    if (mSeveral.empty())
      mSeveral.push_back(mOnly);
    mSeveral.insert(std::ranges::upper_bound(mSeveral, showing.span, {}, &Showing::span), showing);
    mOnly = {0, mOnly.span.hull(showing.span)};
  }

  bool operator==(const Course &) const = default;

private:
  Showing mOnly; ///< Or the hull of several.
  std::vector<Showing> mSeveral;
};

/// A course for each visit of a problem.
struct Plan : std::vector<Course> {
  using std::vector<Course>::vector;
  /// For a problem whose visits have one entry each.
  Plan(const Schedule &schedule) { // NOLINT(google-explicit-constructor): a schedule is such a plan.
    for (const Span span : schedule)
      emplace_back(int(size()), span);
  }

  /// Likewise.
  Schedule schedule() const {
    Schedule spans;
    for (const Course &course : *this)
      spans.push_back(course.hull());
    return spans;
  }
};

} // namespace tl
