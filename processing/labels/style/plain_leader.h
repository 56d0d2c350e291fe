#pragma once

#include <qgspallabeling.h>

namespace tl {

/// Gives settings that have no callout a plain line as their leader, in the colours of their text and halo.
void addPlainLeader(QgsPalLayerSettings &settings);

} // namespace tl
