#pragma once

#include "core/run/control.h"

#include <QImage>
#include <QProcess>

namespace tl {

/// 29.97 and its like stand for the rates of NTSC, such as 30000/1001. Any other stays as it is.
double exactRateOf(double fps);

/// Every video needs this filter, which fills in the frames that were only repeated. It belongs after those
/// that convert them.
QString filterForRepeats(double fps, qint64 count);

/// One run of ffmpeg that takes frames on its standard input. It is killed unless `finish` is reached.
class Ffmpeg {
public:
  /// With alpha, the frames must not be premultiplied.
  Ffmpeg(const QString &program, QSize size, double fps, bool hasAlpha, const QStringList &outputArguments,
         Control control);
  ~Ffmpeg();
  Ffmpeg(const Ffmpeg &) = delete;
  Ffmpeg &operator=(const Ffmpeg &) = delete;

  void write(const QImage &frame);
  /// Once more, which spares sending and converting it.
  void repeat();
  void finish();
  /// After `finish`: fails unless the video has all frames. ffmpeg ends with success though the disk is full.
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
