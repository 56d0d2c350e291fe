#pragma once

#include "core/model/span.h"

#include <QSize>
#include <QVariantMap>

namespace tl {

/// SAFE_AREA allows no more percent than this.
constexpr double kWidestSafeArea = 45;

/// The frame for which the panel's tour is composed. The project stores it.
struct TourFrame {
  int shape = 0;       ///< This is a choice of FRAME.
  double safeArea = 5; ///< This is in percent of each side. Television keeps 5.

  static TourFrame ofProject();
  void store() const;
  /// Returns the values with which "Label a tour" plans the panel's tour in this frame.
  QVariantMap parameters() const;
};

/// What "Label a tour" would make of the panel's tour. It comes from the code that plans the camera.
struct TourDraft {
  QSize viewSize;
  /// There is one for each stop, or none if the tour cannot be planned.
  std::vector<Span> holds;
  /// Whether the film has the project's CRS, and so shows a view just as the canvas does.
  bool keepsCrs = true;
  /// This says why the tour cannot be planned, or is empty.
  QString fault;

  static TourDraft of(const TourFrame &frame);
  /// Returns how long the flight to a stop takes. No flight leads to the first.
  Time flightTo(std::size_t stop) const { return stop == 0 ? 0 : holds[stop].start - holds[stop - 1].end; }
};

} // namespace tl
