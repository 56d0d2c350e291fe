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
  QString pixels = "yuv420p";
};

/// Returns the encoders that can write a video, the best first.
std::vector<Encoder> encodersFor(const QString &video, const VideoKind &kind) {
  const bool isFine = kind.isForEditing;
  constexpr double kLeastBitsPerSecond = 1e6;
  constexpr double kBitsPerPixel = 0.25;
  const double usualRate =
      std::max(kLeastBitsPerSecond, kBitsPerPixel * kind.size.width() * kind.size.height() * kind.fps);
  const QString rate = "-b:v " + QString::number(qint64((isFine ? 4 : 1) * usualRate));
  // A video editor must decode from the last whole picture on, so it gets one every 12 frames.
  const QString seekable = isFine ? " -g 12" : "";
  if (suffixOf(video) == "mov") {
    const bool isFull = isFine || kind.hasAlpha;
    QString pixels = isFull ? "yuv444p10le" : "yuv422p10le";
    if (kind.hasAlpha)
      pixels = "yuva444p10le";
    const QString profile = isFull ? "-profile:v 4" : "-profile:v 3";
    // With a fixed quantizer, ProRes need not search for one, which takes five times as long.
    return {{.name = "prores_ks", .options = profile + (isFine ? " -q:v 2" : " -q:v 4"), .pixels = pixels},
            {.name = "prores", .options = profile, .pixels = pixels}};
  }
  if (suffixOf(video) == "webm") {
    const QString thin = kind.hasAlpha ? "yuva420p" : "yuv420p";
    return {
        {.name = "libvpx-vp9",
         .options = QString(isFine ? "-crf 8" : "-crf 28") +
                    " -b:v 0 -deadline realtime -cpu-used 7 -row-mt 1" + seekable,
         .pixels = isFine && !kind.hasAlpha ? "yuv444p" : thin},
        {.name = "libvpx",
         .options = rate + " -deadline realtime -auto-alt-ref 0" + seekable,
         .pixels = thin},
        {.name = "libsvtav1", .options = (isFine ? "-crf 10" : "-crf 30") + seekable},
        {.name = "libaom-av1", .options = (isFine ? "-crf 10" : "-crf 30") + (" -cpu-used 8" + seekable)}};
  }
  std::vector<Encoder> encoders{
      {.name = "libx264",
       .options = "-preset superfast " + QString(isFine ? "-crf 8" : "-crf 21") + seekable,
       .pixels = isFine ? "yuv444p" : "yuv420p"}};
  for (const char *name :
       {"libopenh264", "h264_videotoolbox", "h264_mf", "h264_nvenc", "h264_qsv", "h264_amf"})
    encoders.push_back({name, rate + seekable});
  encoders.push_back({"mpeg4", isFine ? "-q:v 1" : "-q:v 3"});
  return encoders;
}

Encoding encodingWith(const Encoder &encoder, const QString &video, const VideoKind &kind) {
  const bool hasAllColours = encoder.pixels.contains("444");
  // Players need even sizes where pixels share their colours, except in WebM. An odd size grows by a pixel.
  const QString even = suffixOf(video) == "webm" || (hasAllColours && suffixOf(video) == "mov")
                           ? ""
                           : "pad=ceil(iw/2)*2:ceil(ih/2)*2:color=white,";
  // Newer ffmpeg takes its tags from the frames, and older ffmpeg from the options below.
  const QString colours =
      QString("scale=out_color_matrix=bt709%1,format=%2,"
              "setparams=range=tv:colorspace=bt709:color_primaries=bt709:color_trc=iec61966-2-1")
          .arg(hasAllColours ? ":flags=accurate_rnd+full_chroma_inp" : "", encoder.pixels);
  const QString threads = QString::number(kind.threads);
  Encoding encoding{{"-filter_threads", threads, "-vf",
                     even + colours + ',' + filterForRepeats(kind.fps, kind.frames), "-threads", threads,
                     "-c:v", encoder.name},
                    encoder.pixels.startsWith("yuva")};
  encoding.arguments << encoder.options.split(' ');
  if (suffixOf(video) != "webm")
    encoding.arguments << "-movflags"
                       << "+faststart+write_colr";
  encoding.arguments << QStringList{"-colorspace", "bt709",        "-color_primaries", "bt709",
                                    "-color_trc",  "iec61966-2-1", asFile(video)};
  if (kind.isForEditing && !hasAllColours)
    encoding.remarks << Text::tr(
        "QUALITY is 1, but this VIDEO keeps colour for only every other pixel, so thin "
        "coloured text gets fringes. Write a .mov file.");
  return encoding;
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
  const QString chosen =
      QgsSettings().value("Processing/Configuration/TEMPORAL_LABELING_FFMPEG").toString().trimmed();
  if (!chosen.isEmpty()) {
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
  if (!QStringList{"mp4", "mov", "webm", "gif"}.contains(suffixOf(video)))
    fail(Text::tr("VIDEO is “%1”. Give it a name that ends in .mp4, .mov, .webm or .gif.").arg(video));
}

bool needsPalette(const QString &video) {
  return suffixOf(video) == "gif";
}

QStringList paletteArguments(const QString &palette) {
  return {"-vf", "palettegen", "-update", "1", "-frames:v", "1", asFile(palette)};
}

Encoding encodingFor(const QString &ffmpeg, const QString &video, const QString &palette,
                     const VideoKind &kind, const QByteArray &listed, const Control &control) {
  if (needsPalette(video)) {
    const QString filter = filterForRepeats(kind.fps, kind.frames) +
                           "[all];[all][1:v]paletteuse=dither=none:diff_mode=rectangle";
    Encoding gif{.arguments = {"-f", "image2", "-pattern_type", "none", "-i", asFile(palette), "-lavfi",
                               filter, asFile(video)}};
    if (kind.isForEditing)
      gif.remarks << Text::tr(
          "QUALITY is 1, but a GIF has only 256 colours. For editing, write a .mov file.");
    return gif;
  }
  const std::vector<Encoder> encoders = encodersFor(video, kind);
  // An ffmpeg that lists nothing will say what is wrong with it when it is run.
  if (listed.isEmpty() || listed.contains(' ' + encoders.front().name.toLatin1() + ' '))
    return encodingWith(encoders.front(), video, kind);
  QImage blank(kind.size, QImage::Format_RGB32);
  blank.fill(Qt::white);
  for (const Encoder &encoder : encoders) {
    if (!listed.contains(' ' + encoder.name.toLatin1() + ' '))
      continue;
    Encoding encoding = encodingWith(encoder, video, kind);
    // An encoder may be listed for hardware that is not there.
    try {
      Ffmpeg trial(ffmpeg, kind.size, kind.fps, encoding.keepsAlpha, encoding.arguments, control);
      trial.write(blank);
      trial.finish();
    } catch (const QgsProcessingException &) {
      continue;
    }
    QString remark = Text::tr("This ffmpeg has no %1, so the video is written with %2.")
                         .arg(encoders.front().name, encoder.name);
    if (encoder.name == "mpeg4")
      remark += ' ' + Text::tr("Web browsers do not play MPEG-4; for them, write a WebM file.");
    encoding.remarks << remark;
    return encoding;
  }
  fail(Text::tr("“%1” has no encoder that can write VIDEO as .%2. Choose another format, or use FRAMES.")
           .arg(ffmpeg, suffixOf(video)));
}

} // namespace tl
