#pragma once

#include "processing/input/overlay/page.h"

#include <map>

namespace tl {

/// What one picture of a film shows, beside the camera's view.
struct Shot {
  Time time = 0;
  double length = kUsualFrame; ///< Of the frame, in milliseconds, for the background's temporal filters.
  std::shared_ptr<const Page> page = {}; ///< Null without a layout.
  /// The opacity of each background layer that has a scale range. The layers are only names here.
  std::map<const QgsMapLayer *, double> fades = {};
  /// The pixel sizes shortly before and after, as shares of its own.
  std::vector<double> zooms = {};
  /// Shots in a row whose background layers look the same have one number.
  qint64 ground = 0;
  bool repeatsGround = false; ///< The shot before had its number.
};

} // namespace tl
