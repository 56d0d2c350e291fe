#pragma once

#include "plugin/editing/subject.h"

/// What lies under the mouse. Positions are as in FilmMoment.
namespace tl {

/// An index of the revision's showings; -1 for none.
int showingAt(Point pixels, const FilmMoment &moment);
Subject subjectOfShowing(int showing, const FilmMoment &moment);
/// A label, or else a feature of these layers or of the basemap.
std::optional<Subject> subjectAt(Point pixels, const FilmMoment &moment,
                                 const QList<QgsVectorLayer *> &layers);

} // namespace tl
