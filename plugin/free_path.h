#pragma once

#include <QString>

namespace tl {

/// Returns a path beside this one at which there is nothing yet, and whose name has the tag of a frame's
/// shape. For "film.mp4" and "9:16" that is "film-9x16.mp4", or else "film-9x16-2.mp4", and so on. The tag of
/// another choice of FRAME is dropped, but not a look-alike such as "-4x4". `shape` may be empty.
QString freePathBeside(const QString &path, const QString &shape);

} // namespace tl
