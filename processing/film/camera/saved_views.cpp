#include "processing/film/camera/saved_views.h"

#include "core/camera/tilt.h"
#include "processing/qgis/qgis_versions.h"

#include <qgsbookmarkmanager.h>

#include <QJsonDocument>
#include <QUuid>

namespace tl {
namespace {

constexpr auto kTourScope = "temporal_labeling_tour";
constexpr auto kViewsKey = "views";

QVariantMap detailsIn(const QgsProject &project) {
  return QJsonDocument::fromJson(project.readEntry(kTourScope, kViewsKey).toUtf8()).toVariant().toMap();
}

} // namespace

std::vector<SavedView> savedViewsOf(const QgsProject &project, const QString &group) {
  const QVariantMap all = detailsIn(project);
  std::vector<SavedView> views;
  for (const QgsBookmark &bookmark : project.bookmarkManager()->bookmarks()) {
    const QVariantMap details = all.value(bookmark.id()).toMap();
    const auto seconds = [&](const char *key) {
      return details.contains(key) ? std::optional(details[key].toDouble()) : std::nullopt;
    };
    if (group.isEmpty() || bookmark.group() == group)
      views.push_back({.name = bookmark.name(),
                       .extent = bookmark.extent(),
                       .rotation = details.value("rotation", compat::rotationOf(bookmark)).toDouble(),
                       .hold = seconds("hold"),
                       .flight = seconds("flight"),
                       .group = bookmark.group(),
                       .id = bookmark.id(),
                       .isComposed = details["composed"].toBool(),
                       .time = details["time"].toString(),
                       .endTime = details["end_time"].toString(),
                       .caption = details["caption"].toString(),
                       .keepsScale = details["keeps_scale"].toBool(),
                       .tilt = std::clamp(details["tilt"].toDouble(), 0.0, kMostTilt)});
  }
  return views;
}

void saveViews(QgsProject &project, const QString &group, const std::vector<SavedView> &views) {
  QVariantMap all = detailsIn(project);
  for (const QgsBookmark &old : project.bookmarkManager()->bookmarksByGroup(group)) {
    all.remove(old.id());
    project.bookmarkManager()->removeBookmark(old.id());
  }
  for (const SavedView &view : views) {
    QgsBookmark bookmark;
    bookmark.setId(view.id.isEmpty() ? QUuid::createUuid().toString() : view.id);
    bookmark.setName(view.name);
    bookmark.setGroup(group);
    bookmark.setExtent(view.extent);
    compat::setRotation(bookmark, view.rotation);
    project.bookmarkManager()->addBookmark(bookmark);
    QVariantMap details{{"rotation", view.rotation}, {"composed", view.isComposed}};
    if (view.hold)
      details["hold"] = *view.hold;
    if (view.flight)
      details["flight"] = *view.flight;
    if (!view.time.isEmpty())
      details["time"] = view.time;
    if (!view.endTime.isEmpty())
      details["end_time"] = view.endTime;
    if (!view.caption.isEmpty())
      details["caption"] = view.caption;
    if (view.keepsScale)
      details["keeps_scale"] = true;
    if (view.tilt > 0)
      details["tilt"] = view.tilt;
    all[bookmark.id()] = details;
  }
  project.writeEntry(kTourScope, kViewsKey,
                     QString::fromUtf8(QJsonDocument::fromVariant(all).toJson(QJsonDocument::Compact)));
}

} // namespace tl
