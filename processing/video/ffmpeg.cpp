#include "processing/video/ffmpeg.h"

#include "processing/qgis/messages.h"

namespace tl {
namespace {

QString rateText(double fps) {
  const double perThousandAndOne = std::round(fps * 1.001) * 1000;
  return fps == perThousandAndOne / 1001 ? QStringLiteral("%1/1001").arg(qint64(perThousandAndOne))
                                         : QString::number(fps, 'g', 10);
}

} // namespace

double exactRateOf(double fps) {
  for (const double whole : {24, 30, 48, 60, 120}) {
    if (const double exact = whole * 1000 / 1001; std::abs(fps - exact) < 0.005)
      return exact;
  }
  return fps;
}

Ffmpeg::Ffmpeg(const QString &program, QSize size, double fps, bool hasAlpha,
               const QStringList &outputArguments, Control control)
    : mControl(std::move(control)), mSize(size) {
  mProcess.setStandardOutputFile(QProcess::nullDevice());
  mProcess.start(program,
                 QStringList{"-v", "error", "-y", "-f", "rawvideo", "-pixel_format",
                             QString(QSysInfo::ByteOrder == QSysInfo::LittleEndian ? "bgr%1" : "%1rgb")
                                 .arg(hasAlpha ? 'a' : '0'),
                             "-video_size", QStringLiteral("%1x%2").arg(size.width()).arg(size.height()),
                             "-framerate", rateText(fps), "-i", "pipe:0"} +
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
  // ffmpeg would take the difference for a part of the next frame, and the picture would roll.
  if (frame.size() != mSize)
    throw std::logic_error("a frame has another size than its video");
  ++mFrames;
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
  waitForEnd();
}

void Ffmpeg::checkWhole(const QString &video) {
  const QString log = QString::fromUtf8(mProcess.readAllStandardError());
  // One line for each packet, with no decoding.
  mProcess.setStandardOutputFile({});
  mProcess.start(mProcess.program(), {"-v", "error", "-nostdin", "-i", "file:" + video, "-c", "copy", "-f",
                                      "framecrc", "pipe:1"});
  while (mProcess.state() != QProcess::NotRunning && !mProcess.waitForFinished(50))
    mControl.throwIfCancelled();
  const QList<QByteArray> lines = mProcess.readAllStandardOutput().split('\n');
  const qint64 found =
      std::ranges::count_if(lines, [](const QByteArray &line) { return line.startsWith("0,"); });
  const QString complaint = QString::fromUtf8(mProcess.readAllStandardError());
  if (found != mFrames || !complaint.isEmpty() || log.contains("Error writing"))
    fail(
        Text::tr("VIDEO is cut: %1 of its %2 frames read back (%3). Check the free disk space.")
            .arg(QString::number(found), QString::number(mFrames), (log + complaint).simplified().left(300)));
}

void Ffmpeg::waitForEnd() {
  while (mProcess.state() != QProcess::NotRunning && !mProcess.waitForFinished(50))
    mControl.throwIfCancelled();
  if (mProcess.exitStatus() != QProcess::NormalExit || mProcess.exitCode() != 0)
    failWithLog();
}

} // namespace tl
