#include "processing/video/ffmpeg.h"

#include "processing/basics/messages.h"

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

} // namespace

void Ffmpeg::checkCanWrite(const QString &video) {
  if (!QStringList{"mp4", "webm", "gif"}.contains(suffixOf(video)))
    fail(Text::tr("VIDEO is “%1”. Give it a name that ends in .mp4, .webm or .gif.").arg(video));
  if (QStandardPaths::findExecutable("ffmpeg").isEmpty())
    fail(Text::tr("VIDEO needs the program ffmpeg, which is not installed. On Debian or Ubuntu, run “sudo "
                  "apt install ffmpeg”. Or skip VIDEO, and set FRAMES to a folder for PNG images."));
}

bool Ffmpeg::needsPalette(const QString &video) {
  return suffixOf(video) == "gif";
}

QStringList Ffmpeg::paletteArguments(const QString &palette) {
  return {"-vf", "palettegen", "-update", "1", "-frames:v", "1", asFile(palette)};
}

QStringList Ffmpeg::videoArguments(const QString &video, const QString &palette) {
  if (needsPalette(video))
    return {"-f",         "image2",        "-pattern_type", "none",
            "-i",         asFile(palette), "-lavfi",        "paletteuse=dither=none:diff_mode=rectangle",
            asFile(video)};
  const QString colours = "scale=out_color_matrix=bt709,format=yuv420p";
  const QStringList tags{"-colorspace", "bt709",        "-color_primaries", "bt709",
                         "-color_trc",  "iec61966-2-1", asFile(video)};
  if (suffixOf(video) == "webm")
    return QStringList{"-vf", colours,     "-c:v",     "libvpx-vp9", "-crf", "28",      "-b:v",
                       "0",   "-deadline", "realtime", "-cpu-used",  "7",    "-row-mt", "1"} +
           tags;
  // Players need even sizes in H.264, so an odd one grows by a pixel.
  return QStringList{"-vf",       "pad=ceil(iw/2)*2:ceil(ih/2)*2:color=white," + colours,
                     "-c:v",      "libx264",
                     "-preset",   "superfast",
                     "-crf",      "21",
                     "-movflags", "+faststart"} +
         tags;
}

Ffmpeg::Ffmpeg(QSize size, double fps, const QStringList &outputArguments, Control control)
    : mControl(std::move(control)) {
  mProcess.setStandardOutputFile(QProcess::nullDevice());
  mProcess.start(QStandardPaths::findExecutable("ffmpeg"),
                 QStringList{"-v", "error", "-y", "-f", "rawvideo", "-pixel_format",
                             QSysInfo::ByteOrder == QSysInfo::LittleEndian ? "bgr0" : "0rgb", "-video_size",
                             QStringLiteral("%1x%2").arg(size.width()).arg(size.height()), "-framerate",
                             QString::number(fps, 'g', 10), "-i", "pipe:0"} +
                     outputArguments);
  if (!mProcess.waitForStarted())
    failWithLog();
}

Ffmpeg::~Ffmpeg() {
  mProcess.kill();
  mProcess.waitForFinished();
}

void Ffmpeg::failWithLog() {
  mControl.throwIfCancelled();
  const QString log = QString::fromUtf8(mProcess.readAllStandardError()).trimmed().right(600);
  fail(Text::tr(
           "ffmpeg could not write VIDEO: %1. Check the free disk space, try another format, or use FRAMES.")
           .arg(log.isEmpty() ? mProcess.errorString() : log));
}

void Ffmpeg::write(const QImage &frame) {
  mProcess.write(reinterpret_cast<const char *>(frame.constBits()), frame.sizeInBytes());
  while (mProcess.state() == QProcess::Running && mProcess.bytesToWrite() > 0) {
    mControl.throwIfCancelled();
    mProcess.waitForBytesWritten(50);
  }
  if (mProcess.state() != QProcess::Running)
    failWithLog();
}

void Ffmpeg::finish() {
  mProcess.closeWriteChannel();
  while (mProcess.state() != QProcess::NotRunning && !mProcess.waitForFinished(50))
    mControl.throwIfCancelled();
  if (mProcess.exitStatus() != QProcess::NormalExit || mProcess.exitCode() != 0)
    failWithLog();
}

} // namespace tl
