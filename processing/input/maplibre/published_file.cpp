#include "processing/input/maplibre/published_file.h"

#include "processing/input/web/address_text.h"
#include "processing/qgis/messages.h"

#include <qgsblockingnetworkrequest.h>
#include <qgsjsonutils.h>

#include <QDir>
#include <QFileInfo>
#include <QJsonDocument>

namespace tl {
namespace {

PublishedFile downloaded(const QUrl &address, int redirectsLeft) {
  QNetworkRequest request(address);
  QgsBlockingNetworkRequest download;
  const bool isWhole = download.get(request) == QgsBlockingNetworkRequest::NoError;
  const QgsNetworkReplyContent reply = download.reply();
  const QUrl last = reply.request().url();
  if (isWhole && isOnWeb(last))
    return {.address = last, .bytes = reply.content()};
  // QGIS follows a redirect only if it has a whole address.
  if (!last.isEmpty() && last.isRelative() && redirectsLeft > 0)
    return downloaded(address.resolved(last), redirectsLeft - 1);
  const int status = reply.attribute(QNetworkRequest::HttpStatusCodeAttribute).toInt();
  if (status >= 400)
    return {.address = address, .failure = QStringLiteral("HTTP %1").arg(status)};
  const bool isAstray = !last.isEmpty() && !isOnWeb(last);
  return {.address = address,
          .failure = isAstray ? Text::tr("its redirects lead to no file on the web")
                              : addressWithoutSecrets(download.errorMessage())};
}

} // namespace

bool isOnWeb(const QUrl &address) {
  return address.scheme() == "http" || address.scheme() == "https";
}

QUrl addressOf(const QString &pathOrAddress) {
  const QUrl address(pathOrAddress);
  return isOnWeb(address) || address.isLocalFile()
             ? address
             : QUrl::fromLocalFile(QFileInfo(pathOrAddress).absoluteFilePath());
}

QUrl resolvedAgainst(const QUrl &base, const QString &reference) {
  // A drive's letter would be taken for a scheme.
  const bool isPath = base.isLocalFile() && QDir::isAbsolutePath(reference);
  const QUrl address = isPath ? QUrl::fromLocalFile(reference) : base.resolved(QUrl(reference));
  return isOnWeb(base) && address.isLocalFile() ? QUrl() : address;
}

QString shownAddress(const QUrl &address) {
  return address.isLocalFile() ? address.toLocalFile() : addressWithoutSecrets(address.toString());
}

PublishedFile readPublished(const QUrl &address) {
  if (address.isLocalFile()) {
    QFile file(address.toLocalFile());
    if (!file.open(QFile::ReadOnly))
      return {.address = address, .failure = file.errorString()};
    return {.address = address, .bytes = file.readAll()};
  }
  if (!isOnWeb(address))
    return {.address = address, .failure = Text::tr("its address must begin with http or https")};
  constexpr int kMostRedirects = 10;
  return downloaded(address, kMostRedirects);
}

PublishedFile readPublishedJson(const QUrl &address) {
  PublishedFile file = readPublished(address);
  if (!file.failure.isEmpty())
    return file;
  QJsonParseError flaw{};
  if (QJsonDocument::fromJson(file.bytes, &flaw).isObject())
    // QGIS's converter of styles expects numbers in the types that its own parser gives them.
    file.json = QgsJsonUtils::parseJson(QString::fromUtf8(file.bytes)).toMap();
  else if (flaw.error == QJsonParseError::NoError)
    file.failure = Text::tr("it holds no JSON object");
  else
    file.failure = Text::tr("it is no valid JSON, with “%1” in line %2")
                       .arg(flaw.errorString())
                       .arg(file.bytes.left(flaw.offset).count('\n') + 1);
  return file;
}

} // namespace tl
