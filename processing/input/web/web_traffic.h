#pragma once

#include <QNetworkReply>

/// QGIS's layers and symbols keep a failed request to themselves, so we listen to the requests.
namespace tl {

/// Its calls come from any thread, one at a time.
class WebListener {
public:
  WebListener() = default;
  WebListener(const WebListener &) = delete;
  WebListener &operator=(const WebListener &) = delete;
  virtual ~WebListener() = default;

  /// Before it is sent.
  virtual void asks(QNetworkRequest &request) = 0;
  /// Before the one who asked hears of it. `seconds` is how long it took.
  virtual void answered(const QNetworkReply &reply, double seconds) = 0;
};

/// While it lasts, a listener hears of all of QGIS's requests.
class WebTap {
public:
  /// Call this once, while no request is made: QGIS's list of such hooks has no lock.
  static void install();
  /// Those too that began before any listener was there, as when a project opened.
  static int openRequestsForSymbols();

  explicit WebTap(WebListener &listener);
  ~WebTap();
  WebTap(const WebTap &) = delete;
  WebTap &operator=(const WebTap &) = delete;

private:
  WebListener &mListener;
};

/// Whether it is for an SVG file or an image of a symbol.
bool isForSymbol(const QNetworkRequest &request);
/// Its status and that status's name, or else what went wrong.
QString failureOf(const QNetworkReply &reply);

} // namespace tl
