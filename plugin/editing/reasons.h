#pragma once

#include "plugin/editing/subject.h"

namespace tl {

/// Returns a sentence that says until when the subject is shown, or why it is not. `layers` are the labeled
/// ones.
QString stateOf(const Subject &subject, const FilmMoment &moment, const QList<QgsVectorLayer *> &layers);

} // namespace tl
