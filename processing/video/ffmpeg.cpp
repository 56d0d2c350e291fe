#include "processing/video/ffmpeg.h"

#include "processing/basics/messages.h"

namespace tl {

Ffmpeg::Ffmpeg(const QString &program, QSize size, double fps, const QStringList &outputArguments,
               Control control)
    : mControl(std::move(control)) {
  mProcess.setStandardOutputFile(QProcess::nullDevice());
  mProcess.start(program,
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
