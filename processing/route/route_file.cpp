#include "processing/route/route_file.h"

#include "processing/qgis/gdal_files.h"
#include "processing/tables/delimited_text.h"
#include "processing/values/values.h"

#include <QRegularExpression>
#include <QXmlStreamReader>

namespace tl {
namespace {

QByteArray bytesOf(QString path) {
  if (path.endsWith(".kmz", Qt::CaseInsensitive)) {
    const CPLStringList names(VSIReadDir(qUtf8Printable("/vsizip/{" + path + '}')));
    const auto isKml = [](const char *name) {
      return QString::fromUtf8(name).endsWith(".kml", Qt::CaseInsensitive);
    };
    const char *const *first = std::find_if(names.List(), names.List() + names.size(), isKml);
    path = first == names.List() + names.size() ? QString() : "/vsizip/{" + path + "}/" + *first;
  }
  return readBytes(path);
}

struct XmlFlaw {
  QString text; ///< Empty if it is well-formed.
  bool isCut = false;
};

XmlFlaw flawOf(const QByteArray &xml) {
  QXmlStreamReader reader(xml);
  reader.setNamespaceProcessing(false);
  while (!reader.atEnd())
    reader.readNext();
  if (!reader.hasError())
    return {};
  return {Text::tr("line %1: %2").arg(QString::number(reader.lineNumber()), reader.errorString()),
          reader.error() == QXmlStreamReader::PrematureEndOfDocumentError};
}

/// GDAL takes only UTF-8 and its like, with the declaration at the very start.
QString readableCopyOf(const QString &path, const Run &run) {
  QByteArray bytes = bytesOf(path);
  bool guessed = false;
  if (decodeText(bytes.left(1000), guessed).trimmed().isEmpty())
    fail(Text::tr("ROUTE: the file “%1” is empty. Record or export it again.").arg(path));
  QString copy = path;
  // Some loggers fill the rest of a block with zeros.
  if (bytes.left(20).contains('\0') || QChar(bytes.front()).isSpace() || bytes.back() == '\0') {
    bytes = decodeText(bytes, guessed)
                .remove(QChar(0))
                .trimmed()
                .remove(QRegularExpression(R"(^<\?xml[^>]*>)"))
                .toUtf8();
    copy = QgsProcessingUtils::generateTempFilename(QFileInfo(path).fileName());
    if (!writeBytes(copy, "<?xml version=\"1.0\"?>" + bytes))
      fail(Text::tr("ROUTE: no copy of “%1” in UTF-8 can be written. Save it as UTF-8.").arg(path));
    run.info(Text::tr("“%1” is read as a copy in plain UTF-8.").arg(path));
  }
  if (const XmlFlaw flaw = flawOf(bytes); !flaw.text.isEmpty()) {
    const GDALDatasetUniquePtr data = openWithGdal(copy, GDAL_OF_VECTOR);
    const QString message =
        Text::tr("ROUTE: the file “%1” is cut off or damaged (%2). Export it again, or repair that line.")
            .arg(path, flaw.text);
    if (!data || flaw.isCut)
      fail(message);
    run.warn(message);
  }
  return copy;
}

} // namespace

QVariant openableRoute(const QVariant &route, const Run &run) {
  const QString given = isText(route) ? route.toString() : QString();
  const QFileInfo file(given.section('|', 0, 0));
  const QString suffix = file.suffix().toLower();
  if (!file.isFile() || (suffix != "gpx" && suffix != "kml"))
    return route;
  const QString path = readableCopyOf(file.filePath(), run);
  if (suffix == "kml" || given.contains('|'))
    return path + given.mid(file.filePath().size());
  for (const char *name : {"track_points", "route_points", "waypoints"}) {
    const QString uri = path + "|layername=" + name;
    const auto *layer =
        qobject_cast<QgsVectorLayer *>(QgsProcessingUtils::mapLayerFromString(uri, run.context()));
    if (QgsFeature first; layer && layer->getFeatures().nextFeature(first))
      return uri;
  }
  fail(Text::tr(
           "ROUTE: the file “%1” is empty: it has no track, route or waypoints. Record or export it again.")
           .arg(given));
}

std::vector<TimedLine> timedLinesIn(const QString &path) {
  if (!QStringList{"gpx", "kml", "kmz"}.contains(QFileInfo(path).suffix().toLower()))
    return {};
  std::vector<TimedLine> lines;
  QXmlStreamReader reader(bytesOf(path));
  reader.setNamespaceProcessing(false);
  const auto numberIn = [](const QString &text) { return parseNumber(text).value_or(NAN); };
  bool isInTrack = false;
  while (!reader.atEnd()) {
    reader.readNext();
    const QString name = reader.qualifiedName().toString().section(':', -1);
    if (name == "Track" || name == "trkseg") {
      isInTrack = reader.isStartElement();
      lines.resize(lines.size() + (isInTrack ? 1 : 0));
    } else if (!isInTrack || !reader.isStartElement()) {
      continue;
    } else if (name == "when") {
      lines.back().times << reader.readElementText();
    } else if (name == "coord") {
      const QStringList numbers = reader.readElementText().simplified().split(QRegularExpression("[ ,]+"));
      lines.back().positions.push_back({numberIn(numbers.value(0)), numberIn(numbers.value(1))});
      lines.back().altitudes.push_back(numberIn(numbers.value(2)));
    } else if (name == "trkpt") {
      const QXmlStreamAttributes attributes = reader.attributes();
      lines.back().positions.push_back(
          {numberIn(attributes.value("lon").toString()), numberIn(attributes.value("lat").toString())});
      lines.back().times << QVariant();
      lines.back().altitudes.push_back(NAN);
    } else if (name == "ele" && !lines.back().altitudes.empty()) {
      lines.back().altitudes.back() = numberIn(reader.readElementText());
    } else if (name == "time" && !lines.back().times.isEmpty()) {
      lines.back().times.back() = reader.readElementText();
    }
  }
  std::erase_if(lines, [](const TimedLine &line) {
    return line.times.size() != std::ssize(line.positions) || std::ranges::all_of(line.times, isBlank);
  });
  return lines;
}

} // namespace tl
