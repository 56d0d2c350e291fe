// This is the part of LayerMeasurer that says which labels may lie at the end of a leader.

#include "processing/labels/measure/layer_measurer.h"

namespace tl {
namespace {

/// Unless WEIGHT is given, a floating name weighs this many times as much as its priority says. The still
/// labels that it passes then make way for it, and not it for them.
constexpr double kWeightOfFloatingName = 8;

/// A floating name rests this many pixels from its symbol. So a piece of its leader always shows, which tells
/// whose name it is where the points lie close.
constexpr double kRestingLeader = 8;

/// The name of an area may step this many pixels aside, which clears the corners of a stop's marker.
constexpr double kPixelsBesideStop = 0.75 * kRoomOfStopMarker;

bool holdsAnyStop(const QgsGeometry &area, const std::vector<Focus::Stop> &stops) {
  return std::ranges::any_of(stops, [&](const Focus::Stop &stop) {
    const QgsPointXY position(stop.position.x, stop.position.y);
    return area.boundingBox().contains(position) && area.contains(&position);
  });
}

/// A point whose layer has no symbol for it may be drawn as a plain dot.
double reachOfMovingSymbol(const std::optional<Box> &bounds) {
  constexpr double kReachOfPlainDot = 5;
  return bounds ? std::max({-bounds->left, bounds->right(), -bounds->bottom, bounds->top()})
                : kReachOfPlainDot;
}

} // namespace

std::shared_ptr<const LeaderLook> LayerMeasurer::leaderLookOf(const LabelLife &life, Spot nearest,
                                                              const Bearer &bearer, bool isPinned,
                                                              const Pass &pass) {
  const Measurement &first = life.first();
  const bool isPoint = bearer.shape.isNull();
  const bool isInArea = bearer.shape.type() == compat::kPolygonGeometry &&
                        (!first.placing || liesInside(first.placing->siting));
  // A leader runs to the feature, which is not where these labels are anchored or where their callouts end.
  const bool isPlacedElsewhere = first.setByHand || first.pointsAt || !first.generated.isNull();
  if (!(isPoint || isInArea) || isPlacedElsewhere || mTileRuleWeight || mChoosePlaces)
    return nullptr;
  const bool floats = isPoint && bearer.anchors.front().changesPosition();
  const double usual = floats ? mOptions.usualLeaderOfMovingPoint : 0;
  const double longest =
      mOptions.longestLeader.value_or(first.maximumDistance > 0 ? first.maximumDistance : usual);
  if (longest <= 0 && isInArea && !isPinned && holdsAnyStop(bearer.shape, pass.collector.stops)) {
    // The name can stand just beside the stop's marker, which needs no line.
    return std::make_shared<const LeaderLook>(
        LeaderLook{.rule = pass.firstRule + mLabels.movableTwinOf(first.rule),
                   .longestLeader = kPixelsBesideStop,
                   .centredText = life.centredBox().grown(mOptions.padding),
                   .nearText = {}});
  }
  // A still pin takes its own place, and the others make way.
  if (longest <= 0 || (isPinned && !floats))
    return nullptr;

  LeaderLook look{.rule = pass.firstRule + mLabels.leaderTwinOf(first.rule),
                  .longestLeader = longest,
                  .centredText = life.centredBox().grown(mOptions.padding),
                  .nearText = life.boxAt(nearest).grown(mOptions.padding),
                  .floats = floats,
                  .hasTail = mOptions.tail > 0,
                  .weightFactor = floats && !mWeight.isSet() ? kWeightOfFloatingName : 1};
  if (const std::optional<SymbolInk> symbol = life.largestSymbol())
    look.symbol = symbol->bounds;
  if (floats) {
    const Time start = life.measurements().front().first.start;
    const QgsFeature &fix = bearer.versions[indexOfVersionAt(bearer.versions, start)].feature;
    look.reachOfSymbol = reachOfMovingSymbol(mLabels.symbolBoundsOf(fix, start));
    // The name rests clear of its symbol, unless its settings fix an offset.
    if (first.isAroundPoint) {
      const Spot clear = steppedOff(Box().grown(std::min(longest, look.reachOfSymbol + kRestingLeader)),
                                    life.boxAt(nearest), nearest);
      look.nearText = look.nearText.moved(clear.offset - nearest.offset);
    }
  }
  // An area is too small for its name if a square of its size is narrower than that.
  if (isInArea)
    look.minPixelSize = std::sqrt(bearer.shape.area()) / look.centredText.width;
  return std::make_shared<const LeaderLook>(look);
}

} // namespace tl
