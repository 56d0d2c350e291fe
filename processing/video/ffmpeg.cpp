#include "processing/video/ffmpeg.h"

#include "processing/qgis/messages.h"
#include "processing/run/programs.h"

#include <QDataStream>

#include <numeric>

namespace tl {
namespace {

/// Returns a frame rate as a fraction: a whole number of frames, and a whole number of seconds.
std::pair<quint32, quint32> fractionOf(double fps) {
  if (const double perThousandAndOne = std::round(fps * 1.001) * 1000; fps == perThousandAndOne / 1001)
    return {quint32(perThousandAndOne), 1001};
  const auto frames = quint32(std::llround(fps * 1e6));
  const quint32 divisor = std::gcd(frames, 1'000'000U);
  return {frames / divisor, 1'000'000 / divisor};
}

template <typename... Numbers>
QByteArray littleEndian(Numbers... numbers) {
  QByteArray bytes;
  QDataStream stream(&bytes, QIODevice::WriteOnly);
  stream.setByteOrder(QDataStream::LittleEndian);
  (stream << ... << numbers);
  return bytes;
}

/// IVF is the plainest container in which a frame has a time, so that frames can be left out.
QByteArray streamHeader(QSize size, double fps, bool hasAlpha) {
  const char alpha = hasAlpha ? 'A' : '\0';
  const QByteArray format =
      QSysInfo::ByteOrder == QSysInfo::LittleEndian ? QByteArray("BGR") + alpha : alpha + QByteArray("RGB");
  const auto [frames, seconds] = fractionOf(fps);
  constexpr quint16 kVersion = 0;
  constexpr quint16 kHeaderBytes = 32;
  return "DKIF" + littleEndian(kVersion, kHeaderBytes) + format +
         littleEndian(quint16(size.width()), quint16(size.height()), frames, seconds, quint64(0));
}

} // namespace

QString filterForRepeats(double fps, qint64 count) {
  const auto [frames, seconds] = fractionOf(fps);
  return QStringLiteral("fps=%1/%2,trim=end_frame=%3").arg(frames).arg(seconds).arg(count);
}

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
  mProcess.start(program, QStringList{"-v", "error", "-y", "-f", "ivf", "-probesize", "32", "-c:v",
                                      "rawvideo", "-i", "pipe:0"} +
                              outputArguments);
  if (!mProcess.waitForStarted())
    failWithLog();
  mProcess.write(streamHeader(size, fps, hasAlpha));
}

Ffmpeg::~Ffmpeg() {
  mProcess.kill();
  mProcess.waitForFinished();
}

void Ffmpeg::failWithLog() {
  mControl.throwIfCancelled();
  constexpr int kLongestLog = 600;
  const QString log = QString::fromUtf8(mProcess.readAllStandardError()).trimmed().right(kLongestLog);
  fail(Text::tr(
           "ffmpeg could not write VIDEO: %1. Check the free disk space, try another format, or use FRAMES.")
           .arg(log.isEmpty() ? endOf(mProcess) : log));
}

void Ffmpeg::write(const QImage &frame) {
  // ffmpeg would take the surplus bytes for a part of the next frame, and the picture would roll.
  if (frame.size() != mSize)
    throw std::logic_error("a frame has another size than its video");
  mLast = frame;
  mProcess.write(littleEndian(quint32(frame.sizeInBytes()), mFrames));
  ++mFrames;
  // QProcess copies what it gets, and a small piece stays in the processor's cache.
  constexpr qint64 kPiece = 1U << 18U;
  for (qint64 sent = 0; sent < frame.sizeInBytes(); sent += kPiece)
    send(reinterpret_cast<const char *>(frame.constBits()) + sent,
         std::min<qint64>(kPiece, frame.sizeInBytes() - sent));
}

void Ffmpeg::send(const char *bytes, qint64 count) {
  constexpr int kMillisecondsBetweenCancelChecks = 50;
  mProcess.write(bytes, count);
  while (mProcess.state() == QProcess::Running && mProcess.bytesToWrite() > 0) {
    mControl.throwIfCancelled();
    mProcess.waitForBytesWritten(kMillisecondsBetweenCancelChecks);
  }
  if (mProcess.state() != QProcess::Running)
    failWithLog();
}

void Ffmpeg::repeat() {
  // ffmpeg learns of a repeat only from a later frame. It must not fall far behind, or the progress would
  // lie.
  constexpr qint64 kLongestSilence = 25;
  if (mFrames % kLongestSilence == 0)
    return write(mLast);
  ++mFrames;
}

void Ffmpeg::finish() {
  // Versions of ffmpeg guess the last frame's length in different ways. One more frame tells them that
  // length, and is then cut off.
  mProcess.write(littleEndian(quint32(mLast.sizeInBytes()), mFrames));
  mProcess.write(reinterpret_cast<const char *>(mLast.constBits()), mLast.sizeInBytes());
  mProcess.closeWriteChannel();
  if (!awaitSuccess(mProcess, mControl))
    failWithLog();
}

void Ffmpeg::checkWhole(const QString &video) {
  const QString log = QString::fromUtf8(mProcess.readAllStandardError());
  // This prints one line for each packet, and decodes nothing.
  mProcess.setStandardOutputFile({});
  mProcess.start(mProcess.program(), {"-v", "error", "-nostdin", "-i", "file:" + video, "-c", "copy", "-f",
                                      "framecrc", "pipe:1"});
  awaitSuccess(mProcess, mControl);
  const QList<QByteArray> lines = mProcess.readAllStandardOutput().split('\n');
  const qint64 found =
      std::ranges::count_if(lines, [](const QByteArray &line) { return line.startsWith("0,"); });
  const QString complaint = QString::fromUtf8(mProcess.readAllStandardError());
  if (found != mFrames || !complaint.isEmpty() || log.contains("Error writing"))
    fail(
        Text::tr("VIDEO is cut: %1 of its %2 frames read back (%3). Check the free disk space.")
            .arg(QString::number(found), QString::number(mFrames), (log + complaint).simplified().left(300)));
}

} // namespace tl
