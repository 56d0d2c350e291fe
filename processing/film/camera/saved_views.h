#pragma once

#include <qgsreferencedgeometry.h>

#include <optional>

class QgsProject;

/// A project's spatial bookmarks, as the stops of a tour. What a bookmark cannot hold is in the project's
/// entries.
namespace tl {

struct SavedView {
  QString name;
  QgsReferencedRectangle extent; ///< Before it is turned.
  double rotation = 0;
  /// Seconds, where they were set in the panel.
  std::optional<double> hold = {};
  std::optional<double> flight = {};
  QString group = {};
  QString id = {};
  bool isComposed = false; ///< It was taken from the canvas for a tour, and is shown just so.
};

/// The group of the views that the panel adds.
constexpr auto kTourGroup = "Tour";

/// In the project's order. With no group, those of all groups.
std::vector<SavedView> savedViewsOf(const QgsProject &project, const QString &group = {});
/// They replace those of the group.
void saveViews(QgsProject &project, const QString &group, const std::vector<SavedView> &views);

} // namespace tl
