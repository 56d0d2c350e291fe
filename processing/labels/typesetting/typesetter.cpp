#include "processing/labels/typesetting/typesetter.h"

#include "processing/qgis/frame_scope.h"

#include <feature.h>
#include <labelposition.h>
#include <layer.h>
#include <pal.h>
#include <qgsexpressioncontextutils.h>
#include <qgslabelingengine.h>
#include <qgssymbol.h>
#include <qgstextlabelfeature.h>
#include <qgsvectorlayerlabelprovider.h>

#include <QPainter>
#include <qgscallout.h>

namespace tl {
namespace {

/// A view of this many pixels holds the whole world at any usual scale.
constexpr double kUnclippedPixels = 1e9;

template <typename List>
List providersTakenBy(void (RuleTree::Rule::*)(QgsRenderContext &, QSet<QString> &, List &));
/// This type is a map from rule to provider, or in newer QGIS a vector of such pairs.
using Providers = decltype(providersTakenBy(&RuleTree::Rule::prepare));

void add(auto &providers, RuleTree::Rule &rule, QgsVectorLayerLabelProvider *provider) {
  if constexpr (requires { providers.keys(); })
    providers[&rule] = provider;
  else
    providers.emplace_back(&rule, provider);
}

QgsVectorLayerLabelProvider *providerOf(const auto &providers, RuleTree::Rule &rule) {
  if constexpr (requires { providers.keys(); }) {
    return providers.value(&rule);
  } else {
    const auto found = std::ranges::find(providers, &rule, [](auto &entry) { return entry.first; });
    return found == providers.end() ? nullptr : found->second;
  }
}

int quadrantOf(const auto &position) {
  if constexpr (requires { position.getQuadrant(); })
    return int(position.getQuadrant());
  else
    return int(position.quadrant());
}

/// Returns how far from its point QGIS may move a label, in map units, and makes QGIS offer only the nearest
/// places from now on. Before QGIS 3.38 there is no such setting, and the result is 0.
double takeMaximumDistance(auto &label) {
  if constexpr (requires { label.maximumDistance(); }) {
    const double distance = label.maximumDistance();
    label.setMaximumDistance(0);
    return distance;
  } else {
    return 0;
  }
}

Point centreOf(const pal::LabelPosition &position) {
  return {(position.getX(0) + position.getX(2)) / 2, (position.getY(0) + position.getY(2)) / 2};
}

} // namespace

struct Typesetter::Engine {
  /// `pal` reads a label's placement from its layer.
  struct Placer {
    QgsVectorLayerLabelProvider *provider = nullptr;
    std::unique_ptr<pal::Layer> own;
    std::unique_ptr<pal::Layer> overPoint;
  };

  explicit Engine(const RuleTree &from) : rules(from) {}

  std::unique_ptr<pal::Layer> layerFor(QgsVectorLayerLabelProvider &provider,
                                       compat::LabelPlacement placement) {
    constexpr double kDefaultPriority = 0.5;
    auto layer = std::make_unique<pal::Layer>(&provider, QString(), placement, kDefaultPriority,
                                              /*active=*/true, /*toLabel=*/true, &pal);
    layer->setUpsidedownLabels(decltype(layer->upsidedownLabels())(provider.upsidedownLabels()));
    return layer;
  }

