#include "processing/input/web/web_traffic.h"

#include "core/run/control.h"
#include "processing/input/web/address_text.h"
#include "processing/qgis/messages.h"

#include <qgsnetworkaccessmanager.h>

#include <atomic>
#include <mutex>

namespace tl {
namespace {

/// A diverted request keeps its first address in this attribute, which QGIS does not use.
constexpr auto kDivertedFrom = QNetworkRequest::UserMax;

struct Listeners {
  std::mutex mutex;
  std::vector<WebListener *> all;
  std::atomic<int> openForSymbols = 0;
};

Listeners &listeners() {
  static Listeners instance;
  return instance;
}

void tellListeners(const std::function<void(WebListener &)> &tell) {
  const std::lock_guard lock(listeners().mutex);
  for (WebListener *listener : listeners().all)
    tell(*listener);
}

} // namespace

void WebTap::install() {
  static bool isInstalled = false;
  if (std::exchange(isInstalled, true))
    return;
  QgsNetworkAccessManager::setRequestPreprocessor([](QNetworkRequest *request) {
    tellListeners([&](WebListener &listener) { listener.asks(*request); });
  });
  QgsNetworkAccessManager::setReplyPreprocessor([](const QNetworkRequest &request, QNetworkReply *reply) {
    const bool isCounted = isForSymbol(request);
    listeners().openForSymbols += int(isCounted);
    QObject::connect(reply, &QNetworkReply::finished, reply, [reply, isCounted, watch = Stopwatch()] {
      listeners().openForSymbols -= int(isCounted);
      tellListeners([&](WebListener &listener) { listener.answered(*reply, watch.seconds()); });
    });
  });
}

int WebTap::openRequestsForSymbols() {
  return listeners().openForSymbols;
}

WebTap::WebTap(WebListener &listener) : mListener(listener) {
  const std::lock_guard lock(listeners().mutex);
  listeners().all.push_back(&listener);
}

WebTap::~WebTap() {
  const std::lock_guard lock(listeners().mutex);
  std::erase(listeners().all, &mListener);
}

QString initiatorOf(const QNetworkRequest &request) {
  return request.attribute(QNetworkRequest::Attribute(QgsNetworkRequestParameters::AttributeInitiatorClass))
      .toString();
}

bool isForSymbol(const QNetworkRequest &request) {
  return initiatorOf(request).startsWith("QgsAbstractContentCache");
}

bool isForTile(const QNetworkRequest &request) {
  return initiatorOf(request).contains("Tile");
}

void divert(QNetworkRequest &request, const QUrl &to) {
  request.setAttribute(kDivertedFrom, request.url());
  request.setUrl(to);
}

bool isDiverted(const QNetworkRequest &request) {
  return request.attribute(kDivertedFrom).isValid();
}

QUrl addressAskedBy(const QNetworkRequest &request) {
  return request.attribute(kDivertedFrom, request.url()).toUrl();
}

int statusOf(const QNetworkReply &reply) {
  return reply.attribute(QNetworkRequest::HttpStatusCodeAttribute).toInt();
}

QString redirectOf(const QNetworkReply &reply) {
  const bool isLeftOpen = statusOf(reply) / 100 == 3 && reply.hasRawHeader("Location");
  const QUrl last =
      isLeftOpen ? reply.url().resolved(QUrl::fromEncoded(reply.rawHeader("Location"))) : reply.url();
  return isLeftOpen || last != reply.request().url() ? addressWithoutSecrets(last.toString()) : QString();
}

QString failureOf(const QNetworkReply &reply) {
  const bool hasOwnText = statusOf(reply) < 400 && reply.error() != QNetworkReply::NoError;
  const QString failure =
      hasOwnText ? addressWithoutSecrets(reply.errorString())
                 : QStringLiteral("HTTP %1 %2")
                       .arg(QString::number(statusOf(reply)),
                            reply.attribute(QNetworkRequest::HttpReasonPhraseAttribute).toString())
                       .trimmed();
  const QString redirect = redirectOf(reply);
  return redirect.isEmpty() ? failure : Text::tr("%1, on a redirect to “%2”").arg(failure, redirect);
}

} // namespace tl
