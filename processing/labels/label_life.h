#pragma once

#include "processing/labels/label_history.h"

namespace tl {

/// The least and the most of one of the view's values.
std::pair<double, double> rangeOf(const Camera &camera, Span span, double View::*value);

/// One rule's label of one feature, through all the stretches in which it exists.
class LabelLife {
public:
  /// The lives in a feature's history, in the order of their rules.
  static std::vector<LabelLife> allIn(const std::vector<Stretch> &history, const LabelSource &source,
                                      const Camera &camera);

  const Reading &first() const { return *mReadings.front().second; }
  const std::vector<std::pair<Span, const Reading *>> &readings() const { return mReadings; }
  SpanSet lifetime() const;

  /// As a row stores it: the offset is the largest of all readings, in the unit of the carried rule. `place`
  /// is an index of the readings' spots, or -1 for their one place.
  Spot storedSpot(int place) const;
  /// Holds the label's ink at that spot in every frame.
  Box boxAt(Spot stored) const;
  /// The stored spot that lies so many pixels higher in every frame, or more.
  Spot raised(Spot stored, double pixels) const;

private:
  LabelLife(const Camera &camera, CarriedRule::Offsets offsets, bool followsZoom)
      : mCamera(&camera), mOffsets(offsets), mFollowsZoom(followsZoom) {}
  Box boxOf(Span span, const Reading &reading, Spot spot) const;

  const Camera *mCamera;
  CarriedRule::Offsets mOffsets;
  bool mFollowsZoom;
  std::vector<std::pair<Span, const Reading *>> mReadings; ///< They point into the history.
};

} // namespace tl