  RuleTree rules;
  QImage blank{1, 1, QImage::Format_ARGB32_Premultiplied};
  QPainter idlePainter{&blank};
  /// The labeling engine owns the providers.
  QgsDefaultLabelingEngine labeling;
  QgsRenderContext context;
  Providers providers;
  pal::Pal pal;
  /// There is one placer for each rule.
  std::vector<Placer> placers;
  double pixelSize = 1;
  int labelCount = 0;
};

Typesetter::Typesetter(const LabeledLayer &layer, const QgsMapSettings &view)
    : mEngine(std::make_unique<Engine>(layer.rules)) {
  Engine &engine = *mEngine;
  engine.pixelSize = view.mapUnitsPerPixel();
  QgsMapSettings unclipped = view;
  unclipped.setExtentBuffer(kUnclippedPixels * engine.pixelSize);
  // Sprites have more pixels than the view, so nothing may be rasterised before them.
  unclipped.setFlag(Qgis::MapSettingsFlag::ForceVectorOutput);
  engine.labeling.setMapSettings(unclipped);
  QgsRenderContext &context = engine.context = QgsRenderContext::fromMapSettings(unclipped);
  context.setPainter(&engine.idlePainter);
  context.setLabelingEngine(&engine.labeling);
  context.setSymbologyReferenceScale(layer.referenceScale);
  context.setCoordinateTransform(
      QgsCoordinateTransform(layer.crs, view.destinationCrs(), view.transformContext()));
  context.setExpressionContext(layer.expressions);
  context.expressionContext() << frameScopeOf(view).release()
                              << std::make_unique<QgsExpressionContextScope>().release();
  context.expressionContext().setFields(layer.fields);

  for (int rule = 0; rule < engine.rules.size(); ++rule) {
    auto provider = std::make_unique<QgsVectorLayerLabelProvider>(
        layer.geometryType, layer.fields, layer.crs, QString::number(rule), &engine.rules.settings(rule),
        nullptr, QStringLiteral("labels"));
    provider->setEngine(&engine.labeling);
    add(engine.providers, engine.rules.rule(rule), provider.release());
  }
  // This deletes the providers of rules that cannot work.
  QSet<QString> attributes;
  engine.rules.root().prepare(context, attributes, engine.providers);
  for (int rule = 0; rule < engine.rules.size(); ++rule) {
    Engine::Placer &placer = engine.placers.emplace_back();
    placer.provider = providerOf(engine.providers, engine.rules.rule(rule));
    if (!placer.provider)
      continue;
    engine.labeling.addProvider(placer.provider);
    placer.provider->startRender(context);
    placer.own = engine.layerFor(*placer.provider, placer.provider->placement());
    placer.overPoint = engine.layerFor(*placer.provider, compat::LabelPlacement::OverPoint);
  }
}

Typesetter::~Typesetter() {
  for (const Engine::Placer &placer : mEngine->placers) {
    if (placer.provider)
      placer.provider->stopRender(mEngine->context);
  }
}

QgsRenderContext &Typesetter::context() {
  return mEngine->context;
}

bool Typesetter::isWornOut() const {
  constexpr int kMostLabels = 1000;
  return mEngine->labelCount > kMostLabels;
}

void Typesetter::setFrame(double scale, const QgsExpressionContextScope &variables) {
  context().setRendererScale(scale);
  QgsExpressionContext &expressions = context().expressionContext();
  *expressions.scope(expressions.scopeCount() - 2) = variables;
}

std::vector<TypesetLabel> Typesetter::set(const QgsFeature &feature, const QList<QgsSymbol *> &symbols) {
  QgsExpressionContext &expressions = context().expressionContext();
  expressions.setFeature(feature);
  QgsGeometry bounds;
  if (QgsFeature copy = feature; !symbols.isEmpty()) {
    bounds = QgsVectorLayerLabelProvider::getPointObstacleGeometry(copy, context(), symbols);
    QgsExpressionContextUtils::updateSymbolScope(symbols.front(), expressions.lastScope());
  }
  std::vector<TypesetLabel> labels;
  const auto registered =
      mEngine->rules.root().registerFeature(feature, context(), mEngine->providers, bounds);
  for (QgsLabelFeature *label : std::get<1>(registered)) {
    ++mEngine->labelCount;
    for (int rule = 0; rule < mEngine->rules.size(); ++rule) {
      QgsVectorLayerLabelProvider *provider = mEngine->placers[rule].provider;
      // A label does not know its rule, but it is the last that the rule's provider took.
      const QList<QgsLabelFeature *> taken =
          provider ? provider->labelFeatures(context()) : QList<QgsLabelFeature *>();
      if (!taken.isEmpty() && taken.back() == label && provider->settings().drawLabels)
        labels.emplace_back(*this, rule, *label);
    }
  }
  return labels;
}

/// This holds the positions that `pal` finds for a label, and keeps alive what they point to.
struct TypesetLabel::Positions {
  Positions(QgsLabelFeature &label, Point at, pal::Layer &layer, Spot spot, double pixelSize, pal::Pal &pal)
      : point(QgsGeos::asGeos(QgsGeometry::fromPointXY({at.x, at.y}))),
        part(std::make_unique<pal::FeaturePart>(&label, point.get())) {
    const Point side = spot.toCentre({2, 2});
    label.setLayer(&layer);
    label.setQuadOffset({side.x, side.y});
    label.setPositionOffset({spot.offset.x * pixelSize, spot.offset.y * pixelSize});
    all = part->createCandidates(&pal);
  }

  /// This constructor finds the positions along the label's own line.
  Positions(QgsLabelFeature &label, pal::Layer &layer, pal::Pal &pal)
      : part(std::make_unique<pal::FeaturePart>(&label, label.geometry())) {
    label.setLayer(&layer);
    all = part->createCandidates(&pal);
  }

