#pragma once

#include "core/run/control.h"

#include <QImage>
#include <QProcess>

namespace tl {

/// Returns the exact NTSC rate, such as 30000/1001, that 29.97 and its like stand for. Any other rate stays
/// as it is.
double exactRateOf(double fps);

/// Returns the filter that fills in the frames that were only repeated. Every video needs it, after the
/// filters that convert the frames.
QString filterForRepeats(double fps, qint64 count);

/// This is one run of ffmpeg that takes frames on its standard input. The process is killed unless `finish`
/// is reached.
class Ffmpeg {
public:
  /// With alpha, the frames must not be premultiplied.
  Ffmpeg(const QString &program, QSize size, double fps, bool hasAlpha, const QStringList &outputArguments,
         Control control);
  ~Ffmpeg();
  Ffmpeg(const Ffmpeg &) = delete;
  Ffmpeg &operator=(const Ffmpeg &) = delete;

  void write(const QImage &frame);
  /// Repeats the last frame, which spares sending and converting it again.
  void repeat();
  void finish();
  /// Fails unless the video has all frames. Call this after `finish`, since ffmpeg reports success even if
  /// the disk is full.
  void checkWhole(const QString &video);

private:
  void send(const char *bytes, qint64 count);
  [[noreturn]] void failWithLog();

  QProcess mProcess;
  Control mControl;
  QSize mSize;
  qint64 mFrames = 0;
  QImage mLast;
};

} // namespace tl
