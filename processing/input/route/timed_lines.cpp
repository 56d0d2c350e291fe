#include "processing/input/route/timed_lines.h"

#include "processing/input/values/values.h"
#include "processing/qgis/gdal_files.h"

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

} // namespace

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
      if (isInTrack)
        lines.emplace_back();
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
  // A flight is written once with the barometer's heights, and then with the receiver's. Only the later copy
  // is kept.
  const auto earlier = std::unique(lines.rbegin(), lines.rend(), [](const TimedLine &a, const TimedLine &b) {
    const auto areOnePlace = [](LonLat first, LonLat second) { return !(metresBetween(first, second) >= 1); };
    return a.times == b.times && std::ranges::equal(a.positions, b.positions, areOnePlace);
  });
  lines.erase(lines.begin(), earlier.base());
  return lines;
}

} // namespace tl