  geos::unique_ptr point;
  std::unique_ptr<pal::FeaturePart> part;
  std::vector<std::unique_ptr<pal::LabelPosition>> all;
};

TypesetLabel::TypesetLabel(Typesetter &typesetter, int rule, QgsLabelFeature &feature)
    : mTypesetter(&typesetter), mRule(rule), mFeature(&feature),
      mMaximumDistance(takeMaximumDistance(feature) / typesetter.mEngine->pixelSize) {
  const QgsPoint vertex = QgsGeometry(QgsGeos::fromGeos(feature.geometry())).vertexAt(0);
  mVertex = {vertex.x(), vertex.y()};
  const QPointF side = feature.quadOffset();
  mOwnSpot = {int(3 * (1 - side.y()) + 1 + side.x()),
              Point{feature.positionOffset().x(), feature.positionOffset().y()} *
                  (1 / typesetter.mEngine->pixelSize)};
  feature.setPermissibleZone({});
}

const QgsPalLayerSettings &TypesetLabel::settings() const {
  return mTypesetter->mEngine->placers[mRule].provider->settings();
}

QgsRenderContext &TypesetLabel::context() const {
  return mTypesetter->context();
}

QString TypesetLabel::text() const {
  return mFeature->labelText();
}

QFont TypesetLabel::font() const {
  return static_cast<QgsTextLabelFeature *>(mFeature)->definedFont();
}

double TypesetLabel::priority() const {
  // QGIS stores the priority as a cost from 0 to 1, or a negative number if it is not data-defined.
  return mFeature->priority() < 0 ? settings().priority : std::round(1e7 * (1 - mFeature->priority())) / 1e6;
}

double TypesetLabel::zIndex() const {
  return mFeature->zIndex();
}

bool TypesetLabel::isAlwaysShown() const {
  return mFeature->alwaysShow() || compat::mayOverlap(settings(), context().expressionContext());
}

double TypesetLabel::angle() const {
  return mFeature->hasFixedAngle() ? std::remainder(-degrees(mFeature->fixedAngle()), 360) : 0;
}

bool TypesetLabel::turnsWithMap() const {
  bool isDefined = false;
  context().expressionContext().setOriginalValueVariable(settings().angleOffset);
  settings().dataDefinedProperties().valueAsDouble(int(QgsPalLayerSettings::Property::LabelRotation),
                                                   context().expressionContext(), 0, &isDefined);
  return isDefined;
}

QgsGeometry TypesetLabel::shape() const {
  return mFeature->feature().geometry();
}

bool TypesetLabel::labelsEveryPart() const {
  return compat::labelsEveryPart(*mFeature);
}

bool TypesetLabel::isSetByHand() const {
  return mFeature->hasFixedPosition();
}

Point TypesetLabel::anchor() const {
  return isSetByHand() ? Point{mFeature->anchorPosition().x(), mFeature->anchorPosition().y()} : mVertex;
}

QPointF TypesetLabel::anchorOnView() const {
  // QGIS has turned the geometry already.
  QgsMapToPixel unturned = context().mapToPixel();
  unturned.setMapRotation(0, 0, 0);
  return unturned.transform(anchor().x, anchor().y).toQPointF();
}

std::optional<Point> TypesetLabel::calloutEnd() const {
  const QgsCallout *callout = settings().callout();
  const auto coordinate = [&](QgsCallout::Property axis) {
    return callout
               ? callout->dataDefinedProperties().valueAsDouble(int(axis), context().expressionContext(), NAN)
               : NAN;
  };
  const Point end{coordinate(QgsCallout::Property::DestinationX),
                  coordinate(QgsCallout::Property::DestinationY)};
  return end.isFinite() ? std::optional(end) : std::nullopt;
}

Point TypesetLabel::toPixels(Point inLayerCrs) const {
  try {
    const QPointF offset =
        context()
            .mapToPixel()
            .transform(context().coordinateTransform().transform(inLayerCrs.x, inLayerCrs.y))
            .toQPointF() -
        anchorOnView();
    return {offset.x(), -offset.y()};
  } catch (const QgsCsException &) {
    return {};
  }
}

double TypesetLabel::distance() const {
  return mFeature->distLabel() / mTypesetter->mEngine->pixelSize;
}

std::optional<Box> TypesetLabel::symbolBounds() const {
  if (mFeature->symbolSize().isEmpty())
    return std::nullopt;
  // The bounds of a multipoint's symbols are a polygon for each point.
  const QgsRectangle bounds =
      mFeature->obstacleSettings().obstacleGeometry().asGeometryCollection().value(0).boundingBox();
  const double pixelSize = mTypesetter->mEngine->pixelSize;
  return Box{.left = (bounds.xMinimum() - mVertex.x) / pixelSize,
             .bottom = (bounds.yMinimum() - mVertex.y) / pixelSize,
             .width = bounds.width() / pixelSize,
             .height = bounds.height() / pixelSize};
}

TypesetLabel::Positions TypesetLabel::positionsAt(Spot spot) const {
  Typesetter::Engine &engine = *mTypesetter->mEngine;
  if (spot.quadrant == Spot::kAlongLine)
    return {*mFeature, *engine.placers[mRule].own, engine.pal};
  return {*mFeature, mVertex, *engine.placers[mRule].overPoint, spot, engine.pixelSize, engine.pal};
}

Placing TypesetLabel::placing(Siting siting) const {
  return placingOf(*mFeature, settings(), siting, context().expressionContext(),
                   mTypesetter->mEngine->pixelSize);
}

std::vector<Spot> TypesetLabel::spots() const {
  if (isSetByHand())
    return {{Spot::kSetByHand}};
  if (settings().placement == compat::LabelPlacement::OverPoint)
    return {mOwnSpot};
  if (settings().placement == compat::LabelPlacement::Curved &&
      QgsGeos::fromGeos(mFeature->geometry())->wkbType() == compat::WkbType::LineString)
    return std::vector<Spot>(positionsAt({Spot::kAlongLine}).all.empty() ? 0 : 1, {Spot::kAlongLine});
  Typesetter::Engine &engine = *mTypesetter->mEngine;
  Positions own(*mFeature, mVertex, *engine.placers[mRule].own, mOwnSpot, engine.pixelSize, engine.pal);
  std::stable_sort(own.all.begin(), own.all.end(),
                   [](auto &a, auto &b) { return a->cost() < b->cost() - 1e-9; });
  const bool hasOwnQuadrant = mFeature->hasFixedQuadrant() && own.all.size() == 1;
  std::vector<Spot> spots;
  for (const auto &position : own.all) {
    Spot &spot = spots.emplace_back(Spot{hasOwnQuadrant ? mOwnSpot.quadrant : quadrantOf(*position)});
    spot.offset = (centreOf(*position) - mVertex) * (1 / engine.pixelSize) -
                  Rotation::ofDegrees(angle()).apply(
                      spot.toCentre(QSizeF(position->getWidth(), position->getHeight()) / engine.pixelSize));
  }
  return spots;
}

TypesetLabel::Layout TypesetLabel::layoutAt(Spot spot) const {
  const double pixelSize = mTypesetter->mEngine->pixelSize;
  if (spot.quadrant == Spot::kAlongLine) {
    const Positions positions = positionsAt(spot);
    Envelope letters;
    for (const pal::LabelPosition *letter = positions.all.front().get(); letter;
         letter = letter->nextPart()) {
      for (int corner = 0; corner < 4; ++corner)
        letters.include((Point{letter->getX(corner), letter->getY(corner)} - mVertex) * (1 / pixelSize));
    }
    return {mix(letters.low, letters.high, 0.5),
            {letters.high.x - letters.low.x, letters.high.y - letters.low.y}};
  }
  if (!isSetByHand() && !mFeature->hasFixedAngle()) {
    const QSizeF size = mFeature->size() / pixelSize;
    return {spot.offset + spot.toCentre(size), size};
  }
  const Positions positions = positionsAt(spot);
  const pal::LabelPosition &position = *positions.all.front();
  return {(centreOf(position) - anchor()) * (1 / pixelSize),
          QSizeF(position.getWidth(), position.getHeight()) / pixelSize};
}

void TypesetLabel::draw(QPainter &painter, Spot spot, Part part) const {
  Typesetter::Engine &engine = *mTypesetter->mEngine;
  const Positions positions = positionsAt(spot);
  painter.save();
  painter.translate(-anchorOnView());
  engine.context.setPainter(&painter);
  engine.context.setPainterFlagsUsingContext();
  if (part == Part::Callout)
    engine.placers[mRule].provider->drawLabelBackground(engine.context, positions.all.front().get());
  else
    engine.placers[mRule].provider->drawLabel(engine.context, positions.all.front().get());
  engine.context.setPainter(&engine.idlePainter);
  painter.restore();
}

} // namespace tl
