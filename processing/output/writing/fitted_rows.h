#pragma once

#include "processing/output/writing/destination.h"
#include "processing/output/writing/layer_content.h"

namespace tl {

/// What had to be done to the texts in the last pass over the rows.
struct FittedTexts {
  qint64 cut = 0;
  qint64 disguised = 0; ///< The file needs `undisguise`.
};

/// The columns and cells as a format needs them. The arguments must outlive the result. Its `fill` fails if
/// the format would cut a cell that is of no use unless it is whole.
LayerContent fittedTo(const FileFormat &format, const LayerContent &content, const Destination &to,
                      FittedTexts &texts);
/// False if the file cannot be written.
bool undisguise(const QString &file);

} // namespace tl
