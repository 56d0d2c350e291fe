#pragma once

#include "core/run/control.h"
#include "processing/input/web/web_traffic.h"

#include <qgsmaplayer.h>

#include <QDeadlineTimer>

#include <mutex>
#include <optional>

namespace tl {

/// Invalid for a layer that is not read from a web server.
QUrl serverOf(const QgsMapLayer &layer);

/// Knows whether the servers of some layers have answered, and makes all who draw them pause when one fails.
/// Any thread may call it.
class ServerWatch : private WebListener {
public:
  /// On the thread that owns the layers.
  explicit ServerWatch(const QList<QgsMapLayer *> &layers);

  /// Waits until the servers may be asked again. Returns a mark for `hasFailedSince`.
  qint64 waitForTurn(const Control &control);
  /// Fails, with the layer and the status, once there is no hope for a server.
  bool hasFailedSince(qint64 mark);
  /// The mark as it is now.
  qint64 failures();
  QStringList warnings();
  /// Whether a request goes to one of the servers.
  bool watches(const QNetworkRequest &request);

private:
  struct Server {
    QString layer;
    QUrl address;
    QString served; ///< The layer's name on the server.
    bool givesImages = false;
    QSet<QUrl> redirects = {};
    QSet<QUrl> failed = {};
    int tries = 0; ///< Since a failed request last succeeded.
    QDeadlineTimer pause = QDeadlineTimer(0);
    bool lacksTiles = false;
    bool hasAnswered = false;
  };

  void asks(QNetworkRequest &request) override;
  void answered(const QNetworkReply &reply, double seconds) override;
  Server *serverFor(const QNetworkRequest &request);
  void pauseFor(Server &server, const QNetworkReply &reply, const QString &failure);
  void giveUp(const Server &server, const QString &reasonAndCure);

  std::mutex mMutex;
  std::vector<Server> mServers;
  qint64 mFailures = 0;
  QString mLastWord;
  std::optional<WebTap> mTap;
};

} // namespace tl
