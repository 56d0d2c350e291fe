#pragma once

#include <qgsexpression.h>
#include <qgsexpressioncontext.h>

#include <QDomElement>

#include <functional>

namespace tl {

/// Returns whether an expression's value may change with the map's scale.
bool mentionsScale(const QString &expression);
/// Returns whether an expression's value may change with the map's time, rotation or position.
bool mentionsTime(const QString &expression);
/// Returns the variables whose values tell all that `mentionsTime` finds in a text, which may be a whole
/// style.
QSet<QString> timeVariablesIn(const QString &text);
inline bool mentionsView(const QString &expression) {
  return mentionsScale(expression) || mentionsTime(expression);
}

/// Returns whether a data-defined property only colours what is drawn, and so never changes its room.
bool isPaint(const QString &property);

/// Returns all that the XML of a style evaluates: its texts, filters, generators and data-defined properties.
QStringList expressionsIn(const QDomElement &style);

/// Knows how a style depends on the frame. It tells cheaply whether QGIS could give another label than
/// before.
class ViewDependence {
public:
  /// Such a function returns whether to watch an expression. It also gets the name of the property, which is
  /// empty for a text, a filter or a generator.
  using Choice = std::function<bool(const QString &name, const QString &expression)>;

  /// Takes in the XML of a labeling, of one rule's settings or of a renderer, with the chosen expressions.
  void add(const QDomElement &style, const Choice &choose);
  void watch(const QString &expression);
  void followZoom() { mFollowsZoom = true; }

  /// Returns whether lengths are in map units, or tied to a reference scale.
  bool followsZoom() const { return mFollowsZoom; }
  /// These two return whether a watched expression asks for the scale, or for the time.
  bool asksScale() const { return mAsksScale; }
  bool asksTime() const { return mAsksTime; }
  QSet<QString> timeVariables() const;
  /// Returns whether the result of an aggregate, which QGIS remembers, may hold for one frame only.
  bool aggregatesByFrame() const { return mAggregatesByFrame; }
  /// Returns the ends of the style's scale ranges, in rising order.
  const std::vector<double> &scaleLimits() const { return mScaleLimits; }
  bool hasOnlyScaleRanges() const { return !mFollowsZoom && !mAsksScale && !mAsksTime; }
  bool isConstant() const { return hasOnlyScaleRanges() && mScaleLimits.empty(); }

  /// Returns a number that is the same for scales that lie alike among the scale ranges.
  int bandOf(double scale) const;
  /// Returns the values of the watched expressions, as one text.
  QString valuesIn(QgsExpressionContext &context);

private:
  std::vector<QgsExpression> mWatched;
  std::size_t mPrepared = 0;
  std::vector<double> mScaleLimits;
  bool mFollowsZoom = false;
  bool mAsksScale = false;
  bool mAsksTime = false;
  bool mAggregatesByFrame = false;
};

} // namespace tl
