#include "processing/video/shot_list.h"

#include <qgssymbollayerutils.h>

namespace tl {
namespace {

std::vector<double> numbersOf(const View &view) {
  return {view.centre.x, view.centre.y, view.rotation, view.pixelSize};
}

/// For a fifth of a second each way, but never into a hold, so that a hold is one picture.
std::vector<double> zoomsAround(Time time, const Camera &camera) {
  constexpr int kSteps = 16;
  constexpr double kStep = 12.5;
  const auto viewAt = [&](int step) {
    return camera.at(
        std::clamp(double(time) + step * kStep, double(camera.period().start), double(camera.period().end)));
  };
  std::vector<double> zooms;
  for (int step = 1; step <= kSteps; ++step) {
    if (numbersOf(viewAt(step)) == numbersOf(viewAt(step - 1)) ||
        numbersOf(viewAt(-step)) == numbersOf(viewAt(1 - step)))
      break;
    zooms.insert(zooms.end(), {viewAt(-step).pixelSize / viewAt(0).pixelSize,
                               viewAt(step).pixelSize / viewAt(0).pixelSize});
  }
  return zooms;
}

QSet<QString> timeVariablesOf(const QgsSymbol &symbol) {
  QDomDocument document;
  document.appendChild(QgsSymbolLayerUtils::saveSymbol({}, &symbol, document, QgsReadWriteContext()));
  return timeVariablesIn(document.toString(-1));
}

QVariantList valuesOf(const QSet<QString> &names, const QgsExpressionContextScope *scope) {
  QVariantList values;
  for (const QString &name : names) {
    // The view tells those, and geometries are never equal.
    if (!name.startsWith("map_extent"))
      values << scope->variable(name);
  }
  return values;
}

} // namespace

ShotList::ShotList(const Backdrop &backdrop, const FrameRenderer &renderer, const FrameOptions &options,
                   const TravellerStyle &traveller)
    : mLabels(renderer.labels()), mFades(backdrop.layers(), options.fade), mFade(options.fade),
      mShowsGround(options.content != Content::Labels),
      mShowsTraveller(mShowsGround && (options.marker || options.trail)),
      mGroundFollowsLabels(renderer.groundFollowsLabels()),
      mGroundVariables(mShowsGround ? backdrop.timeVariables() : QSet<QString>()),
      mTopVariables(renderer.timeVariables()) {
  if (mShowsTraveller)
    mTopVariables += timeVariablesOf(*traveller.marker) + timeVariablesOf(*traveller.trail);
}

std::optional<Shot> ShotList::next(const MapCamera &camera, Time time, double length,
                                   std::shared_ptr<const Page> page) {
  Shot shot{time, length, std::move(page)};
  const auto variables =
      mGroundVariables.isEmpty() && mTopVariables.isEmpty() ? nullptr : camera.variablesAt(time, length);
  State ground{numbersOf(camera.camera.at(double(time))), valuesOf(mGroundVariables, variables.get())};
  if (mShowsGround) {
    shot.fades = mFades.at(time, camera);
    shot.zooms = zoomsAround(time, camera.camera);
  }
  ground.numbers.insert(ground.numbers.end(), shot.zooms.begin(), shot.zooms.end());
  for (const auto &[layer, share] : shot.fades)
    ground.numbers.push_back(share);
  State top{mLabels.stateAt({time, length, mFade}, camera.camera.period()),
            valuesOf(mTopVariables, variables.get())};
  if (const Traveller now = camera.travellerAt(time); mShowsTraveller) {
    top.numbers.insert(top.numbers.end(), {now.position.x, now.position.y});
    top.variables << nullUnlessFinite(now.speed) << nullUnlessFinite(now.altitude);
  }

  const bool repeatsTop = mLast && top == mTop && (!shot.page || shot.page->looksLike(*mLast->page));
  shot.repeatsGround = mLast && ground == mGround && (repeatsTop || !mGroundFollowsLabels);
  if (shot.repeatsGround && repeatsTop)
    return std::nullopt;
  shot.ground = shot.repeatsGround ? mGrounds : ++mGrounds;
  mGround = std::move(ground);
  mTop = std::move(top);
  return mLast = std::move(shot);
}

} // namespace tl
