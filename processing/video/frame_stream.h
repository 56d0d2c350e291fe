#pragma once

#include "processing/video/frame_renderer.h"

namespace tl {

/// Makes `count` frames with one thread a renderer, and hands them to `consume` in order, on the calling
/// thread. Only a few frames wait at any time, so memory does not grow with their number.
void streamFrames(std::vector<FrameRenderer> &renderers, qint64 count, const Control &control,
                  const std::function<QImage(FrameRenderer &, qint64, const Control &)> &make,
                  const std::function<void(const QImage &)> &consume);

} // namespace tl
