#include "processing/film/camera/view_options.h"

namespace tl {

double pixelSizePerScaleIn(const QgsCoordinateReferenceSystem &crs) {
  return 0.0254 / 96 * QgsUnitTypes::fromUnitToUnitFactor(compat::kMetres, crs.mapUnits());
}

Clock ClockOptions::clockFor(Time duration, const Survey &layers) const {
  const bool isTimed = std::isfinite(layers.first);
  double earliest = Clock().epoch;
  if (isTimed)
    earliest = layers.first;
  else if (end)
    earliest = *end - toSeconds(duration);
  const double first = std::floor(start.value_or(earliest));
  const double lastSeen = layers.endOfClock(first, duration);
  const double last =
      end.value_or(isTimed && layers.last > layers.first ? lastSeen : first + toSeconds(duration));
  if (!(last > first))
    fail(Text::tr("END_TIME, %1, is not after START_TIME, %2. Correct one of them.")
             .arg(utcOf(qint64(last * 1000)).toString(Qt::ISODate),
                  utcOf(qint64(first * 1000)).toString(Qt::ISODate)));
  return {.epoch = first, .rate = (last - first) / toSeconds(duration)};
}

} // namespace tl
