#include "processing/input/values/stored_value.h"

#include <qgsgeometry.h>
#include <qgsinterval.h>
#include <qgssymbollayerutils.h>

#include <QJsonDocument>

namespace tl {
namespace {

using Kind = StoredValue::Kind;

std::pair<Kind, QVariant> encoded(const QVariant &value) {
  if (value.userType() == qMetaTypeId<QgsInterval>())
    return {Kind::Interval, value.value<QgsInterval>().seconds()};
  if (value.userType() == qMetaTypeId<QgsGeometry>())
    return {Kind::Geometry, value.value<QgsGeometry>().asWkt()};
  switch (value.userType()) {
  case QMetaType::Bool:
  case QMetaType::Int:
  case QMetaType::UInt:
  case QMetaType::LongLong:
  case QMetaType::ULongLong:
    return {Kind::Integer, value.toLongLong()};
  case QMetaType::Float:
  case QMetaType::Double:
    return {Kind::Number, value.toDouble()};
  case QMetaType::QDateTime:
    return {Kind::DateTime, value.toDateTime().toString(Qt::ISODateWithMs)};
  case QMetaType::QDate:
    return {Kind::Date, value.toString()};
  case QMetaType::QTime:
    return {Kind::Time, value.toTime().toString(Qt::ISODateWithMs)};
  case QMetaType::QColor:
    return {Kind::Text, QgsSymbolLayerUtils::encodeColor(value.value<QColor>())};
  case QMetaType::QVariantList:
  case QMetaType::QStringList:
  case QMetaType::QVariantMap:
    // Without the space, GDAL would write it into GeoJSON as a list or an object, and not as a text.
    return {Kind::Json,
            ' ' + QString::fromUtf8(QJsonDocument::fromVariant(value).toJson(QJsonDocument::Compact))};
  default:
    return {Kind::Text, value.toString()};
  }
}

} // namespace

StoredValue::StoredValue(const QVariant &value) {
  if (!value.isNull())
    std::tie(mKind, mCell) = encoded(value);
}

Kind StoredValue::common(Kind first, Kind second) {
  const auto [low, high] = std::minmax(first, second);
  // Null fits into any column, and integers fit among numbers. Any other mix can only be text.
  return low == Kind::Null || low == high || high == Kind::Number ? high : Kind::Text;
}

QString StoredValue::restored(Kind kind, const QString &cell) {
  static const QMap<Kind, QString> kMakers{
      {Kind::DateTime, "to_datetime(%1)"},   {Kind::Date, "to_date(%1)"},
      {Kind::Time, "to_time(%1)"},           {Kind::Interval, "make_interval(seconds:=%1)"},
      {Kind::Geometry, "geom_from_wkt(%1)"}, {Kind::Json, "from_json(%1)"}};
  return kMakers.value(kind, "%1").arg(cell);
}

} // namespace tl
