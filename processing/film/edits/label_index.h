#pragma once

#include "processing/film/edits/label_finder.h"
#include "processing/film/edits/label_position.h"
#include "processing/film/model/film_labels.h"
#include "processing/qgis/map_crs.h"

#include <mutex>

namespace tl {

/// A film's labels, with the means to find them by what they are known by. Any thread may use it.
class LabelIndex {
public:
  LabelIndex(FilmLabels labels, const QgsCoordinateTransformContext &transforms);

  const FilmLabels &labels() const { return mLabels; }
  const Instance &instance() const { return mLabels.instance; }
  const PlannedLabel &presence(int index) const { return mLabels.presences[index]; }
  /// A label has several facts where its looks or its sites differ in text or key.
  const std::vector<LabelFacts> &factsOf(int label) const { return mFacts[label]; }
  /// Returns a text that is the same for the labels of one name, and for no others.
  QString nameOf(int label) const;
  Point toMap(Point lonLat) const { return mFromDegrees.toMap(lonLat); }

  struct Names {
    /// The labels that a row is about, grouped by their names.
    std::vector<std::vector<int>> labels;
    /// Whether there are none because the row's key is in doubt.
    bool isUnsure = false;
  };
  Names namesIn(const EditRow &row) const;
  /// Whether the row would show or move a label at a time for which that was thinned out.
  bool needsThinnedLabel(const EditRow &row) const;

private:
  struct Finders {
    LabelFinder inView;
    LabelFinder leftOut;
  };
  /// Most films have no edits, so the finders are filled when the first is looked up.
  const Finders &finders() const;
  /// This finds a label by any row of its thing. It is large, and filled only when an edit finds no other.
  const LabelFinder &finderOfRows() const;

  FilmLabels mLabels;
  MapProjection mFromDegrees;
  std::vector<std::vector<LabelFacts>> mFacts;
  mutable Finders mFinders;
  mutable std::once_flag mFindersAreFilled;
  mutable LabelFinder mFinderOfRows;
  mutable std::once_flag mFinderOfRowsIsFilled;
};

} // namespace tl
