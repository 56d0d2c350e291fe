#pragma once

#include "processing/labels/measure/label_history.h"
#include "processing/labels/names/name.h"

namespace tl {

/// Returns how many pixels lie between the box of a text and a symbol.
double distanceBetween(const Box &text, const SymbolInk &symbol);

/// This is the label that one rule gives one feature, through all the spans in which it exists.
class LabelLife {
public:
  /// As the index of a place, this stands for the one place that a label has when it gets no choice.
  static constexpr int kOnlyPlace = -1;

  /// Returns the life of each label in a feature's history, in the order in which their rules first appear.
  static std::vector<LabelLife> allIn(const std::vector<MeasuredSpan> &history, const LabelProbe &source,
                                      const Camera &camera);

  const Measurement &first() const { return *mMeasurements.front().second; }
  const std::vector<std::pair<Span, const Measurement *>> &measurements() const { return mMeasurements; }
  SpanSet lifetime() const;
  /// Returns the same label as a rule draws it that takes the offset from the row, in pixels.
  LabelLife withOffsetsInPixels() const {
    LabelLife movable = *this;
    movable.mOffsets = CarriedRule::Offsets::InPixels;
    return movable;
  }
  /// Splits the life into parts, in each of which the label has about one size.
  std::vector<LabelLife> bands() const;
  /// Returns the look of the name of a line or an area. The caller has to fill in its footprint.
  NameLook asNameLook(double padding) const;

  /// Returns a spot as a row stores it: the offset is the largest of all measurements, in the unit of the
  /// carried rule. `place` is an index into the measurements' spots, or `kOnlyPlace`.
  Spot storedSpot(int place) const;
  /// Returns a box that holds the label's ink at that spot in every frame.
  Box boxAt(Spot stored) const;
  /// Returns a box that holds the label's ink in every frame if its text is centred on the anchor, wherever
  /// its settings would put it.
  Box centredBox() const;
  /// Returns the ink that holds the label's symbol throughout its life, if one comes with it.
  std::optional<SymbolInk> largestSymbol() const;
  /// Returns the room that the label takes at that spot: its padded box, and the symbol that comes with it.
  /// That room reaches as far round the text as the symbol is from it, so no other symbol can be nearer.
  Box roomAt(Spot stored, double padding) const;
  /// Returns a stored spot that lies at least this many pixels higher in every frame.
  Spot raised(Spot stored, double pixels) const;

private:
  LabelLife(const Camera &camera, CarriedRule::Offsets offsets, bool followsZoom)
      : mCamera(&camera), mOffsets(offsets), mFollowsZoom(followsZoom) {}
  Box boxOf(Span span, const Measurement &measurement, Spot spot) const;

  const Camera *mCamera;
  CarriedRule::Offsets mOffsets;
  bool mFollowsZoom;
  /// The measurements belong to the history, which must outlive this object.
  std::vector<std::pair<Span, const Measurement *>> mMeasurements;
};

} // namespace tl
