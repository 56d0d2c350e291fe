#pragma once

#include <qgscallout.h>
#include <qgspallabeling.h>

namespace tl {

/// Multiplies a label's lengths in pixels by one expression, and those on paper by another, which may be
/// empty. The settings keep their plain values, so that users can still change them.
void scaleLengths(QgsPalLayerSettings &settings, const QString &ofPixels, const QString &ofPaper);

/// Replaces a property by the expression `pattern`, in which %1 stands for the property's present value.
void wrapProperty(QgsPalLayerSettings &settings, QgsPalLayerSettings::Property property,
                  const QString &pattern);

/// Shows a label at its row's time and anchor, whatever else is there. `position` is the expression for the
/// anchor, or empty if that is the row's geometry.
void showAsPlanned(QgsPalLayerSettings &settings, const QString &position);

inline void define(QgsPalLayerSettings &settings, QgsPalLayerSettings::Property property,
                   const QString &expression) {
  settings.dataDefinedProperties().setProperty(int(property), QgsProperty::fromExpression(expression));
}

inline bool isDefined(const QgsPalLayerSettings &settings, QgsPalLayerSettings::Property property) {
  return settings.dataDefinedProperties().isActive(int(property));
}

inline bool hasCallout(const QgsPalLayerSettings &settings) {
  return settings.callout() &&
         (settings.callout()->enabled() || isDefined(settings, QgsPalLayerSettings::Property::CalloutDraw));
}

inline void undefine(QgsPalLayerSettings &settings,
                     std::initializer_list<QgsPalLayerSettings::Property> properties) {
  for (const auto property : properties)
    settings.dataDefinedProperties().setProperty(int(property), QgsProperty());
}

} // namespace tl
