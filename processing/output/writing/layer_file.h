#pragma once

#include "processing/output/writing/destination.h"
#include "processing/output/writing/layer_content.h"

namespace tl {

/// Passes the rows to a sink, through the destination's field mapping if it appends. Returns their number.
qint64 pourRows(const LayerContent &content, QgsFeatureSink &sink, const Destination &to, const Run &run);

/// Writes the rows to a file that stands in for the destination, and checks that they read back. Where the
/// destination appends and the file exists, they are added to it.
/// `meanwhile`, if given, is called on this thread while another writes.
void writeLayerFile(const LayerContent &content, const QString &file, const Destination &to, const Run &run,
                    const std::function<void()> &meanwhile = {});

} // namespace tl
