#pragma once

#include <QNetworkReply>

/// QGIS's layers and symbols keep a failed request to themselves, so we listen to the requests.
namespace tl {

/// A listener hears of QGIS's requests. It is called from any thread, but by one at a time.
class WebListener {
public:
  WebListener() = default;
  WebListener(const WebListener &) = delete;
  WebListener &operator=(const WebListener &) = delete;
  virtual ~WebListener() = default;

  /// This is called before a request is sent, and may change it.
  virtual void asks(QNetworkRequest &request) = 0;
  /// This is called before the one who asked hears of the reply. `seconds` is how long the request took.
  virtual void answered(const QNetworkReply &reply, double seconds) = 0;
};

/// While a tap lives, its listener hears of all of QGIS's requests.
class WebTap {
public:
  /// Call this once, while no request is made: QGIS's list of such hooks has no lock.
  static void install();
  /// Returns how many requests for symbols are open. That includes those that began before any listener was
  /// there, as when a project opened.
  static int openRequestsForSymbols();

  explicit WebTap(WebListener &listener);
  ~WebTap();
  WebTap(const WebTap &) = delete;
  WebTap &operator=(const WebTap &) = delete;

private:
  WebListener &mListener;
};

/// Returns the name of QGIS's class that made a request.
QString initiatorOf(const QNetworkRequest &request);
/// Returns whether a request is for an SVG file or an image of a symbol.
bool isForSymbol(const QNetworkRequest &request);
/// Returns whether a request is for a raster tile or a vector tile.
bool isForTile(const QNetworkRequest &request);

/// Sends a request to an address that is answered without the network, such as one of the scheme `data`.
void divert(QNetworkRequest &request, const QUrl &to);
bool isDiverted(const QNetworkRequest &request);
/// Returns the address that a request was made for, even if it has been diverted since.
QUrl addressAskedBy(const QNetworkRequest &request);

/// Returns the HTTP status of a reply, or 0 if it has none.
int statusOf(const QNetworkReply &reply);
/// Returns the address to which a reply was redirected, as a message prints it, or else an empty text.
QString redirectOf(const QNetworkReply &reply);
/// Returns a reply's HTTP status with its name, or else a text on what went wrong. It names a redirect.
QString failureOf(const QNetworkReply &reply);

} // namespace tl
