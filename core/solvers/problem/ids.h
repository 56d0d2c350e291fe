#pragma once

#include "core/model/id.h"

namespace tl {

/// The index of a presence in the whole instance.
using PresenceId = Id<struct PresenceIdTag>;
/// The index of a presence within one Problem, which numbers its presences anew and calls them entries.
using EntryId = Id<struct EntryIdTag>;
/// The index of a visit within one Problem. The instance has other numbers for its visits, which are plain
/// `int`s.
using VisitId = Id<struct VisitIdTag>;

/// A yes or no for each visit of a problem.
using VisitFlags = IdVector<VisitId, char>;
/// A yes or no for each entry of a problem.
using EntryFlags = IdVector<EntryId, char>;

/// In a problem of the basic form, each visit has one entry, and the two have the same number.
constexpr EntryId soleEntryOf(VisitId visit) {
  return EntryId(int(visit));
}
/// The inverse of `soleEntryOf`.
constexpr VisitId soleVisitOf(EntryId entry) {
  return VisitId(int(entry));
}

} // namespace tl
