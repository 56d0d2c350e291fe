#include "processing/input/web/web_traffic.h"

#include "core/run/control.h"

#include <qgsnetworkaccessmanager.h>

#include <atomic>
#include <mutex>

namespace tl {
namespace {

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

bool isForSymbol(const QNetworkRequest &request) {
  return request.attribute(QNetworkRequest::Attribute(QgsNetworkRequestParameters::AttributeInitiatorClass))
      .toString()
      .startsWith("QgsAbstractContentCache");
}

QString failureOf(const QNetworkReply &reply) {
  const int status = reply.attribute(QNetworkRequest::HttpStatusCodeAttribute).toInt();
  // Qt's own text for a status has the address, which may hold a key.
  return status < 400 ? reply.errorString()
                      : QStringLiteral("HTTP %1 %2")
                            .arg(QString::number(status),
                                 reply.attribute(QNetworkRequest::HttpReasonPhraseAttribute).toString())
                            .trimmed();
}

} // namespace tl
