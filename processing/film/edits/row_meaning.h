#pragma once

#include "core/model/rules.h"
#include "processing/film/edits/label_index.h"

namespace tl {

/// What a row of edits asks of an instance.
struct RowMeaning {
  /// There is none if the row cannot hold at all. Its number follows those of the film's obstacles.
  std::optional<Edit> edit;
  /// What the user must know of the row, to follow its title. It is empty for most rows.
  QString problem;
};

/// Returns one meaning for each row. Throws Cancelled.
std::vector<RowMeaning> meaningsOf(const EditRows &rows, const LabelIndex &index, const Rules &rules,
                                   const Control &control);

} // namespace tl
