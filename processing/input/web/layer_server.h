#pragma once

#include <qgsmaplayer.h>

#include <QNetworkRequest>
#include <QRegularExpression>

namespace tl {

/// This is one source on the web that a layer draws from. It tells that source's requests from all others
/// that QGIS makes, also to the same host.
class LayerServer {
public:
  /// Returns the sources of a layer, which are none for a file. Vector tiles may have several. Call this on
  /// the thread that owns the layer.
  static std::vector<LayerServer> allOf(const QgsMapLayer &layer);

  const QString &layerName() const { return mLayerName; }
  /// Returns the address up to its first placeholder or its query.
  const QUrl &address() const { return mAddress; }
  /// Returns the address as a message prints it, with its placeholders.
  QString addressText() const;
  bool givesImages() const { return mGivesImages; }
  bool givesVectorTiles() const { return mGivesVectorTiles; }
  bool isAskedBy(const QNetworkRequest &request) const;
  /// Returns a warning if the server's owner forbids fetching tiles for a film, and else an empty text.
  QString policyWarning() const;

private:
  LayerServer(const QgsMapLayer &layer, const QString &address);
  bool isAskedForMapBy(const QNetworkRequest &request) const;

  QString mLayerName;
  QString mWritten;
  QUrl mAddress;
  /// This matches the address of each of the server's tiles. Its pattern is empty if the layer's address has
  /// no placeholders such as {z}.
  QRegularExpression mTiles;
  QString mServed; ///< A map server knows the layer by this name.
  bool mGivesImages = false;
  bool mGivesVectorTiles = false;
  bool mIsTiledService = false;
};

/// Returns the address of a layer's first web server. It is invalid for a layer that is not read from one.
QUrl serverOf(const QgsMapLayer &layer);
/// Returns whether a host is one of OpenStreetMap's own.
bool isHostOfOpenStreetMap(const QString &host);

} // namespace tl
