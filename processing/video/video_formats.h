#pragma once

#include "core/run/control.h"

#include <QSize>
#include <QStringList>

/// Which ffmpeg there is, and how it can write a video.
namespace tl {

/// Fails with the cure if there is none.
QString findFfmpeg();
/// Fails if the video's suffix is none that we write.
void checkVideoName(const QString &video);

/// A GIF needs its palette first, made from a few frames with `paletteArguments`.
bool needsPalette(const QString &video);
QStringList paletteArguments(const QString &palette);

/// What a video is to hold.
struct VideoKind {
  QSize size;
  double fps = 25;
  qint64 frames = 1;
  bool hasAlpha = false;
  bool isForEditing = false;
  int threads = 1; ///< That may encode it.
};

struct Encoding {
  QStringList arguments;
  bool keepsAlpha = false;
  QStringList remarks = {}; ///< For the user: what is not as usual, or not as asked.
};
/// What an ffmpeg says that it has. Asking takes a tenth of a second.
QByteArray listOfEncoders(const QString &ffmpeg);
/// With the best listed encoder that works here. Trials write to `video`.
Encoding encodingFor(const QString &ffmpeg, const QString &video, const QString &palette,
                     const VideoKind &kind, const QByteArray &listed, const Control &control);

} // namespace tl
