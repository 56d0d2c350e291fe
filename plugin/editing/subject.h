#pragma once

#include "processing/film/film.h"

namespace tl {

/// A label, or a feature that has none, which the user has clicked on. It outlasts its film.
struct Subject {
  LabelFacts facts;
  std::optional<Point> anchor = {}; ///< This is where it was clicked, in map units.

  QString name() const { return facts.text.simplified(); }
};

/// These are the corners of a box as it is seen on the screen, counterclockwise.
using SeenBox = std::array<Point, 4>;

/// A film at one time. Positions are pixels from the middle of the planned view, y up, as the viewer sees
/// them.
class FilmMoment {
public:
  FilmMoment(const Film &film, Time time);

  const Film &film() const { return mFilm; }
  Time time() const { return mTime; }
  const View &view() const { return mView; }
  const Instance &instance() const { return mFilm.instance(); }

  /// Returns the subject's label and its namesakes on one street, as an edit would find them.
  std::vector<int> labelsOf(const Subject &subject) const;
  /// Returns the presences of those labels that are in view now.
  std::vector<int> presencesOf(const Subject &subject) const;
  /// Returns the index of the subject's showing now, or -1 if it is hidden.
  int showingOf(const Subject &subject) const;
  /// Returns a row about the subject and nothing else. `isForNow` keeps it to the nearest of the things with
  /// its key.
  EditRow rowAbout(const Subject &subject, Edit::Action action, bool isForNow = true) const;

  std::vector<SeenBox> outlineOf(const PlannedLabel &label) const;
  Point centreOf(const PlannedLabel &label) const;
  /// A canvas has the coordinates of the flat map even where it shows a tilted picture. These two convert
  /// between those and positions. `view().toMap` gives the ground that is seen at a position.
  Point fromCanvas(Point coordinates) const { return mView.toFlat(coordinates); }
  Point toCanvas(Point pixels) const {
    return mView.centre + Rotation::ofDegrees(-mView.rotation).apply(pixels) * mView.pixelSize;
  }
  Point toDegrees(Point position) const;

private:
  /// Returns where a point of a label is seen, which is given in pixels from its anchor.
  Point seenAt(const PlannedLabel &label, Point fromAnchor) const;

  const Film &mFilm;
  Time mTime;
  View mView;
};

} // namespace tl
