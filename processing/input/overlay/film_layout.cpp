#include "processing/input/overlay/film_layout.h"

#include "processing/input/overlay/layout_copy.h"
#include "processing/input/overlay/layout_piece.h"
#include "processing/input/overlay/page_shape.h"
#include "processing/run/owner_thread.h"

#include <qgsexpressioncontextutils.h>
#include <qgslayoutitemgroup.h>
#include <qgslayoutitemlegend.h>
#include <qgslayoutitemmapgrid.h>
#include <qgslayoutitemmapoverview.h>
#include <qgslayoutitempage.h>
#include <qgslayoutitempolyline.h>
#include <qgslayoutmanager.h>
#include <qgslayoutpagecollection.h>
#include <qgslayoutundostack.h>
#include <qgslayoututils.h>
#include <qgsprintlayout.h>
#include <qgsvectorlayer.h>

namespace tl {
namespace {

/// Returns the items of a layout from the bottom up.
QList<QgsLayoutItem *> itemsOf(const QgsLayout &layout) {
  QList<QgsLayoutItem *> items;
  for (QGraphicsItem *part : layout.items(Qt::AscendingOrder)) {
    if (auto *item = dynamic_cast<QgsLayoutItem *>(part))
      items << item;
  }
  return items;
}

/// Returns the lowest visible map, which will show the film. A map with an overview of another comes last,
/// however low it lies.
QgsLayoutItemMap *firstMapOf(const QgsLayout &layout) {
  QgsLayoutItemMap *first = nullptr;
  for (QgsLayoutItem *item : itemsOf(layout)) {
    auto *map = qobject_cast<QgsLayoutItemMap *>(item);
    if (map && map->isVisible() && !map->rect().isEmpty() && layout.pageCollection()->page(map->page()) &&
        (!first || (first->overviews()->hasEnabledItems() && !map->overviews()->hasEnabledItems())))
      first = map;
  }
  return first;
}

} // namespace

/// Holds the copy of the layout, and does all work on it. It lives on the project's thread.
class FilmLayout::Stage : public QObject {
public:
  explicit Stage(const QgsPrintLayout &original) : mLayout(copyOf(original)), mView(firstMapOf(*mLayout)) {
    if (!mView)
      fail(Text::tr("The layout “%1” has no map. Add a map item to it, which will show the film.")
               .arg(original.name()));
    mLayout->undoStack()->blockCommands(true);
    mPaper = mLayout->pageCollection()->page(mView->page());
  }

  MapLook mapLook() const {
    const QgsMapSettings settings =
        mView->mapSettings(mView->extent(), mView->rect().size(), /*dpi=*/96, /*includeLayerSettings=*/true);
    MapLook look{.layers = {},
                 .styles = settings.layerStyleOverrides(),
                 .background = mView->hasBackground() ? mView->backgroundColor() : Qt::transparent};
    if (mView->followVisibilityPreset() || (mView->keepLayerSet() && !mView->layers().isEmpty()))
      look.layers = mView->layersToRender();
    for (const QgsLayoutItemMap *map : otherMapsInTime())
      look.layersOfOtherMaps << map->layersToRender();
    return look;
  }

  void replaceLayersOfOtherMaps(const StandInMaker &standInFor) {
    for (QgsLayoutItemMap *map : otherMapsInTime()) {
      QList<QgsMapLayer *> layers = map->layersToRender();
      for (QgsMapLayer *&layer : layers) {
        auto *vector = qobject_cast<QgsVectorLayer *>(layer);
        if (std::unique_ptr<QgsVectorLayer> standIn = vector ? standInFor(*vector) : nullptr) {
          standIn->setParent(mLayout.get());
          layer = standIn.release();
        }
      }
      if (layers != map->layersToRender())
        lockLayers(*map, layers);
    }
  }

