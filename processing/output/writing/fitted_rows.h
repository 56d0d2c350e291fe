#pragma once

#include "processing/output/writing/destination.h"
#include "processing/output/writing/layer_content.h"

namespace tl {

/// This counts what had to be done to the texts in the last pass over the rows.
struct FittedTexts {
  qint64 cut = 0;
  /// This many texts got a prefix that keeps GDAL from reading them as JSON. If any did, the file needs
  /// `undisguise`.
  qint64 disguised = 0;
};

/// Returns the columns and cells as a format needs them. The arguments must outlive the result. Its `fill`
/// fails if the format would cut a cell that is of no use unless it is whole.
LayerContent fittedTo(const FileFormat &format, const LayerContent &content, const Destination &to,
                      FittedTexts &texts);
/// Removes the prefix of disguised texts from a written file. Returns false if the file cannot be written.
bool undisguise(const QString &file);

} // namespace tl
