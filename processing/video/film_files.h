#pragma once

#include "processing/output/writing/outputs.h"
#include "processing/run/run.h"
#include "processing/video/ffmpeg.h"
#include "processing/video/video_formats.h"

namespace tl {

/// This class writes the frames of a film to a video, a folder of images, or both.
class FilmFiles {
public:
  /// The constructor warns if the video cannot keep transparency. With `needsAlpha`, it fails instead.
  FilmFiles(const Run &run, Outputs &outputs, QString ffmpeg, const QByteArray &encoders,
            const VideoKind &kind, bool needsAlpha);

  /// Returns whether a few frames must first be added between `beginPalette` and `finishPalette`.
  bool needsPalette() const;
  void beginPalette(const Control &control);
  void finishPalette();

  void begin(const Control &control);
  /// Any thread may call these two, for the frames in any order.
  void writeImage(qint64 index, const QImage &frame) const;
  QImage forVideo(QImage frame) const;
  /// Adds the next frame in order, as `forVideo` returned it. For a frame that is not new, the image file of
  /// the one before is copied.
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
