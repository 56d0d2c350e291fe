#pragma once

#include "core/run/control.h"

#include <QSize>
#include <QStringList>

/// These functions find ffmpeg, and choose how it is to write a video.
namespace tl {

/// Returns the path of ffmpeg. If there is none, it fails with advice on how to install it.
QString findFfmpeg();
/// Fails if the video's suffix is none that we write.
void checkVideoName(const QString &video);

/// A GIF needs its palette first, made from a few frames with `paletteArguments`.
bool needsPalette(const QString &video);
QStringList paletteArguments(const QString &palette);

/// This says what a video is to hold.
struct VideoKind {
  QSize size;
  double fps = 25;
  qint64 frames = 1;
  bool hasAlpha = false;
  bool isForEditing = false;
  /// This many threads may encode the video.
  int threads = 1;
};

struct Encoding {
  QStringList arguments;
  bool keepsAlpha = false;
  /// These tell the user what is not as usual, or not as asked.
  QStringList remarks = {};
};
/// Returns the list of encoders that an ffmpeg prints. Asking takes a tenth of a second.
QByteArray listOfEncoders(const QString &ffmpeg);
/// Returns the encoding with the best listed encoder that works on this machine. Trials write to `video`.
Encoding encodingFor(const QString &ffmpeg, const QString &video, const QString &palette,
                     const VideoKind &kind, const QByteArray &listed, const Control &control);

} // namespace tl
