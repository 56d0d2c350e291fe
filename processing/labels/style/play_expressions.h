#pragma once

#include <QSet>
#include <QString>

/// The expressions by which a layer of labels plays in any QGIS.
namespace tl {

/// Variables that these obey where they are set.
namespace variable {
constexpr auto kZoom = "temporal_labeling_zoom";           ///< Drawn pixels for one planned pixel.
constexpr auto kMagnified = "temporal_labeling_magnified"; ///< The map's dots an inch, over 96.
constexpr auto kTime = "temporal_labeling_ms"; ///< The frame's animation time, in place of the map's.
constexpr auto kDrawnElsewhere = "temporal_labeling_overlay"; ///< If set, the style draws no labels.
} // namespace variable

namespace expression {

/// Animation seconds. With the Temporal Controller off, the first frame.
QString now();
/// Makes any of these right for rows whose clock skips ahead.
QString withSkips(QString expression);
/// Makes an expression take these columns from the row's current look, where it has several.
QString withLooks(const QString &expression, const QSet<QString> &columns);
/// Whether the row's span holds the frame's first instant.
QString isShown();
QString showsLabel();
/// What lengths in pixels are multiplied by, and what those on paper are.
QString zoom();
QString zoomOnPaper();
QString magnification();
/// How many of the row's `changes` lie behind.
QString step();
/// The point of a track at the frame's time, which is its Z.
QString positionOnTrack(int mostPoints);
bool isPositionOnTrack(const QString &expression);

/// The map units of a planned pixel.
QString pixelSize(double perScale);
/// The row's offset as the map turns it, times a factor.
QString turnedOffset(const QString &factor);
/// The line that a curved text is drawn on, in the layer's CRS.
QString path(const QString &pixelSize);
bool isPath(const QString &expression);

/// Whether an expression depends on the frame in another way than through those above.
bool asksMoreOfFrame(QString expression);
/// Gives an expression of the first two formats the marks by which the calls above know it.
QString withMarks(QString older);

} // namespace expression
} // namespace tl
