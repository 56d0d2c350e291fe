#include "processing/input/route/device_formats.h"

#include "processing/input/tables/delimited_text.h"
#include "processing/qgis/gdal_files.h"
#include "processing/run/programs.h"

#include <qgssettings.h>

#include <QRegularExpression>
#include <QStandardPaths>

namespace tl {
namespace {

struct DeviceFormat {
  const char *start; ///< This pattern matches the first bytes of such a file.
  QString name;
  const char *reader = nullptr; ///< This is GPSBabel's name for the format, or null if it cannot read it.
  QString cure = {};            ///< This tells the user what to do with a file that cannot be read.
};

std::vector<DeviceFormat> deviceFormats() {
  const QString asGpx = Text::tr("Export it as GPX or CSV with the program that belongs to the device.");
  return {
      {.start = R"((?s)^.{8}\.FIT)", .name = "FIT", .reader = "garmin_fit"},
      {.start = "<TrainingCenterDatabase", .name = "TCX", .reader = "gtrnctr"},
      {.start = R"((?s)^(\xef\xbb\xbf)?\s*A[A-Z0-9]{3}.*\nH[FPO]DTE)", .name = "IGC", .reader = "igc"},
      // A sentence begins with two characters for its talker, perhaps after a tag block. A boat's log may
      // start with many that have no position, and those are known by their checksums.
      {.start =
           R"((?m)^(\xef\xbb\xbf)?(\\[^\\\n]*\\)?\$[A-Z][A-Z\d]((RMC|GGA|GLL|GSA|GSV),|[A-Z]{3},.*\*[\dA-F]{2}\s*$))",
       .name = "NMEA",
       .reader = "nmea"},
      {.start = "^MsRcf", .name = "Garmin GDB", .reader = "gdb"},
      {.start = "^OziExplorer (Track|Route)", .name = "OziExplorer", .reader = "ozi"},
      {.start =
           R"x((?s)^(?!.*"Feature)\W*[{\[].*"(semanticSegments|timelineObjects|timelinePath|latitudeE7|rawSignals|topCandidate)")x",
       .name = Text::tr("Google Timeline"),
       .cure = Text::tr("Convert one day of it to GPX, KML or CSV.")},
      {.start = R"((?s)^\W*\d+\s+\d\d:\d\d:\d\d,\d+ --> .*(GPS|latitude))",
       .name = Text::tr("drone subtitles (SRT)"),
       .cure = Text::tr("Export the flight's log as CSV, KML or GPX.")},
      {.start = R"(^ULog\x01)",
       .name = "PX4 ULog",
       .cure = Text::tr("Convert it to KML or CSV, for example with pyulog.")},
      {.start = R"(^\xa3\x95\x80)",
       .name = "ArduPilot DataFlash",
       .cure = Text::tr("Convert it to GPX or KML, for example with Mission Planner.")},
      {.start = R"((?s)^.{4}ftyp)",
       .name = Text::tr("video"),
       .cure = Text::tr("Export the camera's GPS track as GPX.")},
      {.start = R"(<sml[\s>])", .name = "Suunto SML", .cure = asGpx},
      {.start = R"(^\[Params\])", .name = "Polar HRM", .cure = asGpx},
      {.start = R"(^(AL|EP|CP)\d{6}, +[A-Z-]+, +\d+,)",
       .name = "HURDAT2",
       .cure = Text::tr("Take the storm from IBTrACS's CSV file, or copy its rows under the header "
                        "date,time,record,status,lat,lon.")}};
}

QByteArray startOf(const QString &path) {
  QFile file(path);
  return file.open(QIODevice::ReadOnly) ? file.read(4096) : QByteArray();
}

void refuseFeed(const QString &path, const QString &parameter) {
  const CPLStringList names(VSIReadDir(qUtf8Printable("/vsizip/{" + path + '}')));
  if (names.FindString("stop_times.txt") >= 0 || names.FindString("shapes.txt") >= 0)
    fail(parameter + ": " +
         Text::tr("“%1” is a GTFS feed. Unpack it, and give its shapes.txt with a filter on shape_id.")
             .arg(path));
}

QString findGpsBabel() {
  for (const char *key : {"gps/gpsbabelPath", "Plugin-GPS/gpsbabelpath"}) {
    if (const QString set = QgsSettings().value(key).toString();
        !set.isEmpty() && !QStandardPaths::findExecutable(set).isEmpty())
      return QStandardPaths::findExecutable(set);
  }
  return QStandardPaths::findExecutable("gpsbabel");
}

/// Some sites put spaces before the XML of a TCX file, and multiplexers put a tag block before each sentence
/// of NMEA. GPSBabel reads neither.
QByteArray asGpsBabelReads(const QByteArray &bytes, const DeviceFormat &format) {
  static const QRegularExpression kTagBlock(R"((?m)^\\[^\\\n]*\\)");
  // After one sentence with a checksum, GPSBabel drops all without. A wind gauge must not decide that.
  static const QRegularExpression kOtherSentence(R"((?m)^[$!](?!P|..(RMC|GGA|GLL|GSA|VTG|ZDA|WPL),).*\n)");
  if (format.name == "NMEA")
    return QString::fromLatin1(QByteArray(bytes).replace('\0', ' '))
        .remove(kTagBlock)
        .remove(kOtherSentence)
        .toLatin1();
  return format.name == "TCX" ? bytes.trimmed() : bytes;
}

/// Runs GPSBabel, and returns its messages. GDAL could run the same program, but knows no FIT file by itself
/// and cannot be cancelled.
QString runGpsBabel(const QString &program, const QString &reader, const QString &from, const QString &to,
                    const Run &run) {
  QProcess process;
  process.start(program, {"-i", reader, "-f", from, "-o", "gpx,gpxver=1.1", "-F", to});
  process.closeWriteChannel();
  const bool succeeded = awaitSuccess(process, {[&] { return run.isCancelled(); }, {}});
  run.checkCancelled();
  const QString said = QString::fromLocal8Bit(process.readAllStandardError()).simplified().left(300);
  if (!succeeded)
    QFile::remove(to);
  return said.isEmpty() && !QFile::exists(to) ? endOf(process) : said;
}

} // namespace

QString convertedFromDevice(const QString &path, const QString &parameter, const Run &run) {
  const QByteArray first = startOf(path);
  const bool isWide = isMarkedAsUtf16(first);
  bool guessed = false;
  const QString start =
      isWide ? decodeText(first, guessed) : QString::fromLatin1(QByteArray(first).replace('\0', ' '));
  // Every ZIP file starts with these letters.
  if (start.startsWith("PK"))
    refuseFeed(path, parameter);
  const std::vector<DeviceFormat> formats = deviceFormats();
  const auto format = std::ranges::find_if(
      formats, [&](const DeviceFormat &own) { return start.contains(QRegularExpression(own.start)); });
  if (format == formats.end() || start.contains("<gpx") || start.contains("<kml"))
    return {};
  if (!format->reader)
    fail(parameter + ": " +
         Text::tr("“%1” is in the format “%2”, which cannot be read. %3")
             .arg(path, format->name, format->cure));
  const QString program = findGpsBabel();
  if (program.isEmpty())
    fail(parameter + ": " +
         Text::tr("“%1” is in the format %2, which needs the program GPSBabel. Install it, on Debian or "
                  "Ubuntu with "
                  "“sudo apt install gpsbabel”, or export the file as GPX.")
             .arg(path, format->name));
  // GPSBabel takes a path that is not ASCII badly on Windows.
  const QString copy = QgsProcessingUtils::generateTempFilename("device");
  const QByteArray bytes =
      isWide && format->name != "TCX" ? decodeText(readBytes(path), guessed).toUtf8() : readBytes(path);
  QString gpx =
      QgsProcessingUtils::generateTempFilename(QFileInfo(path).completeBaseName().remove('|') + ".gpx");
  QString said = writeBytes(copy, asGpsBabelReads(bytes, *format))
                     ? runGpsBabel(program, format->reader, copy, gpx, run)
                     : Text::tr("no copy of it can be written");
  if (format->name == "NMEA" && said.contains("No date")) {
    run.warn(
        Text::tr("“%1” has times but no date, so its clock starts on 2000-01-01. START_TIME sets another.")
            .arg(path));
    said = runGpsBabel(program, "nmea,date=20000101", copy, gpx, run);
  }
  QFile::remove(copy);
  if (!QFile::exists(gpx))
    fail(parameter + ": " +
         Text::tr("GPSBabel cannot read the %2 file “%1” (%3). Copy it from the device again, or "
                  "export it as GPX.")
             .arg(path, format->name, said));
  run.info(Text::tr("“%1” is in the format %2, and is read with GPSBabel.").arg(path, format->name));
  if (!said.isEmpty())
    run.warn(Text::tr("GPSBabel says of “%1”: %2").arg(path, said));
  return gpx;
}

} // namespace tl
