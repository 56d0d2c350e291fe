#include "processing/plan/stored_style.h"

#include "processing/qgis/feature_expression.h"
#include "processing/typesetting/view_dependence.h"

#include <qgsmemoryproviderutils.h>

#include <QFile>

namespace tl {
namespace {

LabelStyle ownStyleOf(const QgsVectorLayer *layer) {
  return layer && hasStyle(*layer) ? labelStyleOf(*layer) : LabelStyle();
}

} // namespace

LabelStyle readLabelStyle(const QgsVectorLayer *layer, const QString &styleFile) {
  if (layer && layer->customProperty(kStyleMark).isValid() && layer->isSpatial())
    return ownStyleOf(layer);
  // Processing opens a file without its style, and the user's layer must stay as it is.
  bool loaded = false;
  if (layer && layer->isSpatial() && layer->providerType() != "memory") {
    QgsVectorLayer again(layer->source(), {}, layer->providerType(), QgsVectorLayer::LayerOptions(false));
    again.loadDefaultStyle(loaded);
    return ownStyleOf(&again);
  }
  QDomDocument style;
  if (QFile file(styleFile); !file.exists() || !style.setContent(&file))
    return {};
  const bool hasTracks = style.documentElement().firstChildElement("layerGeometryType").text() == "1";
  const std::unique_ptr<QgsVectorLayer> holder(QgsMemoryProviderUtils::createMemoryLayer(
      {}, {}, hasTracks ? compat::WkbType::LineStringZ : compat::WkbType::Point));
  QString problem;
  holder->importNamedStyle(style, problem);
  return ownStyleOf(holder.get());
}

void checkStyleColumns(const LabelStyle &style, const QgsFields &fields, const QString &layerName) {
  if (!style.labeling)
    return;
  QDomDocument xml;
  xml.appendChild(style.labeling->save(xml, QgsReadWriteContext()));
  for (const QString &expression : expressionsIn(xml.documentElement())) {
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
