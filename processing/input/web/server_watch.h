#pragma once

#include "core/run/control.h"
#include "processing/input/web/layer_server.h"
#include "processing/input/web/web_traffic.h"

#include <QDeadlineTimer>

#include <mutex>
#include <optional>

namespace tl {

/// Knows whether the servers of some layers have answered, and makes all who draw them pause when one fails.
/// It has their redirects followed. Any thread may call it.
class ServerWatch : private WebListener {
public:
  /// The canvas may ask a server for other tiles of the same layer. Such a function gets a request to that
  /// server, and returns false if it is surely none of ours.
  using MayBeOurs = std::function<bool(const QNetworkRequest &)>;
  struct Watched {
    const QgsMapLayer *layer = nullptr;
    MayBeOurs mayBeOurs;
  };

  /// Call this on the thread that owns the layers.
  explicit ServerWatch(const std::vector<Watched> &layers);

  /// Waits until the servers may be asked again. Returns a mark for `hasFailedSince`.
  qint64 waitForTurn(const Control &control);
  /// Returns whether a request has failed since the mark was taken. Once there is no hope for a server, it
  /// ends the run with the layer's name and the status.
  bool hasFailedSince(qint64 mark);
  /// Returns how many requests have failed so far. That count is the mark for `hasFailedSince`.
  qint64 failures() const;
  /// Returns whether a request is one of ours to one of the servers.
  bool watches(const QNetworkRequest &request);

  /// Tells the watch that a layer has had tiles, which QGIS may take from its cache without a request.
  void noteTilesOf(const QgsMapLayer *layer);
  /// Ends the run if a server has refused tiles and given none. Call this after the last request, since a
  /// refusal may also stand for a tile that is absent.
  void checkRefusals() const;
  QStringList warnings() const;

  /// Returns whether a reply says that the server has no such tile. Amazon S3 says so by refusing it.
  static bool tellsOfAbsence(const QNetworkReply &reply);
  /// Returns whether an error of QGIS's drawing only says that a tile was refused, which a watch judges.
  static bool isAboutRefusedTile(const QString &error);

private:
  struct Server {
    LayerServer source;
    Watched watched; ///< Its layer serves only as a key.
    bool isOneOfSeveral = false;
    QSet<QUrl> failed = {};
    QSet<QUrl> absent = {};
    int tries = 0; ///< This many tries have failed since a repeated request last succeeded.
    QDeadlineTimer pause = QDeadlineTimer(0);
    /// A set of vector tiles leaves out those that are empty, so this is never set for one.
    bool lacksTiles = false;
    bool hasAnswered = false;
    /// This tells how the first tile was refused. It is empty if none was.
    QString refusal = {};

    /// Returns the words with which a message about this server begins.
    QString title() const;
    QString failureText(const QString &reasonAndCure) const;
  };

  void asks(QNetworkRequest &request) override;
  void answered(const QNetworkReply &reply, double seconds) override;
  std::vector<Server *> serversFor(const QNetworkRequest &request);
  void judge(Server &server, const QNetworkReply &reply, double seconds);
  void noteAbsence(Server &server, const QNetworkReply &reply);
  void pauseFor(Server &server, const QNetworkReply &reply, const QString &failure);
  void giveUp(const Server &server, const QString &reasonAndCure);

  mutable std::mutex mMutex;
  std::vector<Server> mServers;
  qint64 mFailures = 0;
  /// Once a server is given up, the run fails with this message.
  QString mLastWord;
  std::optional<WebTap> mTap;
};

} // namespace tl
