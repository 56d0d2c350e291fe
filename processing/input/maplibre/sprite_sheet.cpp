#include "processing/input/maplibre/sprite_sheet.h"

#include "processing/input/maplibre/published_file.h"
#include "processing/qgis/messages.h"

#include <QPainter>
#include <QRegularExpression>

namespace tl {

SpriteSheet::SpriteSheet(const QVariant &sprite, const QUrl &base) {
  if (!sprite.toString().isEmpty())
    read(resolvedAgainst(base, sprite.toString()), {});
  for (const QVariant &sheet : sprite.toList()) {
    const QString id = sheet.toMap()["id"].toString();
    read(resolvedAgainst(base, sheet.toMap()["url"].toString()), id == "default" ? QString() : id + ':');
  }
}

void SpriteSheet::read(const QUrl &address, const QString &prefix) {
  const auto withEnding = [&](const QString &ending) {
    QUrl whole = address;
    whole.setPath(address.path() + ending);
    return whole;
  };
  PublishedFile last;
  // The finer sheet stays sharp in a film that is exported larger than it was planned.
  for (const QString &fineness : {QStringLiteral("@2x"), QString()}) {
    const PublishedFile index = readPublishedJson(withEnding(fineness + ".json"));
    last = index.failure.isEmpty() ? readPublished(withEnding(fineness + ".png")) : index;
    if (!last.failure.isEmpty())
      continue;
    if (const QImage image = QImage::fromData(last.bytes); !image.isNull()) {
      append(image, index.json, prefix);
      return;
    }
    last.failure = Text::tr("it is no picture");
  }
  mFailures << Text::tr("The sprites “%1” cannot be read (%2), so their icons and patterns are missing.")
                   .arg(shownAddress(last.address), last.failure);
}

void SpriteSheet::append(const QImage &image, const QVariantMap &index, const QString &prefix) {
  const int top = mImage.height();
  QImage joined(std::max(mImage.width(), image.width()), top + image.height(), QImage::Format_ARGB32);
  joined.fill(Qt::transparent);
  QPainter painter(&joined);
  painter.setCompositionMode(QPainter::CompositionMode_Source);
  painter.drawImage(0, 0, mImage);
  painter.drawImage(0, top, image);
  painter.end();
  mImage = joined;
  for (auto entry = index.begin(); entry != index.end(); ++entry) {
    QVariantMap sprite = entry->toMap();
    if (!image.rect().contains(QRect(sprite["x"].toInt(), sprite["y"].toInt(),
                                     std::max(1, sprite["width"].toInt()),
                                     std::max(1, sprite["height"].toInt()))))
      continue;
    sprite["y"] = sprite["y"].toInt() + top;
    if (!(sprite["pixelRatio"].toDouble() > 0))
      sprite["pixelRatio"] = 1;
    mIndex[prefix + entry.key()] = sprite;
  }
}

QStringList SpriteSheet::namesLike(const QString &pattern) const {
  return QStringList(mIndex.keys()).filter(QRegularExpression(QRegularExpression::anchoredPattern(pattern)));
}

QSizeF SpriteSheet::sizeOf(const QString &name) const {
  const QVariantMap sprite = mIndex[name].toMap();
  return QSizeF(sprite["width"].toDouble(), sprite["height"].toDouble()) / sprite["pixelRatio"].toDouble();
}

QImage SpriteSheet::pictureOf(const QString &name, const QColor &color) const {
  const QVariantMap sprite = mIndex[name].toMap();
  QImage picture = mImage.copy(sprite["x"].toInt(), sprite["y"].toInt(), std::max(1, sprite["width"].toInt()),
                               std::max(1, sprite["height"].toInt()));
  if (!sprite["sdf"].toBool())
    return picture;
  // A distance field has its shape's edge at this opacity, and loses an eighth with each pixel beyond.
  constexpr double kEdge = 0.75;
  const double steepness = 8 * sprite["pixelRatio"].toDouble();
  for (int y = 0; y < picture.height(); ++y) {
    for (int x = 0; x < picture.width(); ++x) {
      const double inside =
          std::clamp(0.5 + (qAlpha(picture.pixel(x, y)) / 255.0 - kEdge) * steepness, 0.0, 1.0);
      picture.setPixel(x, y, qRgba(color.red(), color.green(), color.blue(), qRound(inside * color.alpha())));
    }
  }
  return picture;
}

} // namespace tl
