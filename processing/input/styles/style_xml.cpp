#include "processing/input/styles/style_xml.h"

#include <qgssymbollayerutils.h>

namespace tl {
namespace {

QDomElement sourceOf(const QDomElement &property) {
  const QDomElement field = optionOf(property, "field");
  return field.isNull() ? optionOf(property, "expression") : field;
}

} // namespace

QDomElement optionOf(const QDomElement &map, const QString &name) {
  QDomElement option = map.firstChildElement("Option");
  while (!option.isNull() && option.attribute("name") != name)
    option = option.nextSiblingElement("Option");
  return option;
}

QDomDocument xmlOf(const QgsPalLayerSettings &settings) {
  QDomDocument xml;
  xml.appendChild(settings.writeXml(xml, QgsReadWriteContext()));
  return xml;
}

QDomDocument xmlOf(const QgsSymbol &symbol) {
  QDomDocument xml;
  xml.appendChild(QgsSymbolLayerUtils::saveSymbol({}, &symbol, xml, QgsReadWriteContext()));
  return xml;
}

QDomDocument xmlOf(const QgsFeatureRenderer &renderer) {
  QDomDocument xml;
  // Saving changes nothing, but QGIS does not declare it so.
  xml.appendChild(const_cast<QgsFeatureRenderer &>(renderer).save(xml, QgsReadWriteContext()));
  return xml;
}

QgsPalLayerSettings settingsIn(const QDomDocument &xml) {
  QgsPalLayerSettings settings;
  settings.readXml(xml.documentElement(), QgsReadWriteContext());
  return settings;
}

void forEachElement(QDomElement root, const ElementVisit &visit) {
  if (!visit(root))
    return;
  if (QDomDocument symbol;
      root.attribute("value").startsWith("<symbol") && symbol.setContent(root.attribute("value"))) {
    forEachElement(symbol.documentElement(), visit);
    root.setAttribute("value", symbol.toString(-1));
  }
  for (QDomElement child = root.firstChildElement(); !child.isNull(); child = child.nextSiblingElement())
    forEachElement(child, visit);
}

std::optional<PropertyElement> PropertyElement::of(const QDomElement &element) {
  if (element.attribute("type") == "Map" && optionOf(element, "active").attribute("value") == "true" &&
      !sourceOf(element).isNull())
    return PropertyElement(element);
  return std::nullopt;
}

QString PropertyElement::expression() const {
  const QDomElement source = sourceOf(mElement);
  const QString text = source.attribute("value");
  return source.attribute("name") == "field" ? QgsExpression::quotedColumnRef(text) : text;
}

void PropertyElement::setExpression(const QString &expression) {
  QDomElement source = sourceOf(mElement);
  source.setAttribute("name", "expression");
  source.setAttribute("value", expression);
  optionOf(mElement, "type")
      .setAttribute("value", int(QgsProperty::fromExpression(expression).propertyType()));
}

void forEachProperty(const QDomDocument &xml, const std::function<void(PropertyElement &)> &visit) {
  forEachElement(xml.documentElement(), [&](QDomElement &element) {
    auto property = PropertyElement::of(element);
    if (property)
      visit(*property);
    return !property;
  });
}

QString textExpressionOf(const QgsPalLayerSettings &settings) {
  return settings.isExpression ? settings.fieldName : QgsExpression::quotedColumnRef(settings.fieldName);
}

} // namespace tl
