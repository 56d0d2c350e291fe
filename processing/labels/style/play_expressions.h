#pragma once

#include <QSet>
#include <QString>

/// These are the expressions by which a layer of labels plays in any QGIS, even without the plugin.
namespace tl {

/// The expressions obey these variables where they are set.
namespace variable {
/// One planned pixel is drawn this many pixels wide.
constexpr auto kZoom = "temporal_labeling_zoom";
/// This is the map's resolution in dots per inch, divided by 96.
constexpr auto kMagnified = "temporal_labeling_magnified";
/// This is the frame's animation time in milliseconds, which is used in place of the map's time.
constexpr auto kTime = "temporal_labeling_ms";
/// If this is set, the style draws no labels.
constexpr auto kDrawnElsewhere = "temporal_labeling_overlay";
} // namespace variable

namespace expression {

/// The expression gives the animation time in seconds. With the Temporal Controller off, that is the first
/// frame.
QString now();
/// Adapts any of these expressions to rows whose clock skips ahead.
QString withSkips(QString expression);
/// Makes an expression take these columns from the row's current look, where it has several.
QString withLooks(const QString &expression, const QSet<QString> &columns);
/// The expression tells whether the row's span holds the frame's first instant.
QString isShown();
/// The expression is like `isShown`, but false while the labels are drawn elsewhere.
QString showsLabel();
/// These give the factors for lengths in pixels and for lengths on paper.
QString zoom();
QString zoomOnPaper();
QString magnification();
/// The expression counts how many of the row's `changes` have happened by now.
QString step();
/// The expression gives the point of a track at the frame's time. A track stores its times as Z values.
QString positionOnTrack(int mostPoints);
bool isPositionOnTrack(const QString &expression);
/// The expression gives a label's offset as QGIS takes it, with y down. It adds what the row's `offsets` hold
/// at the frame's time to the expressions `x` and `y`, and multiplies the sums by a factor.
QString floatingOffset(const QString &x, const QString &y, const QString &factor);

/// The expression gives the size of a planned pixel in map units.
QString pixelSize(double perScale);
/// The expression gives the row's offset as the map turns it, multiplied by a factor.
QString turnedOffset(const QString &factor);
/// The expression gives the line that a curved text is drawn on, in the layer's CRS.
QString path(const QString &pixelSize);
bool isPath(const QString &expression);

/// Returns whether an expression depends on the frame in another way than through those above.
bool asksMoreOfFrame(QString expression);
/// Gives an expression of the first two formats the marks by which the calls above know it.
QString withMarks(QString older);

} // namespace expression
} // namespace tl
