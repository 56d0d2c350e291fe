#include "processing/video/film_files.h"

#include "processing/qgis/gdal_files.h"

#include <QBuffer>
#include <QPainter>

namespace tl {
namespace {

constexpr auto kPalette = "palette.png";

} // namespace

FilmFiles::FilmFiles(const Run &run, Outputs &outputs, QString ffmpeg, const QByteArray &encoders,
                     const VideoKind &kind, bool needsAlpha)
    : mFfmpeg(std::move(ffmpeg)), mKind(kind), mVideo(outputs.stage("VIDEO")),
      mFrames(outputs.stage("FRAMES")) {
  if (!mVideo)
    return;
  const QString suffix = QFileInfo(mVideo->file()).suffix().toLower();
  // The video is encoded under a plain name, because ffmpeg reads a % in a name as a pattern.
  mEncoded = mVideo->scratchFile("video." + suffix);
  mEncoding =
      encodingFor(mFfmpeg, mEncoded, mVideo->scratchFile(kPalette), kind, encoders, run.step({}, 0, 0));
  const QString cure = Text::tr("For alpha, write a .mov or a .webm file with VP9, or use FRAMES.");
  if (needsAlpha && !mEncoding.keepsAlpha)
    fail(Text::tr("CONTENT is 1, but this VIDEO, a .%1 file, cannot have a transparent ground. %2")
             .arg(suffix, cure));
  if (kind.hasAlpha && !mEncoding.keepsAlpha)
    run.warn(
        Text::tr("The background is transparent, which this VIDEO, a .%1 file, cannot keep. It gets white "
                 "there. %2")
            .arg(suffix, cure));
  for (const QString &remark : std::as_const(mEncoding.remarks))
    run.warn(remark);
}

bool FilmFiles::needsPalette() const {
  return mVideo && tl::needsPalette(mEncoded);
}

void FilmFiles::beginPalette(const Control &control) {
  mEncoder.emplace(mFfmpeg, mKind.size, mKind.fps, /*hasAlpha=*/false,
                   paletteArguments(mVideo->scratchFile(kPalette)), control);
}

void FilmFiles::finishPalette() {
  if (mEncoder)
    mEncoder->finish();
}

void FilmFiles::begin(const Control &control) {
  if (mVideo)
    mEncoder.emplace(mFfmpeg, mKind.size, mKind.fps, mEncoding.keepsAlpha, mEncoding.arguments, control);
}

void FilmFiles::writeImage(qint64 index, const QImage &frame) const {
  if (!mFrames)
    return;
  // The image is encoded in memory, because Qt's own saving does not notice if a file's last bytes find no
  // room.
  QBuffer png;
  // With light compression the files are a little larger, and far quicker to write.
  constexpr int kLightCompression = 80;
  mFrames->check((mKind.hasAlpha ? frame : frame.convertToFormat(QImage::Format_RGB888))
                     .save(&png, "PNG", kLightCompression) &&
                 writeBytes(mFrames->folder() + '/' + frameName(index), png.data()));
}

QImage FilmFiles::forVideo(QImage frame) const {
  if (!mVideo)
    return {};
  if (mEncoding.keepsAlpha) {
    frame.convertTo(QImage::Format_ARGB32);
  } else if (mKind.hasAlpha) {
    QPainter painter(&frame);
    painter.setCompositionMode(QPainter::CompositionMode_DestinationOver);
    painter.fillRect(frame.rect(), Qt::white);
  }
  return frame;
}

void FilmFiles::add(qint64 index, const QImage &frame, bool isNew) {
  if (mEncoder && isNew)
    mEncoder->write(frame);
  else if (mEncoder)
    mEncoder->repeat();
  if (mFrames && !isNew) {
    const QByteArray before = readBytes(mFrames->folder() + '/' + frameName(index - 1));
    mFrames->check(!before.isEmpty() && writeBytes(mFrames->folder() + '/' + frameName(index), before));
  }
}

void FilmFiles::finish() {
  if (!mEncoder)
    return;
  mEncoder->finish();
  mEncoder->checkWhole(mEncoded);
  mVideo->check(QFile::rename(mEncoded, mVideo->file()));
}

} // namespace tl
