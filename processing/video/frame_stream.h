#pragma once

#include "processing/video/frame_renderer.h"

namespace tl {

using FrameOrder = std::function<QImage(FrameRenderer &, const Control &)>;

/// Makes `count` frames with one thread a renderer. The calling thread gives each frame's order, and gets the
/// frames in sequence. Only a few wait at any time, so memory does not grow with their number.
void streamFrames(std::vector<FrameRenderer> &renderers, qint64 count, const Control &control,
                  const std::function<FrameOrder(qint64)> &order,
                  const std::function<void(const QImage &)> &consume);

} // namespace tl
