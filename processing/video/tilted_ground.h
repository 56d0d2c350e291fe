#pragma once

#include <qgsmapsettings.h>

#include <QImage>

#include <functional>

namespace tl {

/// Returns the picture of a view whose `Perspective` is noted. `render` draws flat maps of the ground that is
/// seen, which are then warped. The front of the view is magnified, so it is drawn as a finer band than the
/// back, unless a layer of the view needs one picture.
QImage tiltedPictureOf(const QgsMapSettings &view,
                       const std::function<QImage(const QgsMapSettings &)> &render);

} // namespace tl
