#pragma once

#include "processing/film/film.h"

namespace tl {

/// A label, or a feature that has none, which the user has clicked on. It outlasts its film.
struct Subject {
  LabelFacts facts;
  std::optional<Point> anchor = {}; ///< Where it was clicked, in map units.

  QString name() const { return facts.text.simplified(); }
};

/// A film at one time. Positions are pixels from the middle of the planned view, y up.
class FilmMoment {
public:
  FilmMoment(const Film &film, Time time);

  const Film &film() const { return mFilm; }
  Time time() const { return mTime; }
  const View &view() const { return mView; }
  const Instance &instance() const { return mFilm.instance(); }

  /// Those of the label and its namesakes on one street, as an edit would find them.
  std::vector<int> labelsOf(const Subject &subject) const;
  /// Those that are in view now.
  std::vector<int> presencesOf(const Subject &subject) const;
  /// An index of the film's showings; -1 if it is hidden.
  int showingOf(const Subject &subject) const;
  /// A row about the subject and nothing else. `isForNow` keeps it to the nearest of the things with its key.
  EditRow rowAbout(const Subject &subject, Edit::Action action, bool isForNow = true) const;

  std::vector<TurnedBox> outlineOf(const PlannedLabel &label) const;
  Point centreOf(const PlannedLabel &label) const;
  Point toMap(Point pixels) const {
    return mView.centre + Rotation::ofDegrees(-mView.rotation).apply(pixels) * mView.pixelSize;
  }
  Point toDegrees(Point position) const;

private:
  const Film &mFilm;
  Time mTime;
  View mView;
};

} // namespace tl
