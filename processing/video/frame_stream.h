#pragma once

#include "processing/video/frame_renderer.h"

#include <span>

namespace tl {

/// Empty for a frame that is the one before it again.
using FrameOrder = std::function<QImage(FrameRenderer &, const Control &)>;

/// How many threads may draw frames of a size, so that all their pictures fit into a fixed budget.
int mostThreadsFor(QSize size);

/// Makes `count` frames with one thread a renderer. The calling thread gives each frame's order, and gets the
/// frames in sequence, each with whether it is new. Only a few wait at any time, so memory does not grow with
/// their number.
void streamFrames(std::span<FrameRenderer> renderers, qint64 count, const Control &control,
                  const std::function<FrameOrder(qint64)> &order,
                  const std::function<void(qint64, const QImage &, bool)> &consume);

} // namespace tl
