#include "processing/labels/style/plain_leader.h"

#include "core/leaders/far_places.h"
#include "processing/labels/style/properties.h"
#include "processing/qgis/qgis_versions.h"

#include <qgslinesymbol.h>
#include <qgslinesymbollayer.h>

namespace tl {

void addPlainLeader(QgsPalLayerSettings &settings) {
  if (hasCallout(settings))
    return;
  QgsSymbolLayerList strokes;
  const auto addStroke = [&](QColor color, double opacity, double pixels) {
    color.setAlphaF(float(color.alphaF() * opacity));
    auto stroke = std::make_unique<QgsSimpleLineSymbolLayer>(color, pixels);
    stroke->setWidthUnit(compat::kPixels);
    stroke->setPenCapStyle(Qt::FlatCap);
    strokes << stroke.release();
  };
  const QgsTextFormat format = settings.format();
  // The halo of a leader is faint, since a strong one would cut the map into pieces.
  if (format.buffer().enabled())
    addStroke(format.buffer().color(), 0.5 * format.buffer().opacity(), 3);
  addStroke(format.color(), format.opacity(), 1.2);

  auto leader = std::make_unique<QgsSimpleLineCallout>();
  leader->setEnabled(true);
  leader->setLineSymbol(std::make_unique<QgsLineSymbol>(strokes).release());
  leader->setOffsetFromAnchor(kGapOfLeader);
  leader->setOffsetFromAnchorUnit(compat::kPixels);
  // Where the line is shorter than its gap, QGIS would draw it backwards.
  leader->setMinimumLength(kGapOfLeader);
  leader->setMinimumLengthUnit(compat::kPixels);
  settings.setCallout(leader.release());
}

} // namespace tl
