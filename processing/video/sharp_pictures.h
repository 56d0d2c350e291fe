#pragma once

#include <qgspallabeling.h>

namespace tl {

/// Makes the pictures in a label's background use all the pixels of the image that they are painted on. QGIS
/// gives a picture one pixel for each unit of the painter, however much that magnifies.
void sharpenPictures(QgsPalLayerSettings &settings);

} // namespace tl
