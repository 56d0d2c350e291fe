#pragma once

#include "plugin/editing/subject.h"

/// The rows that a click adds to the edits. Each is empty where it makes no sense.
namespace tl::gestures {

EditRows showNow(const Subject &subject, const FilmMoment &moment);
EditRows hideNow(const Subject &subject, const FilmMoment &moment);
EditRows hideAlways(const Subject &subject, const FilmMoment &moment);
EditRows putAside(const Subject &subject, Point side, const FilmMoment &moment);
/// To the place whose middle is nearest to these pixels.
EditRows moveTo(const Subject &subject, Point pixels, const FilmMoment &moment);

/// Without the rows that the new ones say anew or take back.
EditRows added(EditRows edits, const EditRows &more);

} // namespace tl::gestures
