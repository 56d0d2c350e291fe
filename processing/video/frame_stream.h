#pragma once

#include "processing/video/frame_renderer.h"

#include <span>

namespace tl {

/// An order is the function that makes one frame. It is empty for a frame that repeats the one before it.
using FrameOrder = std::function<QImage(FrameRenderer &, const Control &)>;

/// Returns how many threads may draw frames of a size, so that all their pictures fit into a fixed budget of
/// memory.
int mostThreadsFor(QSize size);

/// Makes `count` frames, with one thread for each renderer. On the calling thread, `order` is asked for each
/// frame's order, and `consume` gets the frames in sequence, each with whether it is new. Only a few frames
/// wait at any time, so memory does not grow with their number.
void streamFrames(std::span<FrameRenderer> renderers, qint64 count, const Control &control,
                  const std::function<FrameOrder(qint64)> &order,
                  const std::function<void(qint64, const QImage &, bool)> &consume);

} // namespace tl
