#pragma once

#include <qgspallabeling.h>
#include <qgsreadwritecontext.h>
#include <qgsrenderer.h>

#include <QDomDocument>

#include <functional>
#include <optional>

/// These functions handle styles as XML, the one form in which every setting of every QGIS version can be
/// reached.
namespace tl {

QDomDocument xmlOf(const QgsPalLayerSettings &settings);
QDomDocument xmlOf(const QgsSymbol &symbol);
QDomDocument xmlOf(const QgsFeatureRenderer &renderer);
QgsPalLayerSettings settingsIn(const QDomDocument &xml);

/// Returns the entry with this name in a map of options. The element is null if there is none.
QDomElement optionOf(const QDomElement &map, const QString &name);

/// Such a function gets an element, and returns whether to go on to its children.
using ElementVisit = std::function<bool(QDomElement &)>;
/// Visits an element and all below it. That includes the symbols that a callout stores as text, and changes
/// to those are kept.
void forEachElement(QDomElement root, const ElementVisit &visit);

/// This is the XML of an active data-defined property of a label, a callout or a symbol.
class PropertyElement {
public:
  static std::optional<PropertyElement> of(const QDomElement &element);

  QString name() const { return mElement.attribute("name"); }
  /// Returns the property's expression, without the transformation of its assistant if it has one.
  QString expression() const;
  void setExpression(const QString &expression);

private:
  explicit PropertyElement(const QDomElement &element) : mElement(element) {}

  QDomElement mElement;
};

/// Visits each active data-defined property in a style.
void forEachProperty(const QDomDocument &xml, const std::function<void(PropertyElement &)> &visit);

/// Returns a label's text as an expression.
QString textExpressionOf(const QgsPalLayerSettings &settings);

} // namespace tl
