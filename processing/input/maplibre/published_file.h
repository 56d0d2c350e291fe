#pragma once

#include <QUrl>
#include <QVariantMap>

namespace tl {

/// This is a part of a basemap, such as its style or its sprites, from a disk or a web server.
struct PublishedFile {
  /// The file was found here, after any redirects. Its relative addresses start from this one.
  QUrl address;
  QByteArray bytes = {};
  /// This says why the file cannot be used. It is empty if it can.
  QString failure = {};
  /// This is the file's parsed JSON object. It is empty unless the file was read by `readPublishedJson`.
  QVariantMap json = {};
};

bool isOnWeb(const QUrl &address);
/// Returns the address of a file's path, or of a text that is an address already.
QUrl addressOf(const QString &pathOrAddress);
/// Returns the address that a file means by a reference. It is invalid if a file from the web names one on
/// the user's disk.
QUrl resolvedAgainst(const QUrl &base, const QString &reference);
/// Returns an address as messages print it, which is without its key.
QString shownAddress(const QUrl &address);

/// Reads a file. QGIS makes the request for one on the web, so that its proxy and its cache apply.
PublishedFile readPublished(const QUrl &address);
/// Reads a file that must hold a JSON object.
PublishedFile readPublishedJson(const QUrl &address);

} // namespace tl
