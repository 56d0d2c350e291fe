#include "processing/video/video_formats.h"

#include "processing/qgis/messages.h"
#include "processing/video/ffmpeg.h"

#include <qgssettings.h>

#include <QDir>
#include <QFileInfo>
#include <QStandardPaths>

namespace tl {
namespace {

QString suffixOf(const QString &video) {
  return QFileInfo(video).suffix().toLower();
}

/// With the protocol named, ffmpeg takes no part of a path for an option or another protocol.
QString asFile(const QString &path) {
  return "file:" + path;
}

struct Encoder {
  QString name;
  QString options;
};

/// The best first.
std::vector<Encoder> encodersFor(const QString &video, QSize size, double fps) {
  const QString rate =
      "-b:v " + QString::number(qint64(std::max(1e6, 0.25 * size.width() * size.height() * fps)));
  if (suffixOf(video) == "webm")
    return {{"libvpx-vp9", "-crf 28 -b:v 0 -deadline realtime -cpu-used 7 -row-mt 1"},
            {"libvpx", rate + " -deadline realtime"},
            {"libsvtav1", "-crf 30"},
            {"libaom-av1", "-crf 30 -cpu-used 8"}};
  return {{"libx264", "-preset superfast -crf 21"},
          {"libopenh264", rate},
          {"h264_videotoolbox", rate},
          {"h264_mf", rate},
          {"h264_nvenc", rate},
          {"h264_qsv", rate},
          {"h264_amf", rate},
          {"mpeg4", "-q:v 3"}};
}

QStringList argumentsOf(const Encoder &encoder, const QString &video) {
  // Newer ffmpeg takes its tags from the frames, and older ffmpeg from the options below.
  const QString colours = "scale=out_color_matrix=bt709,format=yuv420p,"
                          "setparams=range=tv:colorspace=bt709:color_primaries=bt709:color_trc=iec61966-2-1";
  // Players need even sizes in H.264, so an odd one grows by a pixel.
  const QStringList form = suffixOf(video) == "webm"
                               ? QStringList{"-vf", colours}
                               : QStringList{"-vf", "pad=ceil(iw/2)*2:ceil(ih/2)*2:color=white," + colours,
                                             "-movflags", "+faststart"};
  return form + QStringList{"-c:v", encoder.name} + encoder.options.split(' ') +
         QStringList{"-colorspace", "bt709",        "-color_primaries", "bt709",
                     "-color_trc",  "iec61966-2-1", asFile(video)};
}

} // namespace

QByteArray listOfEncoders(const QString &ffmpeg) {
  QProcess process;
  process.start(ffmpeg, {"-hide_banner", "-encoders"});
  process.closeWriteChannel();
  process.waitForFinished(10'000);
  return process.readAllStandardOutput();
}

QString findFfmpeg() {
  const QString where = Text::tr("Settings ▸ Options ▸ Processing ▸ Providers ▸ Temporal Labeling");
  if (const QString chosen =
          QgsSettings().value("Processing/Configuration/TEMPORAL_LABELING_FFMPEG").toString().trimmed();
      !chosen.isEmpty()) {
    QString program = QFileInfo(chosen).isDir() ? QStandardPaths::findExecutable("ffmpeg", {chosen})
                                                : QStandardPaths::findExecutable(chosen);
    if (program.isEmpty())
      fail(Text::tr("VIDEO needs ffmpeg, but “%1” is no program. Correct or clear it under %2.")
               .arg(chosen, where));
    return program;
  }
  if (QString program = QStandardPaths::findExecutable("ffmpeg"); !program.isEmpty())
    return program;
  // QGIS's starters for Windows and macOS give it a short PATH.
  QStringList folders;
  for (const char *root : {"OSGEO4W_ROOT", "HOMEBREW_PREFIX"}) {
    if (!qEnvironmentVariableIsEmpty(root))
      folders << qEnvironmentVariable(root) + "/bin";
  }
  folders << QCoreApplication::applicationDirPath() << QDir::rootPath() + "OSGeo4W/bin"
          << "/opt/homebrew/bin"
          << "/usr/local/bin"
          << "/opt/local/bin"
          << "/home/linuxbrew/.linuxbrew/bin";
  if (QString program = QStandardPaths::findExecutable("ffmpeg", folders); !program.isEmpty())
    return program;
  fail(Text::tr(
           "VIDEO needs the program ffmpeg, which was not found. Run “sudo apt install ffmpeg” on Debian or "
           "Ubuntu, or “brew install ffmpeg” on macOS, or name it under %1. Or skip VIDEO, and set FRAMES to "
           "a "
           "folder for PNG images.")
           .arg(where));
}

void checkVideoName(const QString &video) {
  if (!QStringList{"mp4", "webm", "gif"}.contains(suffixOf(video)))
    fail(Text::tr("VIDEO is “%1”. Give it a name that ends in .mp4, .webm or .gif.").arg(video));
}

bool needsPalette(const QString &video) {
  return suffixOf(video) == "gif";
}

QStringList paletteArguments(const QString &palette) {
  return {"-vf", "palettegen", "-update", "1", "-frames:v", "1", asFile(palette)};
}

Encoding encodingFor(const QString &ffmpeg, const QString &video, const QString &palette, QSize size,
                     double fps, const QByteArray &listed, const Control &control) {
  if (needsPalette(video))
    return {{"-f", "image2", "-pattern_type", "none", "-i", asFile(palette), "-lavfi",
             "paletteuse=dither=none:diff_mode=rectangle", asFile(video)},
            {}};
  const std::vector<Encoder> encoders = encodersFor(video, size, fps);
  // One that lists nothing will say what is wrong with it when it is run.
  if (listed.isEmpty() || listed.contains(' ' + encoders.front().name.toLatin1() + ' '))
    return {argumentsOf(encoders.front(), video), {}};
  QImage blank(size, QImage::Format_RGB32);
  blank.fill(Qt::white);
  for (const Encoder &encoder : encoders) {
    if (!listed.contains(' ' + encoder.name.toLatin1() + ' '))
      continue;
    // An encoder may be listed for hardware that is not there.
    try {
      Ffmpeg trial(ffmpeg, size, fps, argumentsOf(encoder, video), control);
      trial.write(blank);
      trial.finish();
    } catch (const QgsProcessingException &) {
      continue;
    }
    return {argumentsOf(encoder, video),
            Text::tr("This ffmpeg has no %1, so the video is written with %2.")
                    .arg(encoders.front().name, encoder.name) +
                (encoder.name == "mpeg4"
                     ? ' ' + Text::tr("Web browsers do not play MPEG-4; for them, write a WebM file.")
                     : QString())};
  }
  fail(Text::tr("“%1” has no encoder that can write VIDEO as .%2. Choose another format, or use FRAMES.")
           .arg(ffmpeg, suffixOf(video)));
}

} // namespace tl
