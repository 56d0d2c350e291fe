#include "processing/input/maplibre/plain_style.h"

#include <qgsjsonutils.h>

#include <QRegularExpression>

namespace tl {
namespace {

/// Each layer of the tiles is drawn by each of these.
constexpr auto kPlainLooks = R"json([
  {"id": "areas", "type": "fill", "paint": {"fill-color": "rgb(150,160,150)", "fill-opacity": 0.2}},
  {"id": "lines", "type": "line", "filter": ["!=", "$type", "Polygon"],
   "paint": {"line-color": "rgb(170,170,170)", "line-width": 1.5}},
  {"id": "names of lines", "type": "symbol", "layout": {"text-size": 12, "symbol-placement": "line"},
   "paint": {"text-color": "rgb(90,90,90)", "text-halo-color": "white", "text-halo-width": 1}},
  {"id": "names of places", "type": "symbol", "layout": {"text-size": 13},
   "paint": {"text-color": "rgb(40,40,40)", "text-halo-color": "white", "text-halo-width": 1}}])json";

/// Returns the field that names the features of one of a TileJSON's `vector_layers`, or an empty text.
QString nameFieldOf(const QVariantMap &content) {
  const QStringList fields = content["fields"].toMap().keys();
  if (fields.isEmpty() || fields.contains("name"))
    return "name";
  return fields.filter("name", Qt::CaseInsensitive).value(0);
}

QVariantList plainLayersFor(const QVariantList &contents) {
  QVariantList layers;
  for (const QVariant &look : QgsJsonUtils::parseJson(QString(kPlainLooks)).toList()) {
    for (const QVariant &content : contents) {
      QVariantMap layer = look.toMap();
      const QString id = content.toMap()["id"].toString();
      layer.insert({{"id", id + ' ' + layer["id"].toString()}, {"source", "tiles"}, {"source-layer", id}});
      QVariantMap layout = layer["layout"].toMap();
      if (const QString field = nameFieldOf(content.toMap()); layer["type"] == "symbol" && !field.isEmpty())
        layout["text-field"] = '{' + field + '}';
      layer["layout"] = layout;
      layers << layer;
    }
  }
  return layers;
}

} // namespace

QVariantMap plainStyleFor(const PublishedFile &tileJson, const Run &run) {
  static const QRegularExpression kPicture(R"((^|\.)(png|jpe?g|webp|avif)\b)");
  QVariantMap source = tileJson.json;
  const bool isRaster = source.value("format").toString().contains(kPicture) ||
                        source["tiles"].toList().value(0).toString().contains(kPicture);
  source["type"] = isRaster ? "raster" : "vector";
  QVariantList contents = source.value("vector_layers").toList();
  if (!isRaster && contents.isEmpty()) {
    run.warn(
        Text::tr(
            "“%1” lists no “vector_layers”, so QGIS may not find its names. Give a style for these tiles.")
            .arg(shownAddress(tileJson.address)));
    // For QGIS, a rule that names no layer of the tiles draws them all.
    contents << QVariantMap();
  }
  const QVariantList pictures{QVariantMap{{"id", "pictures"}, {"type", "raster"}, {"source", "tiles"}}};
  return {{"name", source.value("name")},
          {"sources", QVariantMap{{"tiles", source}}},
          {"layers", isRaster ? pictures : plainLayersFor(contents)}};
}

} // namespace tl
