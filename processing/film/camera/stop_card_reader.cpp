#include "processing/film/camera/stop_card_reader.h"

#include "processing/input/values/values.h"

#include <QDir>
#include <QImageReader>
#include <QUrl>

namespace tl {
namespace {

/// A caption of this many characters takes over a minute to read, and fills the frame in small print.
constexpr int kLongestCaption = 1000;

} // namespace

QSize sizeOfPicture(const QString &path, const QString &titleOfStop) {
  if (!QFileInfo(path).isFile())
    fail(Text::tr("%1 has the picture “%2”, which is missing. Correct STOP_IMAGE, or put the file there.")
             .arg(titleOfStop, path));
  QImageReader reader(path);
  // QGIS turns a photo upright as its camera noted, so the size must be the turned one.
  reader.setAutoTransform(true);
  const QImage image = reader.read();
  if (image.isNull())
    fail(Text::tr("%1 has the picture “%2”, which cannot be read: %3. Save it as PNG or JPEG.")
             .arg(titleOfStop, path, reader.errorString()));
  return image.size();
}

void checkPicturesOfCards(const MapCamera &camera) {
  for (int number = 1; const auto &hold : camera.holds) {
    const QString name = camera.readOutsAt(hold.span.start).value("stop_name").toString();
    if (!hold.picture.isEmpty())
      sizeOfPicture(hold.picture, Text::tr("Stop %1, “%2”,").arg(QString::number(number), name));
    ++number;
  }
}

StopCardReader::StopCardReader(const QString &caption, const QString &image, const QString &layer,
                               const QgsExpressionContext &context, QStringList folders)
    : mCaption(caption, "STOP_CAPTION", layer, context), mImage(image, "STOP_IMAGE", layer, context),
      mContext(context), mFolders(std::move(folders)) {}

QString StopCardReader::captionOr(const QString &typed, const QString &titleOfStop) {
  const QVariant value = mCaption.value(mContext);
  const QString given = value.isNull() ? QString() : value.toString().trimmed();
  QString caption = (given.isEmpty() ? typed.trimmed() : given);
  caption.replace("\r\n", "\n").replace('\r', '\n');
  if (caption.size() > kLongestCaption)
    fail(Text::tr("%1 has a caption of %2 characters, and a card holds at most %3. Shorten it, or share it "
                  "among several stops.")
             .arg(titleOfStop, QString::number(caption.size()), QString::number(kLongestCaption)));
  return caption;
}

QString StopCardReader::picture(const QString &titleOfStop) {
  const QVariant value = mImage.value(mContext);
  if (isBlank(value))
    return {};
  QString path = value.toString().trimmed();
  if (path.startsWith("file:"))
    path = QUrl(path).toLocalFile();
  else if (path.contains("://"))
    fail(Text::tr("%1 has the picture “%2”, which is not on this computer. Download it, and give its path.")
             .arg(titleOfStop, path));
  if (QDir::isRelativePath(path)) {
    const auto holdsIt = [&](const QString &folder) { return QDir(folder).exists(path); };
    const auto folder = std::ranges::find_if(std::as_const(mFolders), holdsIt);
    if (folder == mFolders.cend())
      fail(Text::tr("%1 has the picture “%2”, which is missing. It was looked for in “%3”.")
               .arg(titleOfStop, path, mFolders.join("”, “")));
    path = QDir::cleanPath(QDir(*folder).absoluteFilePath(path));
  }
  sizeOfPicture(path, titleOfStop);
  return path;
}

} // namespace tl
