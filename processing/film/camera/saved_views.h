#pragma once

#include <qgsreferencedgeometry.h>

#include <optional>

class QgsProject;

/// A project's spatial bookmarks serve as the stops of a tour. What a bookmark cannot hold is kept in the
/// project's entries.
namespace tl {

struct SavedView {
  QString name;
  QgsReferencedRectangle extent; ///< This is the extent before the view is turned.
  double rotation = 0;
  /// These are in seconds, and have a value only if they were set in the panel.
  std::optional<double> hold = {};
  std::optional<double> flight = {};
  QString group = {};
  QString id = {};
  bool isComposed = false; ///< The view was taken from the canvas for a tour, and is shown just so.
  /// These are the clock's times as the hold begins and ends, as they were typed in the panel, or empty.
  QString time = {};
  QString endTime = {};
  QString caption = {}; ///< A card shows this text during the hold.
  /// The view was composed in a film's frame. A frame of another shape then shows it at the same scale, where
  /// it shows any other view whole.
  bool keepsScale = false;
  double tilt = 0; ///< The camera looks ahead by this many degrees from straight down.
};

/// Returns the size of a pixel at which a frame shows a view that `keepsScale`. The shorter sides of the two
/// are then equal.
inline double pixelSizeKeepingScale(QSizeF view, QSizeF frame) {
  return std::min(view.width(), view.height()) / std::min(frame.width(), frame.height());
}

/// No flight or hold of the panel may last longer than this.
constexpr double kMostSecondsOfStop = 1e6;

/// The panel adds its views to this group of bookmarks.
constexpr auto kTourGroup = "Tour";

/// Returns the views of a group in the project's order. An empty name stands for all groups.
std::vector<SavedView> savedViewsOf(const QgsProject &project, const QString &group = {});
/// Replaces the bookmarks of a group with these views.
void saveViews(QgsProject &project, const QString &group, const std::vector<SavedView> &views);

} // namespace tl