  /// Returns a warning if the page had to change its shape, and else an empty text.
  QString fit(const MapCamera &camera, double resolution) {
    mCamera = &camera;
    mResolution = resolution;
    mView->setDataDefinedProperties({});
    mView->setAtlasDriven(false);
    mView->setItemRotation(0);
    mView->setCrs(camera.crs);
    mView->setIsTemporal(true);
    QList<QgsLayoutItem *> shown;
    for (QgsLayoutItem *item : itemsOf(*mLayout)) {
      const bool isDrawn =
          item->isVisible() && !item->excludeFromExports() && !qobject_cast<QgsLayoutItemGroup *>(item) &&
          !QgsLayoutUtils::itemIsAClippingSource(item) && !qobject_cast<QgsLayoutItemPage *>(item);
      if (item == mPaper || item == mView ||
          (isDrawn && item->sceneBoundingRect().intersects(sceneRectOf(*mPaper))))
        shown << item;
      item->setVisible(false);
    }
    QString warning = takeShapeOfView(*mView, *mPaper, shown,
                                      QSize(camera.camera.width(), camera.camera.height()), mLayout->name());
    layOutSheet();
    for (QgsLayoutItem *item : std::as_const(shown)) {
      if (item == mView)
        mFirstOver = mPieces.size();
      if (item != mView || mView->frameEnabled() || mView->grids()->hasEnabledItems())
        mPieces.emplace_back(*item, *mView);
    }
    findWhatFollowsZoom();
    return warning;
  }

  QSize size() const { return mEmpty.size; }
  const MapCamera &camera() const { return *mCamera; }

  Page pageAt(Time time, double length) {
    follow(time, length);
    Page page = mEmpty;
    for (std::size_t i = page.mapHidesPaper ? mFirstOver : 0; i < mPieces.size(); ++i) {
      (i < mFirstOver ? page.under : page.over).push_back(mPieces[i].stamp(mSheet));
      if (i >= mFirstOver && !sprawls(mPieces[i].item()))
        page.covers.push_back({nameOf(mPieces[i].item()), inView(mPieces[i].item().sceneBoundingRect())});
    }
    return page;
  }

  /// Widens each of `hulls` by the box that the piece with its index has at a time.
  void measure(Time time, std::vector<QRectF> &hulls) {
    follow(time, kUsualFrame);
    hulls.resize(mPieces.size());
    for (std::size_t i = mFirstOver; i < mPieces.size(); ++i)
      hulls[i] |= mPieces[i].item().sceneBoundingRect();
  }

  std::vector<Cover> coversOf(std::vector<QRectF> hulls) {
    std::vector<Cover> covers;
    const auto addInk = [&](const QString &name, const QImage &image, QPoint at) {
      for (const QRect &ink : inkOf(image, 4))
        covers.push_back({name, QRectF(ink.translated(at - mEmpty.mapAt))});
    };
    for (std::size_t i = mFirstOver; i < mPieces.size(); ++i) {
      LayoutPiece &piece = mPieces[i];
      // A legend is at its largest with all its entries.
      if (auto *legend = qobject_cast<QgsLayoutItemLegend *>(&piece.item()))
        legend->setLegendFilterByMapEnabled(false);
      for (const Time time : endsOfZoom(mCamera->camera)) {
        follow(time, kUsualFrame);
        const Page::Stamp stamp = piece.stamp(mSheet);
        hulls[i] |= piece.item().sceneBoundingRect();
        if (&piece.item() != mView && sprawls(piece.item()) && time == endsOfZoom(mCamera->camera).front())
          addInk(nameOf(piece.item()), stamp.image, stamp.at);
      }
      if (!sprawls(piece.item()))
        covers.push_back({nameOf(piece.item()), inView(hulls[i])});
    }
    QImage cutOff = blankImage({mCamera->camera.width(), mCamera->camera.height()}, 96);
    cutOff.fill(Qt::black);
    QPainter painter(&cutOff);
    painter.setCompositionMode(QPainter::CompositionMode_Clear);
    painter.translate(-mEmpty.mapAt);
    if (!mEmpty.mapShape.isEmpty())
      painter.setClipPath(mEmpty.mapShape);
    painter.fillRect(mSheet.pixels, Qt::black);
    painter.end();
    addInk(Text::tr("the edge of the layout's map"), cutOff, mEmpty.mapAt);
    return covers;
  }

private:
  /// Returns the maps beside the film's own, without those that have a time range of their own.
  QList<QgsLayoutItemMap *> otherMapsInTime() const {
    QList<QgsLayoutItemMap *> maps;
    for (QgsLayoutItem *item : itemsOf(*mLayout)) {
      auto *map = qobject_cast<QgsLayoutItemMap *>(item);
      if (map && map != mView && map->isVisible() && !map->isTemporal())
        maps << map;
    }
    return maps;
  }

