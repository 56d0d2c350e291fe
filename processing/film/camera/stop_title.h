#pragma once

#include "processing/qgis/messages.h"

namespace tl {

/// Returns how a message about a stop starts, as in "Stop 2, “Harbour”,". The stops are numbered from 1.
/// `origin` says where the user finds the stop, and may be empty.
inline QString titleOfStop(std::size_t number, const QString &name, const QString &origin = {}) {
  return origin.isEmpty() ? Text::tr("Stop %1, “%2”,").arg(QString::number(number), name)
                          : Text::tr("Stop %1, “%2” (%3),").arg(QString::number(number), name, origin);
}

} // namespace tl
