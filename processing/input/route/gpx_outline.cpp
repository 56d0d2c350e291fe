#include "processing/input/route/gpx_outline.h"

#include "processing/qgis/messages.h"

#include <QRegularExpression>
#include <QXmlStreamReader>

namespace tl {
namespace {

/// Tracks with more points than this are never a stub.
constexpr int kLongestStub = 100;

} // namespace

GpxOutline GpxOutline::of(const QByteArray &xml) {
  GpxOutline outline;
  QXmlStreamReader reader(xml);
  reader.setNamespaceProcessing(false);
  const auto addTo = [&](Route &route) {
    route.points.push_back(
        {{reader.attributes().value("lon").toDouble(), reader.attributes().value("lat").toDouble()}});
  };
  int tracks = 0;
  while (!reader.atEnd()) {
    reader.readNext();
    // GPSBabel gives this name to the track with the receiver's heights when it converts an IGC file.
    if (reader.isCharacters() && tracks > 1 && reader.text() == QLatin1String("GNSSALTTRK"))
      outline.flightTrack = tracks - 1;
    if (!reader.isStartElement())
      continue;
    const auto name = reader.qualifiedName();
    const bool shapes = name.endsWith(QLatin1String(":rpt")) || name == QLatin1String("rpt");
    if (name == QLatin1String("trkpt") && ++outline.trackPoints <= kLongestStub)
      addTo(outline.trackStart);
    if (name == QLatin1String("rtept") || shapes)
      addTo(outline.route);
    outline.shapingPoints += shapes ? 1 : 0;
    outline.waypoints += name == QLatin1String("wpt") ? 1 : 0;
    tracks += name == QLatin1String("trk") ? 1 : 0;
  }
  if (reader.hasError())
    outline.flaw = Text::tr("line %1: %2").arg(QString::number(reader.lineNumber()), reader.errorString());
  outline.isCut = reader.error() == QXmlStreamReader::PrematureEndOfDocumentError;
  return outline;
}

bool GpxOutline::hasStubTrack() const {
  const double length = roughLengthOf(trackStart);
  // A stub is under a kilometre long, and under a twentieth of the file's route.
  return trackPoints <= kLongestStub &&
         (length == 0 || (20 * length < roughLengthOf(route) && length < 1000));
}

QByteArray withShapingPoints(const QByteArray &gpx) {
  static const QRegularExpression kPart(R"(<(?:\w+:)?rpt\b([^>]*?)/?>|</rtept\s*>)");
  // Latin-1 has one letter for each byte, so places in the text are places in the bytes, whatever the
  // encoding.
  const QString text = QString::fromLatin1(gpx);
  QByteArray shaped;
  QByteArray waiting;
  int copied = 0;
  for (auto parts = kPart.globalMatch(text); parts.hasNext();) {
    const QRegularExpressionMatch part = parts.next();
    if (part.capturedLength(1) > 0) {
      waiting += "<rtept" + part.captured(1).toLatin1() + "/>";
    } else {
      shaped += gpx.mid(copied, part.capturedEnd() - copied) + std::exchange(waiting, {});
      copied = int(part.capturedEnd());
    }
  }
  return shaped + gpx.mid(copied);
}

} // namespace tl
