#include "processing/video/sprite_smoothing.h"

#include "processing/input/styles/style_xml.h"
#include "processing/video/glide/pixels.h"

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

Sprite spread(const Sprite &sprite, int side) {
  if (sprite.image.isNull())
    return sprite;
  const double rim = (side - 1) * sprite.area.width() / sprite.image.width() / 2;
  return {pixels::spread(sprite.image, side), sprite.area.adjusted(-rim, -rim, rim, rim)};
}

} // namespace tl