  static QString nameOf(const QgsLayoutItem &item) {
    return Text::tr("the layout's item “%1”").arg(item.displayName());
  }

  /// Returns whether an item is a line, or lies over more than half of the map, as a border round the page
  /// does. Labels avoid only the ink of such an item, and not its box.
  bool sprawls(const QgsLayoutItem &item) const {
    const QRectF over = item.sceneBoundingRect() & sceneRectOf(*mView);
    return qobject_cast<const QgsLayoutItemPolyline *>(&item) ||
           over.width() * over.height() > mView->rect().width() * mView->rect().height() / 2;
  }

  QRectF inView(const QRectF &onPage) const {
    const QRectF pixels = mSheet.toPixels.mapRect(onPage).translated(-mEmpty.mapAt);
    return {pixels.topLeft() / mResolution, pixels.size() / mResolution};
  }

  void layOutSheet() {
    const QSize view = mCamera->sizeAt(mResolution);
    const QRectF map = sceneRectOf(*mView);
    const QRectF page = sceneRectOf(*mPaper);
    const double scale = view.width() / map.width();
    mEmpty.size = (page.size() * scale).toSize();
    mEmpty.mapAt = ((map.topLeft() - page.topLeft()) * scale).toPoint();
    const QTransform toPixels = QTransform()
                                    .translate(mEmpty.mapAt.x(), mEmpty.mapAt.y())
                                    .scale(scale, scale)
                                    .translate(-map.left(), -map.top());
    const double inch = mLayout->convertToLayoutUnits(QgsLayoutMeasurement(25.4));
    mSheet = {.toPixels = toPixels, .pixels = QRect(QPoint(), mEmpty.size), .dpi = scale * inch};
    if (const auto *clip = mView->itemClippingSettings(); clip->isActive())
      mEmpty.mapShape = (mView->sceneTransform() * mSheet.toPixels)
                            .map(clip->clipPathInMapItemCoordinates().constGet()->asQPainterPath());
    mEmpty.mapHidesPaper = QRect(mEmpty.mapAt, view) == mSheet.pixels && mEmpty.mapShape.isEmpty() &&
                           mView->hasBackground() && mView->backgroundColor().alpha() == 255;
  }

  void findWhatFollowsZoom() {
    for (LayoutPiece &piece : mPieces) {
      QList<QImage> images;
      for (const Time time : endsOfZoom(mCamera->camera)) {
        if (!piece.mayFollowZoom())
          continue;
        follow(time, kUsualFrame);
        piece.forgetImage();
        images << piece.stamp(mSheet).image;
      }
      if (images.value(0) != images.value(1))
        piece.followZoom();
    }
  }

  void follow(Time time, double length) {
    // Once all of the scene is marked as changed, Qt keeps no list of changes for a window that never comes.
    mLayout->update();
    const QgsMapSettings frame = mCamera->frameAt(time, length);
    mView->setTemporalRange(frame.temporalRange());
    if (mView->mapRotation() != frame.rotation())
      mView->setMapRotation(frame.rotation());
    mView->setExtent(frame.extent());
    const std::unique_ptr<QgsExpressionContextScope> variables = mCamera->variablesAt(time, length);
    if (std::ranges::any_of(mPieces, &LayoutPiece::needsLayoutVariables)) {
      for (const QString &name : variables->variableNames())
        setLayoutVariable(name, variables->variable(name));
    }
    const LayoutPiece::Moment moment{.time = time,
                                     .view = mCamera->camera.at(double(time)),
                                     .range = frame.temporalRange(),
                                     .variables = *variables};
    for (LayoutPiece &piece : mPieces)
      piece.follow(moment);
  }

