#pragma once

#include "processing/output/writing/outputs.h"
#include "processing/run/run.h"
#include "processing/video/ffmpeg.h"
#include "processing/video/video_formats.h"

namespace tl {

/// Where the frames of a film go: a video, a folder of images, or both.
class FilmFiles {
public:
  /// Warns of what the video cannot hold. If it `needsAlpha`, it fails instead.
  FilmFiles(const Run &run, Outputs &outputs, QString ffmpeg, const QByteArray &encoders,
            const VideoKind &kind, bool needsAlpha);

  /// Whether a few frames must be given between `beginPalette` and `finishPalette` first.
  bool needsPalette() const;
  void beginPalette(const Control &control);
  void finishPalette();

  void begin(const Control &control);
  /// Any thread may call these, for the frames in any order.
  void writeImage(qint64 index, const QImage &frame) const;
  QImage forVideo(QImage frame) const;
  /// In order, with the result of `forVideo`. The image of a frame that is not new is copied.
  void add(qint64 index, const QImage &frame, bool isNew);
  void finish();

private:
  QString mFfmpeg;
  VideoKind mKind;
  const FileSwap *mVideo;
  const FileSwap *mFrames;
  QString mEncoded;
  Encoding mEncoding;
  std::optional<Ffmpeg> mEncoder;
};

} // namespace tl
