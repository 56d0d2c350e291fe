#pragma once

#include "tests/support/combinations/source_files.h"
#include "tests/support/combinations/source_styles.h"
#include "tests/support/layouts.h"
#include "tests/support/town_tiles.h"

#include <qgsbookmarkmanager.h>
#include <qgsexpressioncontextutils.h>

#include <QDir>

namespace tl::test::combinations {

/// Writes a script's files into a folder, and makes the project that a user would have before planning.
class Stage {
public:
  /// With the same dice, a revised script keeps its styles and the forms of its files.
  Stage(const Script &script, const Dice &dice, const QDir &folder)
      : mScript(script), mDice(dice), mFolder(folder),
        mParameters(optionsFor(script.algorithm(), script.options)) {
    mFolder.mkpath(".");
    setUpProject();
    chooseColumns();
    addSources();
    addCamera();
  }

  /// For the script's algorithm, but for the edits and the outputs.
  const QVariantMap &parameters() const { return mParameters; }

private:
  void setUpProject() {
    QgsProject *project = QgsProject::instance();
    project->clear();
    project->setCrs(QgsCoordinateReferenceSystem(mScript.projectCrs));
    QgsExpressionContextUtils::setProjectVariable(project, "usual_scale", mScript.region.usualScale());
    if (!mScript.mapCrs.isEmpty())
      mParameters["CRS"] = mScript.mapCrs;
    if (mScript.options.contains("LAYOUT")) {
      // The map fills the page, so that a frame's pixels are those of the view.
      QgsPrintLayout *layout = addLayout(mScript.options["LAYOUT"].toString(), {400, 300});
      addItem<QgsLayoutItemMap>(*layout, {0, 0, 400, 300})->zoomToExtent(QgsRectangle(0, 0, 400, 300));
      addItem<QgsLayoutItemLabel>(*layout, {10, 10, 100, 30})->setText("A title");
    }
  }

  void chooseColumns() {
    Dice dice = mDice.named("columns");
    if (dice.chance(0.75))
      return;
    // No guess can read these headers.
    mColumns = {"across", "up"};
    const bool areExpressions = dice.chance(0.5);
    mParameters["X_FIELD"] = areExpressions ? R"(to_real("across") + 0)" : "across";
    mParameters["Y_FIELD"] = areExpressions ? R"(to_real("up") * 1)" : "up";
  }

  /// A GeoPackage joins the project with a style. Any other file is given by its path.
  QString add(const Source &source) {
    QString path = writeSource(mFolder.filePath(source.name), source, mColumns);
    if (!path.endsWith(".gpkg"))
      return path;
    auto *layer = new QgsVectorLayer(path, source.name);
    styleAs(source, *layer, mDice.named(source.name), mScript.region.usualScale());
    QgsProject::instance()->addMapLayer(layer);
    return layer->id();
  }

  void addSources() {
    if (mScript.hasBasemap)
      mParameters["BASEMAP"] = townTiles()->id();
    QStringList layers;
    for (const Source &source : mScript.sources)
      layers << (mLabeled[source.name] = add(source));
    if (!layers.isEmpty())
      mParameters["LAYERS"] = layers;
    if (!mScript.obstacles.things.empty())
      mParameters["OBSTACLES"] = add(mScript.obstacles);
    if (mScript.has(Source::Kind::Movers))
      mParameters["TRACK_ID"] = "name";
  }

  QgsReferencedRectangle extentAround(Point middle, double reach) const {
    const QgsCoordinateReferenceSystem crs(mScript.region.homeCrs);
    const QgsPointXY centre = Projection(crs).toMap(mScript.region.patch.at(middle)).value();
    const double side = 2 * reach * mScript.region.patch.radius;
    return {QgsRectangle::fromCenterAndSize(centre, side, side), crs};
  }

  void addBookmarks(Dice &dice) {
    for (const Thing &stop : mScript.stops.things) {
      QgsBookmark bookmark;
      bookmark.setName(stop.name);
      bookmark.setGroup("Tour");
      bookmark.setExtent(extentAround(stop.corners.front(), dice.between(0.1, 0.6)));
      QgsProject::instance()->bookmarkManager()->addBookmark(bookmark);
    }
    if (dice.chance(0.5))
      mParameters["BOOKMARKS"] = "Tour";
  }

  void addTimeline(Dice &dice) {
    if (!mScript.has(Source::Kind::Movers))
      mParameters.remove("FOLLOW");
    if (mScript.sources.empty() || dice.chance(0.7)) {
      const QgsReferencedRectangle extent = extentAround({}, dice.between(0.4, 1));
      mParameters["EXTENT"] = QString("%1,%2,%3,%4 [%5]")
                                  .arg(qint64(extent.xMinimum()))
                                  .arg(qint64(extent.xMaximum()))
                                  .arg(qint64(extent.yMinimum()))
                                  .arg(qint64(extent.yMaximum()))
                                  .arg(extent.crs().authid());
    }
    const bool hasEvents = mScript.has(Source::Kind::Events);
    if ((hasEvents || mScript.has(Source::Kind::Movers)) && dice.chance(0.6)) {
      mParameters["TIME_FIELD"] = dice.oneOf({"begins", R"(to_datetime("begins"))"});
      if (hasEvents)
        mParameters["END_FIELD"] = "ends";
    }
  }

  void addCamera() {
    Dice dice = mDice.named("camera");
    const QString route = mFolder.filePath("route");
    if (mScript.algorithm() == "labelroute" || dice.chance(0.5))
      mParameters["START_TIME"] = clockAt(kStoryStart);
    if (mScript.algorithm() != "labelroute" && mParameters.contains("START_TIME"))
      mParameters["END_TIME"] = clockAt(kStoryStart + mScript.storySeconds());
    switch (mScript.camera) {
    case CameraKind::RouteLine:
      mParameters["ROUTE"] = writeRouteLine(route, mScript, dice.chance(0.6));
      break;
    case CameraKind::RouteRecording:
      mParameters["ROUTE"] = writeRecording(route, mScript, mColumns);
      if (dice.chance(0.5))
        mParameters["TIME_FIELD"] = dice.oneOf({"time", R"(replace("time", 'T', ' '))"});
      break;
    case CameraKind::TourOfLayer:
      mParameters["STOPS"] =
          mLabeled.contains(mScript.stops.name) ? mLabeled[mScript.stops.name] : add(mScript.stops);
      break;
    case CameraKind::TourOfBookmarks:
      addBookmarks(dice);
      break;
    case CameraKind::Timeline:
      addTimeline(dice);
      break;
    }
  }

  const Script &mScript;
  Dice mDice;
  QDir mFolder;
  QVariantMap mParameters;
  QMap<QString, QString> mLabeled; ///< The items of `LAYERS`, by the names of their sources.
  PositionColumns mColumns{"lon", "lat"};
};

} // namespace tl::test::combinations
