#pragma once

#include "plugin/editing/subject.h"

/// These find what lies under the mouse. Positions are as in FilmMoment.
namespace tl {

/// Returns the index of the showing that is drawn there, or -1.
int showingAt(Point pixels, const FilmMoment &moment);
Subject subjectOfShowing(int showing, const FilmMoment &moment);
/// Returns the label that is there, or else a feature of these layers or of the basemap.
std::optional<Subject> subjectAt(Point pixels, const FilmMoment &moment,
                                 const QList<QgsVectorLayer *> &layers);

} // namespace tl
