#pragma once

#include "core/run/control.h"

#include <QImage>
#include <QProcess>

namespace tl {

/// One run of ffmpeg that takes frames on its standard input. It is killed unless `finish` is reached.
class Ffmpeg {
public:
  /// Fails, with the cure, if ffmpeg is not installed or the video's suffix is none that we write.
  static void checkCanWrite(const QString &video);
  /// A GIF needs its palette first, made from a few frames with `paletteArguments`.
  static bool needsPalette(const QString &video);
  static QStringList paletteArguments(const QString &palette);
  static QStringList videoArguments(const QString &video, const QString &palette);

  Ffmpeg(QSize size, double fps, const QStringList &outputArguments, Control control);
  ~Ffmpeg();
  Ffmpeg(const Ffmpeg &) = delete;
  Ffmpeg &operator=(const Ffmpeg &) = delete;

  void write(const QImage &frame);
  void finish();

private:
  [[noreturn]] void failWithLog();

  QProcess mProcess;
  Control mControl;
};

} // namespace tl
