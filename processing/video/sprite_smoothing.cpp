#include "processing/video/sprite_smoothing.h"

#include "processing/input/overlay/cover.h"
#include "processing/input/styles/style_xml.h"

namespace tl {

bool widenHairlines(const QDomDocument &xml) {
  bool widened = false;
  forEachElement(xml.documentElement(), [&](QDomElement &element) {
    const QString type = element.attribute("class");
    for (const QString name : {"outline_width", "line_width"}) {
      QDomElement width = optionOf(element.firstChildElement("Option"), name);
      if ((type.startsWith("Simple") || type == "EllipseMarker") && width.attribute("value") == "0" &&
          optionOf(element.firstChildElement("Option"), "outline_style").attribute("value") != "no") {
        width.setAttribute("value", 1);
        optionOf(element.firstChildElement("Option"), name + "_unit").setAttribute("value", "Pixel");
        widened = true;
      }
    }
    return true;
  });
  return widened;
}

void drawOnGround(QPainter &painter, const Sprite &sprite, QSizeF groundPerPixel) {
  // Qt takes one sample of an image for each pixel. So the sprite is drawn larger, with samples that are at
  // most this many flat pixels apart, and then shrunk.
  constexpr double kWidestStep = 0.75;
  const int across = int(std::ceil(groundPerPixel.width() / kWidestStep));
  const int down = int(std::ceil(groundPerPixel.height() / kWidestStep));
  const QTransform toDevice = painter.deviceTransform();
  const QRect area = toDevice.mapRect(sprite.area).toAlignedRect();
  // A sprite that grows beyond this many samples lies next to the eye, far outside the view.
  constexpr double kMostSamples = 1e8;
  if (area.isEmpty() || double(area.width()) * area.height() * across * down > kMostSamples)
    return;
  QImage large = blankImage({area.width() * across, area.height() * down}, 96);
  QPainter own(&large);
  own.setRenderHint(QPainter::SmoothPixmapTransform);
  own.setTransform(toDevice * QTransform::fromTranslate(-area.left(), -area.top()) *
                   QTransform::fromScale(across, down));
  own.drawImage(sprite.area, sprite.image);
  own.end();
  const QgsScopedQPainterState state(&painter);
  painter.setWorldTransform({});
  painter.setWorldTransform(painter.deviceTransform().inverted());
  painter.drawImage(area.topLeft(),
                    large.scaled(area.size(), Qt::IgnoreAspectRatio, Qt::SmoothTransformation));
}

} // namespace tl
