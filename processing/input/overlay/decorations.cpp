#include "processing/input/overlay/decorations.h"

#include "processing/input/styles/view_dependence.h"
#include "processing/qgis/messages.h"

#include <qgsannotation.h>
#include <qgsannotationmanager.h>
#include <qgsexpressioncontextutils.h>
#include <qgslayertree.h>

namespace tl {
namespace {

void draw(Decoration &decoration, QPainter &painter, QgsRenderContext &context) {
  painter.save();
  painter.setRenderHint(QPainter::Antialiasing);
  context.setPainter(&painter);
  decoration.draw(context);
  context.setPainter(nullptr);
  painter.restore();
}

QRectF inkIn(Decoration &decoration, const QgsMapSettings &view) {
  QImage image = blankImage(view.outputSize(), 96);
  QPainter painter(&image);
  QgsRenderContext context = QgsRenderContext::fromMapSettings(view);
  decoration.layOut(view, context);
  draw(decoration, painter, context);
  painter.end();
  const QList<QRect> ink = inkOf(image, 2);
  return std::accumulate(ink.begin(), ink.end(), QRect(), std::mem_fn(&QRect::united));
}

} // namespace

Decorations::Decorations(const QgsProject *project, bool hasLayout, const QList<QgsMapLayer *> *shown,
                         double resolution) {
  if (!project)
    return;
  mExpressions << QgsExpressionContextUtils::globalScope()
               << QgsExpressionContextUtils::projectScope(project);
  mTransforms = project->transformContext();
  using Reader = std::unique_ptr<Decoration> (*)(const DecorationSettings &);
  const std::initializer_list<std::tuple<const char *, QString, Reader>> kinds{
      {"Grid", Text::tr("the grid"), nullptr},
      {"Image", Text::tr("the image"), imageOf},
      {"TitleLabel", Text::tr("the title"), titleOf},
      {"CopyrightLabel", Text::tr("the copyright label"), copyrightOf},
      {"NorthArrow", Text::tr("the north arrow"), northArrowOf},
      {"ScaleBar", Text::tr("the scale bar"), scaleBarOf}};
  for (const auto &[scope, name, read] : kinds) {
    const DecorationSettings settings(*project, scope);
    if (!settings.flag("Enabled", false))
      continue;
    for (const char *entry : {"Label", "Font", "TextFormat"})
      mTimeVariables += timeVariablesIn(hasLayout ? QString() : settings.text(entry));
    if (hasLayout)
      mProblems << Text::tr("LAYOUT takes the place of the project's decorations, so %1 is left out. Add it "
                            "to the layout if you want it.")
                       .arg(name);
    else if (!read)
      mProblems << Text::tr(
          "The project's grid decoration is left out. For a grid, use a LAYOUT whose map has one.");
    else if (auto decoration = read(settings))
      mItems.emplace_back(name, std::move(decoration));
    else
      mProblems << Text::tr(
                       "The image decoration “%1” cannot be read, and is left out. Choose its file again "
                       "under View ▸ Decorations.")
                       .arg(settings.text("ImagePath").left(200));
  }
  const QList<QgsMapLayer *> layers = shown ? *shown : project->layerTreeRoot()->checkedLayers();
  for (const QgsAnnotation *annotation : project->annotationManager()->annotations()) {
    if (annotation->isVisible() && (!annotation->mapLayer() || layers.contains(annotation->mapLayer())))
      mItems.emplace_back(Text::tr("an annotation"), noteOf(*annotation, resolution));
  }
}

Decorations Decorations::withCredit(const QString &text) && {
  if (!text.isEmpty())
    mItems.emplace_back(Text::tr("the basemap's credit"), creditSaying(text));
  return std::move(*this);
}

std::vector<Cover> Decorations::layOut(const QgsMapSettings &view) {
  std::vector<Cover> covers;
  QgsRenderContext context = mItems.empty() ? QgsRenderContext() : QgsRenderContext::fromMapSettings(view);
  for (const auto &[name, decoration] : mItems) {
    const QRectF box = decoration->layOut(view, context);
    if (!decoration->movesWithMap())
      covers.push_back({name, box});
  }
  return covers;
}

void Decorations::paint(QPainter &painter, const QgsMapSettings &view) {
  QgsRenderContext context = mItems.empty() ? QgsRenderContext() : QgsRenderContext::fromMapSettings(view);
  for (const auto &item : mItems)
    draw(*item.second, painter, context);
}

std::vector<Cover> Decorations::coversDuring(const MapCamera &camera, const Control &control) {
  const auto viewAt = [&](Time time) {
    QgsMapSettings view = camera.frameAt(time, kUsualFrame);
    view.setTransformContext(mTransforms);
    QgsExpressionContext expressions = mExpressions;
    view.setExpressionContext(expressions << camera.variablesAt(time, kUsualFrame).release());
    return view;
  };
  struct Extent {
    QRectF hull;
    QRectF largest;
    Time largestAt = 0;
  };
  std::vector<Extent> extents(mItems.size());
  for (const Time time : mItems.empty() ? std::vector<Time>() : momentsToMeasure(camera.camera)) {
    control.throwIfCancelled();
    const QgsMapSettings view = viewAt(time);
    QgsRenderContext context = QgsRenderContext::fromMapSettings(view);
    for (std::size_t i = 0; i < mItems.size(); ++i) {
      const QRectF box =
          mItems[i].second->movesWithMap() ? QRectF() : mItems[i].second->layOut(view, context);
      extents[i].hull |= box;
      if (box.width() * box.height() > extents[i].largest.width() * extents[i].largest.height()) {
        extents[i].largest = box;
        extents[i].largestAt = time;
      }
    }
  }
  std::vector<Cover> covers;
  for (std::size_t i = 0; i < mItems.size(); ++i) {
    const auto &[hull, box, time] = extents[i];
    if (hull.isEmpty())
      continue;
    // A halo or a shadow reaches as far beyond each frame's box as beyond this one.
    const QRectF ink = inkIn(*mItems[i].second, viewAt(time)) | box;
    covers.push_back(
        {mItems[i].first, hull.adjusted(ink.left() - box.left(), ink.top() - box.top(),
                                        ink.right() - box.right(), ink.bottom() - box.bottom())});
  }
  return covers;
}

} // namespace tl
