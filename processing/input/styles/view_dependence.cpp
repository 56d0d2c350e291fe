#include "processing/input/styles/view_dependence.h"

#include "processing/input/styles/style_xml.h"
#include "processing/input/values/stored_value.h"

#include <QRegularExpression>
#include <qgsexpressionfunction.h>

namespace tl {
namespace {

bool isMapUnit(const QString &unit) {
  return unit == "MapUnit" || unit == "RenderMetersInMapUnits";
}

/// Returns whether an element is a halo, mask, background or shadow that is switched off.
bool isSwitchedOff(const QDomElement &element) {
  for (const char *flag : {"bufferDraw", "maskEnabled", "shapeDraw", "shadowDraw"}) {
    if (element.attribute(flag) == "0")
      return true;
  }
  return false;
}

/// A placement keeps the units even of lengths that are zero, so its lengths are checked too.
bool hasLengthInMapUnits(const QDomElement &element) {
  const auto isSet = [&](const char *length) { return element.attribute(length).toDouble() != 0; };
  if (element.tagName() == "placement")
    return (isMapUnit(element.attribute("distUnits")) && isSet("dist")) ||
           (isMapUnit(element.attribute("offsetUnits")) && (isSet("xOffset") || isSet("yOffset")));
  const QDomNamedNodeMap attributes = element.attributes();
  for (int i = 0; i < attributes.size(); ++i) {
    if (isMapUnit(attributes.item(i).nodeValue()))
      return true;
  }
  // The least size of a labeled feature is in millimetres, so the zoom decides whether a feature reaches it.
  return isSet("minFeatureSize");
}

QStringList plainExpressionsOf(const QDomElement &element) {
  QStringList found{element.attribute("filter"), element.attribute("attr")};
  if (const QString text = element.attribute("fieldName"); !text.isEmpty())
    found << (element.attribute("isExpression") == "1" ? text : QgsExpression::quotedColumnRef(text));
  if (element.attribute("geometryGeneratorEnabled") == "1")
    found << element.attribute("geometryGenerator");
  found.removeAll({});
  found.removeAll("ELSE");
  return found;
}

const QRegularExpression &namesOfTime() {
  // What eval() will ask for is not known, so it counts as asking for the time.
  static const QRegularExpression kNames(
      R"([@'](map_(start_time|end_time|interval|rotation|extent\w*)|frame_(number|rate|duration))"
      R"(|route_(distance|speed|altitude)|stop_(name|fade))"
      R"(|total_frame_count|animation_(start_time|end_time|interval))\b|\beval(_template)?\s*\()",
      QRegularExpression::CaseInsensitiveOption);
  return kNames;
}

} // namespace

bool mentionsScale(const QString &expression) {
  static const QRegularExpression kNames(R"([@']\b(map_scale|zoom_level|vector_tile_zoom)\b|\$scale\b)");
  return expression.contains(kNames);
}

bool mentionsTime(const QString &expression) {
  return expression.contains(namesOfTime());
}

QSet<QString> timeVariablesIn(const QString &text) {
  QSet<QString> names;
  for (auto matches = namesOfTime().globalMatch(text); matches.hasNext();)
    names << matches.next().captured(1);
  if (names.remove({}) || text.contains("AnimatedMarker"))
    names << "frame_number";
  return names;
}

bool isPaint(const QString &property) {
  static const QRegularExpression kPaint("Color|Opacity|Transp|BlendMode",
                                         QRegularExpression::CaseInsensitiveOption);
  return property.contains(kPaint);
}

QStringList expressionsIn(const QDomElement &style) {
  QStringList found;
  forEachElement(style, [&](QDomElement &element) {
    if (const auto property = PropertyElement::of(element))
      found << property->expression();
    found << plainExpressionsOf(element);
    return true;
  });
  found.removeDuplicates();
  return found;
}

void ViewDependence::watch(const QString &expression) {
  mAsksScale = mAsksScale || mentionsScale(expression);
  mAsksTime = mAsksTime || mentionsTime(expression);
  for (const QString &name :
       mentionsView(expression) ? QgsExpression(expression).referencedFunctions() : QSet<QString>()) {
    const QgsExpressionFunction *function =
        QgsExpression::Functions().value(QgsExpression::functionIndex(name));
    mAggregatesByFrame = mAggregatesByFrame || (function && function->groups().contains("Aggregates"));
  }
  if (std::none_of(mWatched.begin(), mWatched.end(),
                   [&](auto &known) { return known.expression() == expression; }))
    mWatched.emplace_back(expression);
}

void ViewDependence::add(const QDomElement &style, const Choice &choose) {
  const auto addLimit = [&](const QDomElement &element, const char *name) {
    if (const double limit = element.attribute(name).toDouble(); limit > 0)
      mScaleLimits.push_back(limit);
  };
  // A data-defined switch can turn on what is off, and a data-defined length can be in map units.
  bool mayUseAnyUnit = false;
  forEachElement(style, [&](QDomElement &element) {
    if (const auto property = PropertyElement::of(element)) {
      static const QRegularExpression kLimit("^M(in|ax)(imum)?Scale$");
      static const QRegularExpression kHiddenLength("Draw$|^MaskEnabled$|^OffsetXY$|^LabelDistance$");
      const QString name = property->name();
      const QString expression = name.contains(kLimit)
                                     ? QStringLiteral("(%1\n) < @map_scale").arg(property->expression())
                                     : property->expression();
      if (choose(name, expression))
        watch(expression);
      mayUseAnyUnit = mayUseAnyUnit || name.contains(kHiddenLength);
      mFollowsZoom = mFollowsZoom || name.endsWith("Unit") || name.endsWith("Units");
    }
    for (const QString &expression : plainExpressionsOf(element)) {
      if (choose({}, expression))
        watch(expression);
    }
    addLimit(element, "scalemindenom");
    addLimit(element, "scalemaxdenom");
    addLimit(element, "scaleMin");
    addLimit(element, "scaleMax");
    return true;
  });
  forEachElement(style, [&](QDomElement &element) {
    if (isSwitchedOff(element) && !mayUseAnyUnit)
      return false;
    mFollowsZoom = mFollowsZoom || hasLengthInMapUnits(element) ||
                   (mayUseAnyUnit && (isMapUnit(element.attribute("distUnits")) ||
                                      isMapUnit(element.attribute("offsetUnits"))));
    return true;
  });
  std::sort(mScaleLimits.begin(), mScaleLimits.end());
  mScaleLimits.erase(std::unique(mScaleLimits.begin(), mScaleLimits.end()), mScaleLimits.end());
}

QSet<QString> ViewDependence::timeVariables() const {
  QSet<QString> names;
  for (const QgsExpression &expression : mWatched)
    names += timeVariablesIn(expression.expression());
  return names;
}

int ViewDependence::bandOf(double scale) const {
  const auto [first, last] = std::equal_range(mScaleLimits.begin(), mScaleLimits.end(), scale);
  return int((first - mScaleLimits.begin()) + (last - mScaleLimits.begin()));
}

QString ViewDependence::valuesIn(QgsExpressionContext &context) {
  for (; mPrepared < mWatched.size(); ++mPrepared)
    mWatched[mPrepared].prepare(&context);
  // Any number will do for @value, as long as a product with it is not null.
  context.setOriginalValueVariable(1);
  // ASCII's unit separator stands between the values, since no text has it.
  QString values;
  for (QgsExpression &expression : mWatched)
    values += StoredValue(expression.evaluate(&context)).text() + QChar(0x1f);
  return values;
}

} // namespace tl
