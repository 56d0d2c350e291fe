#pragma once

#include "core/model/schedule.h"
#include "processing/film/model/film_labels.h"

namespace tl {

/// A label that is not as it was.
struct Change {
  enum class Kind { Appears, Goes, Moves, IsRetimed };

  int label = -1; ///< This is -1 for a label that the instance no longer has.
  QString name;
  Kind kind = Kind::IsRetimed;
};

std::vector<Change> changesBetween(const Showings &before, const Showings &after, const FilmLabels &labels);
/// Returns a sentence that counts the changes, and names up to `most` of them.
QString wordsFor(const std::vector<Change> &changes, std::size_t most);

} // namespace tl
