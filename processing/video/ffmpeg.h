#pragma once

#include "core/run/control.h"

#include <QImage>
#include <QProcess>

namespace tl {

/// One run of ffmpeg that takes frames on its standard input. It is killed unless `finish` is reached.
class Ffmpeg {
public:
  Ffmpeg(const QString &program, QSize size, double fps, const QStringList &outputArguments, Control control);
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
