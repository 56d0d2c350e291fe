#pragma once

#include "core/run/control.h"
#include "processing/input/web/web_traffic.h"

#include <qgsmaplayer.h>

#include <QDeadlineTimer>

#include <mutex>
#include <optional>

namespace tl {

/// Returns the address of a layer's web server. It is invalid for a layer that is not read from one.
QUrl serverOf(const QgsMapLayer &layer);

/// Knows whether the servers of some layers have answered, and makes all who draw them pause when one fails.
/// Any thread may call it.
class ServerWatch : private WebListener {
public:
  /// Call this on the thread that owns the layers.
  explicit ServerWatch(const QList<QgsMapLayer *> &layers);

  /// Waits until the servers may be asked again. Returns a mark for `hasFailedSince`.
  qint64 waitForTurn(const Control &control);
  /// Returns whether a request has failed since the mark was taken. Once there is no hope for a server, it
  /// ends the run with the layer's name and the status.
  bool hasFailedSince(qint64 mark);
  /// Returns how many requests have failed so far. That count is the mark for `hasFailedSince`.
  qint64 failures();
  QStringList warnings();
  /// Returns whether a request goes to one of the servers.
  bool watches(const QNetworkRequest &request);

private:
  struct Server {
    QString layer;
    QUrl address;
    QString served; ///< The server knows the layer by this name.
    bool givesImages = false;
    QSet<QUrl> redirects = {};
    QSet<QUrl> failed = {};
    int tries = 0; ///< This many tries have failed since a repeated request last succeeded.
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
  /// Once a server is given up, the run fails with this message.
  QString mLastWord;
  std::optional<WebTap> mTap;
};

} // namespace tl
