#include "processing/film/camera/view_options.h"

namespace tl {

void declareFrame(const Parameters &parameters) {
  parameters.added().choice(
      "FRAME", Text::tr("Shape of the frame"),
      {Text::tr("Wide, 16:9"), Text::tr("Vertical, 9:16"), Text::tr("Square, 1:1"),
       Text::tr("Portrait, 4:5")},
      0,
      Text::tr("The wide frame has the view's width and height, which are under the advanced parameters and "
               "can give any other shape. The others keep only the shorter of those sides."));
}

void declareViewSize(const Parameters &parameters) {
  parameters.integer("VIEW_WIDTH", Text::tr("View width (pixels)"), 1280, 1, 16384,
                     Text::tr("The width of the animation."));
  parameters.integer("VIEW_HEIGHT", Text::tr("View height (pixels)"), 720, 1, 16384,
                     Text::tr("The height of the animation."));
}

QSize viewSizeOf(const Run &run) {
  const QSize given(run.integer("VIEW_WIDTH"), run.integer("VIEW_HEIGHT"));
  const int side = std::min(given.width(), given.height());
  const int frame = run.choice("FRAME");
  const int height = int(std::lround(side * std::array{0.0, 16.0 / 9, 1.0, 5.0 / 4}[frame]));
  if (height > 16384)
    fail(Text::tr("With this FRAME, the view would be %1 pixels high. Lower VIEW_WIDTH or VIEW_HEIGHT.")
             .arg(height));
  return frame == 0 ? given : QSize(side, height);
}

QgsCoordinateReferenceSystem projectedCrsOf(const Run &run) {
  QgsCoordinateReferenceSystem crs = run.crs("CRS");
  if (crs.isGeographic())
    fail(Text::tr("CRS is %1, which is in degrees and shears a turning map. Choose a projected CRS, or leave "
                  "CRS empty.")
             .arg(crs.authid()));
  return crs;
}

double pixelSizePerScaleIn(const QgsCoordinateReferenceSystem &crs) {
  return 0.0254 / 96 * QgsUnitTypes::fromUnitToUnitFactor(compat::kMetres, crs.mapUnits());
}

void ClockOptions::declare(const Parameters &parameters) {
  parameters.dateTime("START_TIME", Text::tr("Start time"),
                      Text::tr("In UTC, to the second. By default the layers' earliest time."));
  parameters.dateTime("END_TIME", Text::tr("End time"),
                      Text::tr("In UTC. By default the layers' latest time."));
}

Clock ClockOptions::clockFor(Time duration, const Survey &layers) const {
  const bool isTimed = std::isfinite(layers.first);
  const double first = std::floor(start.value_or(isTimed ? layers.first
                                                 : end   ? *end - toSeconds(duration)
                                                         : Clock().epoch));
  // Features that come to stay would never be seen if the animation ended as the last one comes.
  const double lastSeen = layers.last + (layers.lastAppears ? (layers.last - first) / 20 : 0);
  const double last =
      end.value_or(isTimed && layers.last > layers.first ? lastSeen : first + toSeconds(duration));
  if (!(last > first))
    fail(Text::tr("END_TIME, %1, is not after START_TIME, %2. Correct one of them.")
             .arg(utcOf(qint64(last * 1000)).toString(Qt::ISODate),
                  utcOf(qint64(first * 1000)).toString(Qt::ISODate)));
  return {first, (last - first) / toSeconds(duration)};
}

} // namespace tl
