#pragma once

#include <qgspallabeling.h>
#include <qgsreadwritecontext.h>

#include <QDomDocument>

#include <functional>
#include <optional>

/// Styles as XML, the one form in which every setting of every QGIS version can be reached.
namespace tl {

QDomDocument xmlOf(const QgsPalLayerSettings &settings);
QgsPalLayerSettings settingsIn(const QDomDocument &xml);

/// An entry of a map of options; null if there is none.
QDomElement optionOf(const QDomElement &map, const QString &name);

/// Returns whether to go on to the element's children.
using ElementVisit = std::function<bool(QDomElement &)>;
/// Also visits the symbols that a callout stores as text, and keeps changes to them.
void forEachElement(QDomElement root, const ElementVisit &visit);

/// An active data-defined property: of a label, a callout or a symbol.
class PropertyElement {
public:
  static std::optional<PropertyElement> of(const QDomElement &element);

  QString name() const { return mElement.attribute("name"); }
  /// Without the property's assistant, if it has one.
  QString expression() const;
  void setExpression(const QString &expression);

private:
  explicit PropertyElement(const QDomElement &element) : mElement(element) {}

  QDomElement mElement;
};

/// A label's text as an expression.
QString textExpressionOf(const QgsPalLayerSettings &settings);

} // namespace tl
