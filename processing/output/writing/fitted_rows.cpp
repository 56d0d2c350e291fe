#include "processing/output/writing/fitted_rows.h"

#include "processing/animation/layer_fields.h"
#include "processing/qgis/gdal_files.h"
#include "processing/qgis/map_crs.h"

#include <QTextBoundaryFinder>

namespace tl {
namespace {

/// GDAL writes a text in brackets into GeoJSON as a list or an object, unless something stands before it.
/// Unicode keeps this code free for such uses.
constexpr QChar kDisguise(0xfdd0);

bool looksLikeJson(const QString &text) {
  return (text.startsWith('[') && text.endsWith(']')) || (text.startsWith('{') && text.endsWith('}'));
}

bool mustStayWhole(const QString &column, const QString &text) {
  using namespace field;
  const bool isOurJson = text != text.trimmed() && looksLikeJson(text.trimmed());
  return QStringList{kIdle, kOverlaps, kLabelId, kLabelA, kLabelB}.contains(column) ||
         (isOurJson && column != kText && column != "texts");
}

/// Cuts a text to at most this many bytes. The cut falls between two letters, and never parts one from its
/// accents.
QString cutTo(int bytes, const QString &text) {
  QTextBoundaryFinder letters(QTextBoundaryFinder::Grapheme, text);
  letters.setPosition(bytes + 1);
  while (letters.position() > 0 &&
         (!letters.isAtBoundary() || text.left(letters.position()).toUtf8().size() > bytes))
    letters.toPreviousBoundary();
  return text.left(letters.position());
}

/// Gives a column its width. Without one, Shapefiles cut large numbers and long texts.
QgsField widened(QgsField field, const FileFormat &format) {
  if (int(field.type()) == QMetaType::Double && format.driver == "ESRI Shapefile") {
    field.setLength(32);
    field.setPrecision(15);
  } else if (int(field.type()) == QMetaType::QString) {
    field.setLength(format.longestText);
  }
  return field;
}

} // namespace

LayerContent fittedTo(const FileFormat &format, const LayerContent &content, const Destination &to,
                      FittedTexts &texts) {
  const bool hasGeometry = content.shape.geometryType != compat::WkbType::NoGeometry;
  // The camera has its centre and its CRS in columns of its own.
  const bool addsAnchor = format.geometry == FileFormat::Geometry::AsText && hasGeometry &&
                          content.fields.lookupField(field::kCrs) < 0;
  LayerContent fitted = content;
  fitted.fields.clear();
  for (QgsField column : content.fields) {
    column.setName(guarded(column.name(), format.formulas));
    fitted.fields.append(widened(column, format));
  }
  if (addsAnchor)
    fitted.fields.extend(
        fieldsOf({{field::kAnchor, QMetaType::QString}, {field::kAnchorCrs, QMetaType::QString}}));
  if (format.geometry == FileFormat::Geometry::AsText)
    fitted.shape.geometryType = compat::WkbType::NoGeometry;
  else if (!hasGeometry && format.tables == FileFormat::Tables::AsEmptyPoints)
    fitted.shape.geometryType = compat::WkbType::Point;
  fitted.fill = [&, addsAnchor, crs = crsText(content.crs)](const LayerContent::AddRow &add) {
    texts = {};
    const bool isJson = format.driver.startsWith("GeoJSON");
    content.fill([&](QVector<QVariant> cells, const QgsGeometry &geometry) {
      for (int column = 0; column < cells.size(); ++column) {
        if (!isText(cells[column]) || cells[column].isNull())
          continue;
        QString text = guarded(cells[column].toString(), format.formulas);
        if (format.longestText > 0 && text.toUtf8().size() > format.longestText) {
          if (const QString name = content.fields.at(column).name(); mustStayWhole(name, text))
            to.refuse(Text::tr("that format cuts cells at %1 bytes, and the column %2 needs more. Use a "
                               "GeoPackage.")
                          .arg(QString::number(format.longestText), name));
          text = cutTo(format.longestText, text);
          ++texts.cut;
        }
        if (isJson && looksLikeJson(text)) {
          text.prepend(kDisguise);
          ++texts.disguised;
        }
        cells[column] = text;
      }
      if (addsAnchor)
        cells << geometry.asWkt() << crs;
      add(cells, format.geometry == FileFormat::Geometry::AsText ? QgsGeometry() : geometry);
    });
  };
  return fitted;
}

bool undisguise(const QString &file) {
  QByteArray bytes = readBytes(file);
  for (const char bracket : {'[', '{'})
    bytes.replace('"' + QString(kDisguise).toUtf8() + bracket, QByteArray("\"") + bracket);
  return !bytes.isEmpty() && writeBytes(file, bytes);
}

} // namespace tl
