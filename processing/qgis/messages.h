#pragma once

#include "core/geometry/geodesy.h"
#include "core/model/span.h"

#include <qgsexception.h>

#include <QCoreApplication>

namespace tl {

/// Every text that a user reads goes through `Text::tr`.
struct Text {
  Q_DECLARE_TR_FUNCTIONS(tl::Text)
};

/// Ends a run. The message names the layer, feature or parameter, and the cure.
[[noreturn]] inline void fail(const QString &message) {
  throw QgsProcessingException(message);
}

/// The names of the models, and of the solvers below, are in the order of their enums.
inline QStringList modelNames() {
  return {"AM1", "AM2", "AM3"};
}

inline QStringList solverNames() {
  return {Text::tr("Automatic"), Text::tr("Exact"), Text::tr("Annealing"),
          Text::tr("Greedy"),    Text::tr("PLS"),   Text::tr("IntGraph")};
}

inline QString secondsText(Time time) {
  return QString::number(toSeconds(time), 'f', 3);
}

inline QString placeText(LonLat place) {
  return Text::tr("longitude %1, latitude %2")
      .arg(QString::number(place.lon, 'f', 6), QString::number(place.lat, 'f', 6));
}

inline QString featureText(const QString &layer, qint64 feature) {
  return Text::tr("Feature %1 of layer “%2”").arg(QString::number(feature), layer);
}

} // namespace tl
