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

struct Encoding {
  QStringList arguments;
  QString remark; ///< For the user, if the usual encoder is missing.
};
/// What an ffmpeg says that it has. Asking takes a tenth of a second.
QByteArray listOfEncoders(const QString &ffmpeg);
/// With the best listed encoder that works here. Trials write to `video`.
Encoding encodingFor(const QString &ffmpeg, const QString &video, const QString &palette, QSize size,
                     double fps, const QByteArray &listed, const Control &control);

} // namespace tl
