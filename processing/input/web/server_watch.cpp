#include "processing/input/web/server_watch.h"

#include "processing/qgis/messages.h"

#include <qgsnetworkaccessmanager.h>

#include <QAbstractNetworkCache>
#include <QRegularExpression>
#include <QThread>

namespace tl {
namespace {

/// The pauses between the tries double from one second, so a server that is down costs 15 seconds.
constexpr int kMostTries = 5;
/// A server that asks for a pause of more seconds than this has a quota, which no film should wait out.
constexpr qint64 kLongestPause = 120;
/// More redirects in a row than this are taken for a circle.
constexpr int kMostRedirects = 10;

/// Returns the pause that a server asks for in its header Retry-After, which has seconds or a date.
qint64 secondsAskedBy(const QNetworkReply &reply) {
  QString text = QString::fromLatin1(reply.rawHeader("Retry-After")).trimmed();
  const QDateTime until = QDateTime::fromString(text.replace("GMT", "+0000"), Qt::RFC2822Date);
  return until.isValid() ? QDateTime::currentDateTimeUtc().secsTo(until) + 1 : text.toLongLong();
}

/// A map server reports its errors as a text, with the status of success.
bool isTextForImage(const QNetworkReply &reply) {
  static const QRegularExpression kText("^text/|^application/.*(xml|json)");
  static const QRegularExpression kNoMap("capabilities|GetFeatureInfo|GetLegend",
                                         QRegularExpression::CaseInsensitiveOption);
  return reply.header(QNetworkRequest::ContentTypeHeader).toString().contains(kText) &&
         !reply.url().toString().contains(kNoMap);
}

/// Qt follows no redirect that goes in a circle, that leads from HTTPS to HTTP, or that has no address.
bool isHopelessRedirect(const QNetworkReply &reply) {
  const bool lacksAddress = reply.error() == QNetworkReply::ProtocolUnknownError ||
                            (reply.error() == QNetworkReply::NoError && !reply.hasRawHeader("Location"));
  return reply.error() == QNetworkReply::TooManyRedirectsError ||
         reply.error() == QNetworkReply::InsecureRedirectError ||
         (statusOf(reply) / 100 == 3 && lacksAddress);
}

/// Qt cannot follow a redirect from its cache if that has a relative address. So the redirects that start at
/// an address are taken out of the cache. The tile at their end stays in it.
void forgetRedirectsFrom(QUrl address) {
  QAbstractNetworkCache *cache = QgsNetworkAccessManager::instance()->cache();
  while (cache) {
    const QNetworkCacheMetaData::RawHeaderList headers = cache->metaData(address).rawHeaders();
    const auto location = std::ranges::find_if(
        headers, [](const auto &header) { return header.first.toLower() == "location"; });
    if (location == headers.end() || !cache->remove(address))
      return;
    address = address.resolved(QUrl::fromEncoded(location->second));
  }
}

QString refusalWithCure(const QString &failure) {
  return Text::tr("%1. Check the layer's address, key and zoom levels").arg(failure);
}

} // namespace

QString ServerWatch::Server::title() const {
  return isOneOfSeveral ? Text::tr("The server “%1” of the background layer “%2”")
                              .arg(source.addressText(), source.layerName())
                        : Text::tr("The server of the background layer “%1”").arg(source.layerName());
}

QString ServerWatch::Server::failureText(const QString &reasonAndCure) const {
  return Text::tr("%1 fails: %2, or switch the layer off.").arg(title(), reasonAndCure);
}

ServerWatch::ServerWatch(const std::vector<Watched> &layers) {
  for (const Watched &watched : layers) {
    const std::vector<LayerServer> sources = LayerServer::allOf(*watched.layer);
    for (const LayerServer &source : sources)
      mServers.push_back({.source = source, .watched = watched, .isOneOfSeveral = sources.size() > 1});
  }
  if (!mServers.empty())
    mTap.emplace(static_cast<WebListener &>(*this));
}

bool ServerWatch::tellsOfAbsence(const QNetworkReply &reply) {
  const int status = statusOf(reply);
  return status == 404 || status == 410 || (status == 403 && isForTile(reply.request()));
}

bool ServerWatch::isAboutRefusedTile(const QString &error) {
  return std::ranges::any_of(
      std::array{"QgsWmsTiledImageDownloadHandler", "QgsVectorTileLoader"}, [&](const char *context) {
        return error.contains(QCoreApplication::translate(context, "Access denied: %1").arg(QString())) ||
               error == QCoreApplication::translate(context, "Access denied");
      });
}

/// Two layers may have the same source, and then a request counts for both.
std::vector<ServerWatch::Server *> ServerWatch::serversFor(const QNetworkRequest &request) {
  std::vector<Server *> asked;
  for (Server &server : mServers) {
    if (server.source.isAskedBy(request) && server.watched.mayBeOurs(request))
      asked.push_back(&server);
  }
  return asked;
}

bool ServerWatch::watches(const QNetworkRequest &request) {
  const std::lock_guard lock(mMutex);
  return !serversFor(request).empty();
}

void ServerWatch::asks(QNetworkRequest &request) {
  const std::lock_guard lock(mMutex);
  const std::vector<Server *> asked = serversFor(request);
  if (asked.empty() || isDiverted(request))
    return;
  // QGIS follows no redirect of a vector tile, and those of a raster tile without end.
  request.setAttribute(QNetworkRequest::RedirectPolicyAttribute, QNetworkRequest::NoLessSafeRedirectPolicy);
  request.setMaximumRedirectsAllowed(kMostRedirects);
  // QGIS asks again at once for what has failed, several times. There are no such protocols as “absent” and
  // “paused”, so those requests fail without reaching the server.
  const Server &server = *asked.front();
  if (server.absent.contains(request.url())) {
    // An absent vector tile is answered as an empty one, or QGIS would drop those of the other sources.
    divert(request, QUrl(server.source.givesVectorTiles() ? "data:," : "absent:"));
  } else if (server.failed.contains(request.url()) && !(server.pause.hasExpired() && mLastWord.isEmpty())) {
    divert(request, QUrl("paused:"));
    ++mFailures;
  } else if (server.failed.contains(request.url())) {
    // The fault may lie in the cache, as with a redirect that only another one leads to.
    request.setAttribute(QNetworkRequest::CacheLoadControlAttribute, QNetworkRequest::AlwaysNetwork);
  } else {
    forgetRedirectsFrom(request.url());
  }
}

void ServerWatch::answered(const QNetworkReply &reply, double seconds) {
  const std::lock_guard lock(mMutex);
  if (isDiverted(reply.request()))
    return;
  for (Server *server : serversFor(reply.request()))
    judge(*server, reply, seconds);
}

void ServerWatch::judge(Server &server, const QNetworkReply &reply, double seconds) {
  const int status = statusOf(reply);
  if (reply.error() == QNetworkReply::OperationCanceledError) {
    // QGIS cancels a request that takes too long, but also one that it no longer needs.
    if (1000 * seconds > 0.9 * QgsNetworkAccessManager::timeout())
      pauseFor(server, reply, Text::tr("no answer in %1 seconds").arg(qRound(seconds)));
  } else if (tellsOfAbsence(reply)) {
    noteAbsence(server, reply);
  } else if (isHopelessRedirect(reply)) {
    giveUp(server, Text::tr("its redirect cannot be followed (%1). Give the layer the server's new address")
                       .arg(failureOf(reply)));
  } else if (status >= 400 && status < 500 && status != 408 && status != 425 && status != 429) {
    // A request that is refused will be refused again, unless it timed out (408), came too early (425) or was
    // one too many (429).
    giveUp(server, refusalWithCure(failureOf(reply)));
  } else if (reply.error() != QNetworkReply::NoError || status / 100 == 3) {
    pauseFor(server, reply, failureOf(reply));
  } else if (server.source.givesImages() && status == 200 && isTextForImage(reply)) {
    giveUp(server,
           redirectOf(reply).isEmpty()
               ? Text::tr("it answers with a text, and not with a map. Check the layer in QGIS")
               : Text::tr("it redirects to “%1”, which is a text and no map. Check the layer's address "
                          "and key")
                     .arg(redirectOf(reply)));
  } else {
    server.hasAnswered = server.hasAnswered || !initiatorOf(reply.request()).contains("Capabilities");
    if (server.failed.remove(reply.request().url()))
      server.tries = 0;
  }
}

void ServerWatch::noteAbsence(Server &server, const QNetworkReply &reply) {
  if (statusOf(reply) != 403)
    server.lacksTiles = !server.source.givesVectorTiles();
  else if (server.refusal.isEmpty())
    server.refusal = failureOf(reply);
  if (!isForTile(reply.request()))
    return;
  // What QGIS has drawn of a tile with several sources may lack the others, so it counts as a failure once.
  if (server.isOneOfSeveral && !server.absent.contains(reply.request().url()))
    ++mFailures;
  server.absent << reply.request().url();
}

void ServerWatch::pauseFor(Server &server, const QNetworkReply &reply, const QString &failure) {
  ++mFailures;
  server.failed << reply.request().url();
  const qint64 asked = secondsAskedBy(reply);
  // All requests that fail in one pause were sent together, and are one try.
  server.tries = server.pause.hasExpired() ? server.tries + 1 : std::max(1, server.tries);
  if (asked > kLongestPause)
    giveUp(server, Text::tr("%1, and it asks to wait %2 seconds. Try again then").arg(failure).arg(asked));
  else if (server.tries >= kMostTries)
    giveUp(server, Text::tr("%1, in %2 tries. Try again later").arg(failure).arg(server.tries));
  else
    server.pause =
        std::max(server.pause, QDeadlineTimer(1000 * std::max<qint64>(asked, 1 << (server.tries - 1))));
}

void ServerWatch::giveUp(const Server &server, const QString &reasonAndCure) {
  if (mLastWord.isEmpty())
    mLastWord = server.failureText(reasonAndCure);
}

qint64 ServerWatch::waitForTurn(const Control &control) {
  for (;;) {
    control.throwIfCancelled();
    {
      const std::lock_guard lock(mMutex);
      if (!mLastWord.isEmpty())
        fail(mLastWord);
      if (std::ranges::all_of(mServers, [](const Server &server) { return server.pause.hasExpired(); }))
        return mFailures;
    }
    QThread::msleep(20);
  }
}

bool ServerWatch::hasFailedSince(qint64 mark) {
  const std::lock_guard lock(mMutex);
  if (!mLastWord.isEmpty())
    fail(mLastWord);
  return mFailures != mark;
}

qint64 ServerWatch::failures() const {
  const std::lock_guard lock(mMutex);
  return mFailures;
}

void ServerWatch::noteTilesOf(const QgsMapLayer *layer) {
  const std::lock_guard lock(mMutex);
  for (Server &server : mServers)
    server.hasAnswered = server.hasAnswered || server.watched.layer == layer;
}

void ServerWatch::checkRefusals() const {
  const std::lock_guard lock(mMutex);
  for (const Server &server : mServers) {
    if (!server.refusal.isEmpty() && !server.hasAnswered)
      fail(server.failureText(refusalWithCure(Text::tr("%1, and it gives no tile").arg(server.refusal))));
  }
}

QStringList ServerWatch::warnings() const {
  const std::lock_guard lock(mMutex);
  QStringList found;
  for (const Server &server : mServers) {
    if (!server.refusal.isEmpty())
      found << Text::tr(
                   "%1 gives some tiles and refuses others (HTTP 403), as Amazon S3 does for those that it "
                   "lacks. They stay empty. Check the layer's extent and zoom levels, and the quota of its "
                   "key.")
                   .arg(server.title());
    else if (server.lacksTiles && server.hasAnswered)
      found << Text::tr("%1 lacks some tiles (HTTP 404), which stay empty. Check the layer's extent and zoom "
                        "levels.")
                   .arg(server.title());
    else if (server.lacksTiles || (server.isOneOfSeveral && !server.hasAnswered && !server.absent.isEmpty()))
      found << Text::tr("%1 has nothing for this film (HTTP 404), so the film lacks it. Check the layer's "
                        "address and zoom levels.")
                   .arg(server.title());
  }
  return found;
}

} // namespace tl
