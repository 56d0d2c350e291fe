#include "processing/input/web/server_watch.h"

#include "processing/qgis/messages.h"

#include <qgsdatasourceuri.h>
#include <qgsnetworkaccessmanager.h>

#include <QRegularExpression>
#include <QThread>
#include <QUrlQuery>

namespace tl {
namespace {

/// The pauses between the tries double from one second, so a server that is down costs 15 seconds.
constexpr int kMostTries = 5;
/// A server that asks for a pause of more seconds than this has a quota, which no film should wait out.
constexpr qint64 kLongestPause = 120;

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

} // namespace

QUrl serverOf(const QgsMapLayer &layer) {
  static const QRegularExpression kAddress(R"((?:^|url=['"]?)(https?://[^\s'"&{?]+))");
  const QString address = kAddress.match(QUrl::fromPercentEncoding(layer.source().toUtf8())).captured(1);
  return QUrl(address);
}

ServerWatch::ServerWatch(const QList<QgsMapLayer *> &layers) {
  for (const QgsMapLayer *layer : layers) {
    QgsDataSourceUri source;
    source.setEncodedUri(layer->source());
    if (const QUrl address = serverOf(*layer); address.isValid())
      mServers.push_back({.layer = layer->name(),
                          .address = address,
                          .served = source.params("layers").join(','),
                          .givesImages = layer->providerType() == "wms"});
  }
  if (!mServers.empty())
    mTap.emplace(static_cast<WebListener &>(*this));
}

ServerWatch::Server *ServerWatch::serverFor(const QNetworkRequest &request) {
  const QUrl url = request.url();
  const QUrlQuery query(url);
  const auto likeness = [&](const Server &server) {
    const bool isSameHost = url.host() == server.address.host() && url.port() == server.address.port();
    // A map server may name another address for its maps than its own.
    const bool isNamed =
        !server.served.isEmpty() && (query.queryItemValue("LAYERS", QUrl::FullyDecoded) == server.served ||
                                     query.queryItemValue("LAYER", QUrl::FullyDecoded) == server.served ||
                                     url.path().contains('/' + server.served + '/'));
    const bool isBelow = isSameHost && url.path().startsWith(server.address.path());
    return std::tuple(server.redirects.contains(url), isNamed,
                      isBelow ? int(server.address.path().size()) : 0, isSameHost);
  };
  Server &best = *std::ranges::max_element(mServers, {}, likeness);
  return isForSymbol(request) || likeness(best) == std::tuple(false, false, 0, false) ? nullptr : &best;
}

bool ServerWatch::watches(const QNetworkRequest &request) {
  const std::lock_guard lock(mMutex);
  return !mServers.empty() && serverFor(request);
}

void ServerWatch::asks(QNetworkRequest &request) {
  const std::lock_guard lock(mMutex);
  const Server *server = serverFor(request);
  if (!server || !server->failed.contains(request.url()) ||
      (server->pause.hasExpired() && mLastWord.isEmpty()))
    return;
  // QGIS asks again at once, several times. There is no such protocol as this, so those requests fail without
  // reaching the server.
  request.setUrl(QUrl("paused:"));
  ++mFailures;
}

void ServerWatch::answered(const QNetworkReply &reply, double seconds) {
  const std::lock_guard lock(mMutex);
  Server *server = serverFor(reply.request());
  if (!server)
    return;
  const int status = reply.attribute(QNetworkRequest::HttpStatusCodeAttribute).toInt();
  if (const QUrl next = reply.attribute(QNetworkRequest::RedirectionTargetAttribute).toUrl();
      !next.isEmpty()) {
    server->redirects << reply.url().resolved(next);
  } else if (reply.error() == QNetworkReply::OperationCanceledError) {
    // QGIS cancels a request that takes too long, but also one that it no longer needs.
    if (1000 * seconds > 0.9 * QgsNetworkAccessManager::timeout())
      pauseFor(*server, reply, Text::tr("no answer in %1 seconds").arg(qRound(seconds)));
  } else if (status == 404 || status == 410) {
    server->lacksTiles = true;
  } else if (status >= 400 && status < 500 && status != 408 && status != 425 && status != 429) {
    // A request that is refused will be refused again, unless it timed out (408), came too early (425) or was
    // one too many (429).
    giveUp(*server, Text::tr("%1. Check the layer's address, key and zoom levels").arg(failureOf(reply)));
  } else if (reply.error() != QNetworkReply::NoError) {
    pauseFor(*server, reply, failureOf(reply));
  } else if (server->givesImages && status == 200 && isTextForImage(reply)) {
    giveUp(*server, Text::tr("it answers with a text, and not with a map. Check the layer in QGIS"));
  } else {
    server->hasAnswered = true;
    if (server->failed.remove(reply.request().url()))
      server->tries = 0;
  }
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
    mLastWord = Text::tr("The server of the background layer “%1” fails: %2, or switch the layer off.")
                    .arg(server.layer, reasonAndCure);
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

qint64 ServerWatch::failures() {
  const std::lock_guard lock(mMutex);
  return mFailures;
}

QStringList ServerWatch::warnings() {
  const std::lock_guard lock(mMutex);
  QStringList found;
  for (const Server &server : mServers) {
    if (server.lacksTiles)
      found << (server.hasAnswered
                    ? Text::tr(
                          "The server of the background layer “%1” lacks some tiles (HTTP 404), which stay "
                          "empty. Check the layer's extent and zoom levels.")
                    : Text::tr(
                          "The server of the background layer “%1” has nothing for this film (HTTP 404), so "
                          "the film lacks it. Check the layer's address and zoom levels."))
                   .arg(server.layer);
  }
  return found;
}

} // namespace tl
