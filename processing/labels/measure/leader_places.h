#pragma once

#include "processing/labels/measure/measured_scene.h"

#include <map>

/// These functions give labels their places at the end of a leader, by the `LeaderLook` of their contents.
/// The labels are not yet in the scene, but their looks must be stored in `measured`.
namespace tl {

/// An edit keeps a name at one of its fixed places for a while.
struct PlacedName {
  Span span;
  /// Returns how far a place is from what the edit asks for. The least wins.
  std::function<double(const Place &)> misfitOf;
};

/// This tells what floating names have to respect.
struct FloatingOptions {
  FloatingRoom room;
  /// A film that is opened again keeps the paths of its stored rows, since another computer may find others.
  /// They are listed by the key of the label and the index of the rule that draws it.
  std::multimap<std::pair<QString, int>, OffsetTrack> storedPaths = {};
  /// Given a content for each floating name, this returns the edits that place each of them.
  std::function<std::vector<std::vector<PlacedName>>(const std::vector<const LabelContent *> &)> findPlaced =
      {};
};

/// Gives a still label places further off, round the anchor of each of its first `count` footprints.
void addFarPlaces(SceneLabel &label, std::size_t count, MeasuredScene &measured);

/// Lets the names of the moving points among the labels float. The path of each becomes its first place.
/// Throws Cancelled.
void addFloatingPlaces(std::vector<SceneLabel> &labels, const Camera &camera, const FloatingOptions &options,
                       MeasuredScene &measured, const Control &control);

} // namespace tl
