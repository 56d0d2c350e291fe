#pragma once

#include "core/model/edit.h"

namespace tl {

/// Adds further edits to a valid schedule without a search: each demand takes the first of its presences that
/// is free from start to end, and so needs no cause. An edit for which that fails might still hold if others
/// were moved.
class FirstFit {
public:
  /// The instance has the edits that hold so far, and must outlive this. The schedule is valid for it.
  FirstFit(const Instance &instance, const Rules &rules, const Showings &valid);

  /// Returns whether the edit fits. If it does not, nothing has changed.
  bool tryToAdd(const EditEffect &effect);
  Showings showings() const;

private:
  bool isMet(const Demand &demand) const;
  bool isFree(int presence) const;
  bool isShownDuring(int presence, Span span) const;
  bool staysWithinLimit(Span span) const;

  const Instance &mInstance;
  Rules mRules;
  Grouped<int> mConflicts;
  /// This has the showings of each visit.
  std::vector<Showings> mShown;
  /// This says for each presence whether an edit that was added here closes a part of it.
  std::vector<bool> mIsClosed;
};

} // namespace tl
