#include "processing/video/frame_describer.h"

#include "processing/input/styles/style_xml.h"

namespace tl {
namespace {

std::vector<double> numbersOf(const View &view) {
  return {view.centre.x, view.centre.y, view.rotation, view.pixelSize, view.tilt};
}

QSet<QString> timeVariablesOf(const QgsSymbol &symbol) {
  return timeVariablesIn(xmlOf(symbol).toString(-1));
}

QVariantList valuesOf(const QSet<QString> &names, const QgsExpressionContextScope *scope) {
  QVariantList values;
  for (const QString &name : names) {
    // The view already tells the extent, and two geometries never compare as equal.
    if (!name.startsWith("map_extent"))
      values << scope->variable(name);
  }
  return values;
}

} // namespace

std::vector<double> zoomsAround(Time time, const Camera &camera) {
  constexpr int kSteps = 16;
  constexpr double kMillisecondsPerStep = 12.5;
  const auto viewAt = [&](int step) {
    return camera.at(std::clamp(double(time) + step * kMillisecondsPerStep, double(camera.period().start),
                                double(camera.period().end)));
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

FrameDescriber::FrameDescriber(const Backdrop &backdrop, const FrameRenderer &renderer,
                               const FrameOptions &options, const TravellerStyle &traveller)
    : mLabels(renderer.labels()), mFades(backdrop.layers(), options.fade), mFade(options.fade),
      mShowsGround(options.content != Content::Labels),
      mShowsTraveller(mShowsGround && (options.marker || options.trail)),
      mGroundFollowsLabels(renderer.groundFollowsLabels()),
      mGroundVariables(mShowsGround ? backdrop.timeVariables() : QSet<QString>()),
      mTopVariables(renderer.timeVariables()) {
  if (mShowsTraveller)
    mTopVariables += timeVariablesOf(*traveller.marker) + timeVariablesOf(*traveller.trail) +
                     timeVariablesOf(*traveller.stop);
  for (const QgsMapLayer *layer : backdrop.layers()) {
    if (mShowsGround && backdrop.filmRows().contains(layer))
      mFilmRows.push_back(backdrop.filmRows().at(layer));
  }
}

std::optional<FrameDescription> FrameDescriber::next(const MapCamera &camera, Time time, double length,
                                                     std::shared_ptr<const Page> page) {
  FrameDescription description{.time = time, .length = length, .page = std::move(page)};
  const auto variables =
      mGroundVariables.isEmpty() && mTopVariables.isEmpty() ? nullptr : camera.variablesAt(time, length);
  State ground{numbersOf(camera.camera.at(double(time))), valuesOf(mGroundVariables, variables.get())};
  if (mShowsGround) {
    description.fades = mFades.at(time, camera);
    description.zooms = zoomsAround(time, camera.camera);
  }
  ground.numbers.insert(ground.numbers.end(), description.zooms.begin(), description.zooms.end());
  for (const auto &[layer, share] : description.fades)
    ground.numbers.push_back(share);
  for (const std::shared_ptr<const FilmRows> &rows : mFilmRows) {
    // The layer learns the frame's end from the map's clock time, so it is rounded here in the same way.
    const Time end = camera.clock.timeAt(camera.frameAt(time, length).temporalRange().end());
    ground.rows.push_back(rows->drawnIn({time, end}));
  }
  State top{mLabels.stateAt({.time = time, .length = length, .fade = mFade}, camera.camera.period()),
            valuesOf(mTopVariables, variables.get())};
  if (mShowsTraveller) {
    const Traveller now = camera.travellerAt(time);
    top.numbers.insert(top.numbers.end(), {now.position.x, now.position.y});
    top.variables << nullUnlessFinite(now.speed) << nullUnlessFinite(now.altitude);
  }

  const bool repeatsTop =
      mLast && top == mTop && (!description.page || description.page->looksLike(*mLast->page));
  description.repeatsGround = mLast && ground == mGround && (repeatsTop || !mGroundFollowsLabels);
  if (description.repeatsGround && repeatsTop)
    return std::nullopt;
  if (!description.repeatsGround)
    ++mGrounds;
  description.ground = mGrounds;
  mGround = std::move(ground);
  mTop = std::move(top);
  mLast = std::move(description);
  return mLast;
}

} // namespace tl
