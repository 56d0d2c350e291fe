#pragma once

#include "processing/basics/animation.h"

namespace tl {

/// The label style of presences or activities: the layer's own, or else the one stored with its data or in
/// `styleFile`. The layer may be null. On the thread that owns it.
LabelStyle readLabelStyle(const QgsVectorLayer *layer, const QString &styleFile);

} // namespace tl