  /// Replaces a variable of the layout. QGIS's own call would add to its lists in every frame.
  void setLayoutVariable(const QString &name, const QVariant &value) {
    QStringList names = mLayout->customProperty("variableNames").toStringList();
    QStringList values = mLayout->customProperty("variableValues").toStringList();
    if (const auto index = names.lastIndexOf(name); index >= 0 && index < values.size()) {
      names.removeAt(index);
      values.removeAt(index);
    }
    mLayout->setCustomProperty("variableNames", names << name);
    mLayout->setCustomProperty("variableValues", values << value.toString());
  }

  std::unique_ptr<QgsPrintLayout> mLayout;
  QgsLayoutItemMap *mView;
  QgsLayoutItem *mPaper = nullptr;
  const MapCamera *mCamera = nullptr;
  double mResolution = 1;
  Sheet mSheet;
  Page mEmpty;
  std::vector<LayoutPiece> mPieces;
  std::size_t mFirstOver = 0; ///< The pieces before this index lie under the map.
};

std::unique_ptr<FilmLayout> FilmLayout::named(const QString &name, const Run &run) {
  if (name.isEmpty())
    return nullptr;
  QgsProject *project = run.context().project();
  if (!project)
    fail(Text::tr("LAYOUT is “%1”, but no project is open. Give its project with --project_path.").arg(name));
  auto film = std::make_unique<FilmLayout>();
  const auto copy = [&] {
    const QgsProjectDirtyBlocker unchanged(project);
    QStringList names;
    for (const QgsPrintLayout *layout : project->layoutManager()->printLayouts()) {
      names << "“" + layout->name() + "”";
      if (layout->name() != name)
        continue;
      film->mStage.reset(std::make_unique<Stage>(*layout).release(), [](Stage *stage) {
        if (stage->thread() == QThread::currentThread())
          std::default_delete<Stage>()(stage);
        else
          stage->deleteLater();
      });
      film->mLook = film->mStage->mapLook();
      return;
    }
    fail(Text::tr("LAYOUT is “%1”, but the project has no such print layout. %2")
             .arg(name, names.isEmpty() ? Text::tr("Make one, or give its project with --project_path.")
                                        : Text::tr("Use one of %1.").arg(names.join(", "))));
  };
  runOnThreadOf(*project, copy, run.step({}, 0, 0));
  return film;
}

template <typename Work>
void FilmLayout::onStage(const Work &work, const Control &control) {
  control.throwIfCancelled();
  runOnThreadOf(*mStage, work, control);
}

void FilmLayout::replaceLayersOfOtherMaps(const StandInMaker &standInFor, const Control &control) {
  onStage([&] { mStage->replaceLayersOfOtherMaps(standInFor); }, control);
}

QSize FilmLayout::fit(const MapCamera &camera, double resolution, const Run &run, const Control &control) {
  QString warning;
  onStage([&] { warning = mStage->fit(camera, resolution); }, control);
  if (!warning.isEmpty())
    run.warn(warning);
  return mStage->size();
}

Page FilmLayout::pageAt(Time time, double length, const Control &control) {
  Page page;
  onStage([&] { page = mStage->pageAt(time, length); }, control);
  return page;
}

std::vector<Cover> FilmLayout::coversDuring(const Control &control) {
  std::vector<QRectF> hulls;
  for (const Time time : momentsToMeasure(mStage->camera().camera))
    onStage([&] { mStage->measure(time, hulls); }, control);
  std::vector<Cover> covers;
  onStage([&] { covers = mStage->coversOf(hulls); }, control);
  return covers;
}

} // namespace tl
