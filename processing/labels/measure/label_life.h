#pragma once

#include "processing/labels/measure/label_history.h"
#include "processing/labels/names/name.h"

namespace tl {

/// One rule's label of one feature, through all the phases in which it exists.
class LabelLife {
public:
  /// The lives in a feature's history, in the order of their rules.
  static std::vector<LabelLife> allIn(const std::vector<Phase> &history, const LabelProbe &source,
                                      const Camera &camera);

  const Measurement &first() const { return *mMeasurements.front().second; }
  const std::vector<std::pair<Span, const Measurement *>> &measurements() const { return mMeasurements; }
  SpanSet lifetime() const;
  /// Its parts in each of which it has about one size.
  std::vector<LabelLife> bands() const;
  /// For the name of a line or an area; all but the footprint.
  NameLook asNameLook(double padding) const;

  /// As a row stores it: the offset is the largest of all measurements, in the unit of the carried rule.
  /// `place` is an index of the measurements' spots, or -1 for their one place.
  Spot storedSpot(int place) const;
  /// Holds the label's ink at that spot in every frame.
  Box boxAt(Spot stored) const;
  /// The stored spot that lies so many pixels higher in every frame, or more.
  Spot raised(Spot stored, double pixels) const;

private:
  LabelLife(const Camera &camera, CarriedRule::Offsets offsets, bool followsZoom)
      : mCamera(&camera), mOffsets(offsets), mFollowsZoom(followsZoom) {}
  Box boxOf(Span span, const Measurement &measurement, Spot spot) const;

  const Camera *mCamera;
  CarriedRule::Offsets mOffsets;
  bool mFollowsZoom;
  std::vector<std::pair<Span, const Measurement *>> mMeasurements; ///< They point into the history.
};

} // namespace tl
