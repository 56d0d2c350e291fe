#pragma once

#include "core/model/span.h"

#include <QString>

namespace tl {

/// Returns how long a tour holds at a stop whose hold the user did not set. That is long enough to read the
/// caption and to look at the picture.
Time usualHoldFor(const QString &caption, bool hasPicture = false);
/// Returns the time in which a quick reader can just take in a card.
Time shortestHoldFor(const QString &caption, bool hasPicture);

} // namespace tl
