#include "processing/film/camera/stop_card_reader.h"

#include "processing/film/camera/stop_title.h"
#include "processing/input/values/values.h"

#include <QDir>
#include <QImageReader>
#include <QRegularExpression>
#include <QUrl>

namespace tl {
namespace {

/// A caption of this many characters takes over a minute to read, and fills the frame in small print.
constexpr int kLongestCaption = 1000;

[[noreturn]] void failForUnreadable(const QImageReader &picture, const QString &title) {
  fail(Text::tr("%1 has the picture “%2”, which cannot be read: %3. Save it as PNG or JPEG.")
           .arg(title, picture.fileName(), picture.errorString()));
}

/// Returns the expression of a parameter. A text that cannot be one is mostly meant as it stands, so this
/// then fails with the quotes that it lacks.
FeatureExpression expressionOfCard(const QString &text, const QString &parameter, const QString &layer,
                                   const QgsExpressionContext &context) {
  const QgsFields fields = context.fields();
  const QgsExpression parsed(text);
  const bool isUnderstood = text.trimmed().isEmpty() || fields.lookupField(text) >= 0 ||
                            (!parsed.hasParserError() && missingFieldOf(parsed, fields).isEmpty());
  // An apostrophe follows a letter, so any other quote shows that the user is writing an expression.
  static const QRegularExpression kOpeningQuote(R"re((^|[^\w])'|")re",
                                                QRegularExpression::UseUnicodePropertiesOption);
  if (!isUnderstood && !text.contains(kOpeningQuote))
    fail(Text::tr(
             "%1 “%2” is neither a field of layer “%3” nor an expression that it can evaluate. For a fixed "
             "text, put it in single quotes: %4. The fields are %5.")
             .arg(parameter, text, layer, QgsExpression::quotedString(text), fields.names().join(", ")));
  return {text, parameter, layer, context};
}

} // namespace

QSize sizeOfPicture(const QString &path, const QString &title) {
  if (!QFileInfo(path).isFile())
    fail(Text::tr("%1 has the picture “%2”, which is missing. Correct STOP_IMAGE, or put the file there.")
             .arg(title, path));
  QImageReader reader(path);
  // A few formats tell their size only when they are decoded.
  const QSize size = reader.size().isValid() ? reader.size() : reader.read().size();
  if (size.isEmpty())
    failForUnreadable(reader, title);
  // QGIS turns a photo upright as its camera noted, so the size must be the turned one.
  return reader.transformation().testFlag(QImageIOHandler::TransformationRotate90) ? size.transposed() : size;
}

void checkPicturesOfCards(const MapCamera &camera) {
  for (std::size_t index = 0; index < camera.holds.size(); ++index) {
    if (const StopHold &hold = camera.holds[index]; !hold.picture.isEmpty())
      sizeOfPicture(hold.picture, titleOfStop(index + 1, hold.name));
  }
}

StopCardReader::StopCardReader(const QString &caption, const QString &image, const QString &layer,
                               const QgsExpressionContext &context, QStringList folders)
    : mCaption(expressionOfCard(caption, "STOP_CAPTION", layer, context)),
      mImage(expressionOfCard(image, "STOP_IMAGE", layer, context)), mContext(context),
      mFolders(std::move(folders)) {}

QString StopCardReader::captionOr(const QString &typed, const QString &title) {
  const QVariant value = mCaption.value(mContext);
  const QString given = value.isNull() ? QString() : value.toString().trimmed();
  QString caption = (given.isEmpty() ? typed.trimmed() : given);
  caption.replace("\r\n", "\n").replace('\r', '\n');
  if (caption.size() > kLongestCaption)
    fail(Text::tr("%1 has a caption of %2 characters, and a card holds at most %3. Shorten it, or share it "
                  "among several stops.")
             .arg(title, QString::number(caption.size()), QString::number(kLongestCaption)));
  return caption;
}

QString StopCardReader::picture(const QString &title) {
  const QVariant value = mImage.value(mContext);
  if (isBlank(value))
    return {};
  QString path = value.toString().trimmed();
  if (path.startsWith("file:"))
    path = QUrl(path).toLocalFile();
  else if (path.contains("://"))
    fail(Text::tr("%1 has the picture “%2”, which is not on this computer. Download it, and give its path.")
             .arg(title, path));
  if (QDir::isRelativePath(path)) {
    const auto holdsIt = [&](const QString &folder) { return QDir(folder).exists(path); };
    const auto folder = std::ranges::find_if(std::as_const(mFolders), holdsIt);
    if (folder == mFolders.cend())
      fail(Text::tr("%1 has the picture “%2”, which is missing. It was looked for in “%3”.")
               .arg(title, path, mFolders.join("”, “")));
    path = QDir::cleanPath(QDir(*folder).absoluteFilePath(path));
  }
  sizeOfPicture(path, title);
  // Only decoding finds a file that is damaged after its header.
  if (QImageReader reader(path); reader.read().isNull())
    failForUnreadable(reader, title);
  return path;
}

} // namespace tl
