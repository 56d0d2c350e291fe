#pragma once

#include <QColor>
#include <QImage>
#include <QUrl>
#include <QVariantMap>

namespace tl {

/// Holds the icons and patterns of a style. Several sheets are joined into one, which all versions of QGIS
/// can take.
class SpriteSheet {
public:
  /// Reads the sheets that a style names as its `sprite`. `base` is the style's own address.
  SpriteSheet(const QVariant &sprite, const QUrl &base);

  /// Returns a sentence for each sheet that cannot be read.
  const QStringList &failures() const { return mFailures; }
  const QImage &image() const { return mImage; }
  /// Returns where each sprite lies in the image, by its name.
  const QVariantMap &index() const { return mIndex; }

  /// Returns the names that a regular expression matches as a whole.
  QStringList namesLike(const QString &pattern) const;
  /// Returns a sprite's size in pixels of the style.
  QSizeF sizeOf(const QString &name) const;
  /// Returns a sprite's picture. One that holds only a shape, as a distance field, is given the colour.
  QImage pictureOf(const QString &name, const QColor &color) const;

private:
  void read(const QUrl &address, const QString &prefix);
  void append(const QImage &image, const QVariantMap &index, const QString &prefix);

  QImage mImage;
  QVariantMap mIndex;
  QStringList mFailures;
};

} // namespace tl
