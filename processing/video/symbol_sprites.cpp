#include "processing/video/symbol_sprites.h"

#include "processing/input/source/timed_source.h"
#include "processing/input/styles/style_xml.h"
#include "processing/labels/style/play_expressions.h"
#include "processing/labels/typesetting/markers.h"
#include "processing/video/glide/spread_sprite.h"
#include "processing/video/sprite_smoothing.h"

#include <qgsexpressioncontextutils.h>
#include <qgssymbollayerutils.h>

namespace tl {

SymbolSprites::SymbolSprites(const QgsVectorLayer &activities)
    : mReferenceScale(referenceScaleOf(activities)), mOpacity(activities.opacity()),
      mExpressions(QgsExpressionContextUtils::globalProjectLayerScopes(&activities)) {
  const std::unique_ptr<QgsFeatureRenderer> renderer(activities.renderer() ? activities.renderer()->clone()
                                                                           : nullptr);
  for (const SymbolRule *group : symbolGroupsOf(renderer.get()))
    mRoot.appendChild(group->clone());
  const auto asksMore = [](const QString &, const QString &text) {
    return expression::asksMoreOfFrame(text);
  };
  QDomDocument rules;
  QgsSymbolMap savedApart;
  rules.appendChild(mRoot.save(rules, savedApart));
  mChoiceOfRule.add(rules.documentElement(), asksMore);
  mTimeVariables = mChoiceOfRule.timeVariables();
  for (SymbolRule *rule : mRoot.descendants()) {
    const QgsMarkerSymbol *stored = rule->symbol() ? markerIn(*rule->symbol()) : nullptr;
    if (!stored)
      continue;
    const QDomDocument xml = xmlOf(*stored);
    widenHairlines(xml);
    std::unique_ptr<QgsMarkerSymbol> symbol(
        QgsSymbolLayerUtils::loadSymbol<QgsMarkerSymbol>(xml.documentElement(), QgsReadWriteContext()));
    Marker &marker = mMarkers[symbol.get()];
    marker = {.symbol = symbol.get(),
              .layerOpacity = takeLayerOpacity(*symbol),
              .turnsWithMap = turnsWithMap(*symbol)};
    rule->setSymbol(symbol.release());
    marker.dependence.add(xml.documentElement(), asksMore);
    if (xml.toString().contains("AnimatedMarker"))
      marker.dependence.watch("@frame_number");
    if (mReferenceScale > 0)
      marker.dependence.followZoom();
    mTimeVariables += marker.dependence.timeVariables();
  }
  if (hasStoredTracks(activities))
    mExpressions.lastScope()->setVariable(variable::kMovedElsewhere, 1);
  mExpressions << std::make_unique<QgsExpressionContextScope>().release()
               << std::make_unique<QgsExpressionContextScope>().release();
  mExpressions.setFields(activities.fields());
}

QString SymbolSprites::stateOf(const Stamp &stamp, const std::vector<Marker *> &markers, const Frame &frame) {
  QString state = QString::number(stamp.changes);
  const auto add = [&](ViewDependence &dependence) {
    if (dependence.isConstant())
      return;
    mExpressions.setFeature(*stamp.row);
    state += ' ' + QString::number(dependence.bandOf(frame.settings.scale())) + ' ' +
             dependence.valuesIn(mExpressions);
    if (dependence.followsZoom())
      state += QString::number(frame.settings.mapUnitsPerPixel());
  };
  add(mChoiceOfRule);
  for (Marker *marker : markers) {
    add(marker->dependence);
    if (marker->turnsWithMap)
      state += ' ' + QString::number(frame.settings.rotation());
  }
  return state;
}

SymbolSprites::Image SymbolSprites::draw(const Stamp &stamp, const Frame &frame, QgsRenderContext &context) {
  // QGIS turns a marker with the map only if its feature is a point, and the row of a moving one is a line.
  QgsFeature row = *stamp.row;
  row.setGeometry(QgsGeometry::fromPointXY(QgsPointXY(row.geometry().vertexAt(0))));
  Image image;
  QList<QgsMarkerSymbol *> symbols;
  for (const QgsSymbol *symbol : symbolsDrawnBy(mRoot, row, context)) {
    if (const auto marker = mMarkers.find(symbol); marker != mMarkers.end()) {
      image.markers.push_back(&marker->second);
      symbols << marker->second.symbol;
    }
  }
  image.sprite = spriteOf(symbols, row, context, frame.resolution * frame.fineness, frame.resolution);
  if (!image.sprite.image.isNull()) {
    // A large symbol has a coarser image than was asked for.
    const double fineness = image.sprite.image.width() / image.sprite.area.width() / frame.resolution;
    if (const int side = qRound(fineness); side > 1)
      image.sprite = spread(image.sprite, side);
  }
  image.state = stateOf(stamp, image.markers, frame);
  return image;
}

void SymbolSprites::paint(QPainter &painter, const std::vector<Stamp> &stamps, const Frame &frame) {
  *mExpressions.scope(mExpressions.scopeCount() - 2) = frame.variables;
  // Most frames need no new image, and so no context.
  std::optional<QgsRenderContext> context;
  auto before = std::exchange(mImages, {});
  for (const Stamp &stamp : stamps) {
    auto known = before.extract(stamp.look);
    if (known && known.mapped().state == stateOf(stamp, known.mapped().markers, frame)) {
      mImages.insert(std::move(known));
    } else {
      if (!context) {
        context = QgsRenderContext::fromMapSettings(frame.settings);
        context->setExpressionContext(mExpressions);
        context->setSymbologyReferenceScale(mReferenceScale);
      }
      mImages[stamp.look] = draw(stamp, frame, *context);
    }
    const Image &image = mImages[stamp.look];
    if (image.sprite.image.isNull())
      continue;
    painter.save();
    painter.setRenderHint(QPainter::SmoothPixmapTransform);
    painter.setOpacity(stamp.opacity * mOpacity * image.markers.front()->layerOpacity);
    painter.translate(stamp.at);
    painter.scale(frame.zoom, frame.zoom);
    painter.drawImage(image.sprite.area, image.sprite.image);
    painter.restore();
  }
}

} // namespace tl
