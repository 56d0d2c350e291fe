#include "processing/output/rows/stored_style.h"

#include "processing/input/styles/style_xml.h"
#include "processing/input/styles/view_dependence.h"
#include "processing/qgis/feature_expression.h"
#include "processing/qgis/gdal_files.h"

#include <qgsmemoryproviderutils.h>

#include <QFile>

namespace tl {
namespace {

LabelStyle ownStyleOf(const QgsVectorLayer *layer) {
  return layer && hasStyle(*layer) ? labelStyleOf(*layer) : LabelStyle();
}

/// Returns a layer with no rows and this style, or null for a text that is no style.
std::unique_ptr<QgsVectorLayer> holderOf(const QByteArray &qml) {
  QDomDocument style;
  if (!style.setContent(qml))
    return nullptr;
  const bool hasTracks = style.documentElement().firstChildElement("layerGeometryType").text() == "1";
  std::unique_ptr<QgsVectorLayer> holder(QgsMemoryProviderUtils::createMemoryLayer(
      {}, {}, hasTracks ? compat::WkbType::LineStringZ : compat::WkbType::Point));
  QString problem;
  holder->importNamedStyle(style, problem);
  return holder;
}

/// Calls `read` with a layer that has the style, or with null.
auto readStyle(const QgsVectorLayer *layer, const QString &styleFile, const auto &read) {
  if (layer && hasStyle(*layer) && layer->isSpatial())
    return read(layer);
  // Processing opens a file without its style, and the user's layer must stay as it is.
  if (bool loaded = false; layer && layer->isSpatial() && layer->providerType() != "memory") {
    QgsVectorLayer again(layer->source(), {}, layer->providerType(), QgsVectorLayer::LayerOptions(false));
    again.loadDefaultStyle(loaded);
    return read(&again);
  }
  return read(holderOf(readBytes(styleFile)).get());
}

} // namespace

LabelStyle readLabelStyle(const QgsVectorLayer *layer, const QString &styleFile) {
  return readStyle(layer, styleFile, ownStyleOf);
}

TravellerStyle readTravellerStyle(const QgsVectorLayer *layer, const QString &styleFile) {
  return readStyle(layer, styleFile, [](const QgsVectorLayer *styled) { return TravellerStyle(styled); });
}

TravellerStyle travellerStyleIn(const QByteArray &qml) {
  return TravellerStyle(holderOf(qml).get());
}

void checkStyleColumns(const LabelStyle &style, const QgsFields &fields, const QString &layerName) {
  if (!style.labeling)
    return;
  QDomDocument xml;
  xml.appendChild(style.labeling->save(xml, QgsReadWriteContext()));
  QStringList expressions = expressionsIn(xml.documentElement());
  if (style.renderer)
    expressions << expressionsIn(xmlOf(*style.renderer).documentElement());
  for (const QString &expression : std::as_const(expressions)) {
    if (const QString column = missingFieldOf(QgsExpression(expression), fields); !column.isEmpty())
      fail(Text::tr("“%1” lacks the column “%2”, which its style needs. Put the column back, or plan the "
                    "labels again.")
               .arg(layerName, column));
  }
}

void checkStyleColumns(const QgsVectorLayer &layer) {
  // Some formats keep no columns where there are no rows.
  if (layer.featureCount() != 0)
    checkStyleColumns(ownStyleOf(&layer), layer.fields(), layer.name());
}

} // namespace tl
