#include "processing/film/camera/follow_camera_source.h"

#include "core/follow/follow_camera.h"
#include "processing/film/camera/followed_tracks.h"

#include <qgsproject.h>

namespace tl {
namespace {

std::vector<LonLat> placesOfTracks(const std::vector<FollowedTrack> &tracks) {
  std::vector<LonLat> places;
  for (const FollowedTrack &track : tracks)
    std::ranges::transform(track.fixes, std::back_inserter(places), &FollowedTrack::Fix::place);
  return places;
}

void warnOfLostPoints(const std::vector<FollowedPoint> &points, const Camera &camera, double scale,
                      const Run &run, const Control &control) {
  const SpanSet lost = whenAnyIsLost(points, camera, control);
  if (lost.empty())
    return;
  run.warn(
      Text::tr("At 1:%1, not all followed points stay in view: some are outside it for %2 s, first at %3 s. "
               "Raise SCALE, or leave it empty, or let FOLLOW name fewer.")
          .arg(QString::number(scale, 'f', 0), QString::number(toSeconds(lengthOf(lost)), 'f', 2),
               QString::number(toSeconds(lost.front().start), 'f', 2)));
}

void warnIfFollowAsksForView(const QString &follow, const Run &run) {
  for (const QString &variable : QgsExpression(follow).referencedVariables()) {
    if (variable == "map_scale" || variable == "map_rotation" || variable.startsWith("map_extent"))
      run.warn(Text::tr("FOLLOW asks for @%1, which has no true value there, since the view is made from "
                        "FOLLOW. Use the points' fields or the time.")
                   .arg(variable));
  }
}

/// Recordings of different days make a film in which each point is there for only a moment.
void warnIfMostlyNobody(const std::vector<FollowedTrack> &tracks, Span period, const Run &run) {
  SpanSet followed;
  for (const FollowedTrack &track : tracks)
    followed = united(std::move(followed), intersection(track.times, {period}));
  if (2 * lengthOf(followed) < period.length())
    run.warn(Text::tr("The followed points are there for only %1 s of the film's %2 s. Check that the tracks "
                      "are of the same day and clock, or set START_TIME and END_TIME.")
                 .arg(QString::number(toSeconds(lengthOf(followed)), 'f', 2),
                      QString::number(toSeconds(period.length()))));
}

} // namespace

FollowCameraSource::FollowCameraSource(const FollowCameraRequest &request, const Run &run)
    : mRequest(request), mCovers(request.screen, run) {
  if (const QgsProject *project = run.context().project(); project && !project->crs().isGeographic())
    mProjectCrs = project->crs();
}

QgsCoordinateReferenceSystem FollowCameraSource::chooseCrs(const std::vector<FollowedTrack> &tracks,
                                                           FollowedOnMap &onMap, const Run &run) const {
  QgsCoordinateReferenceSystem crs = mRequest.crs.isValid() ? mRequest.crs : mProjectCrs;
  if (!crs.isValid())
    crs = tracks.front().crs.isGeographic() ? conformalCrsFor(placesOfTracks(tracks)) : tracks.front().crs;
  onMap = followedOnMap(tracks, crs, run);
  if (onMap.isInOnePiece)
    return crs;
  if (!mRequest.crs.isValid()) {
    QgsCoordinateReferenceSystem centred = conformalCrsFor(placesOfTracks(tracks));
    if (FollowedOnMap other = followedOnMap(tracks, centred, run);
        other.isInOnePiece || onMap.points.empty()) {
      if (mProjectCrs.isValid())
        run.warn(
            Text::tr("The project's CRS cannot show the followed points in one piece, so another is used."));
      onMap = std::move(other);
      return centred;
    }
  }
  if (!onMap.points.empty())
    run.warn(
        Text::tr(
            "The edge of the map in %1 cuts through the followed points or their ways, so the camera may "
            "take the long way round.")
            .arg(shortCrsText(crs)) +
        (mRequest.crs.isValid() ? ' ' + Text::tr("Choose another CRS, or leave CRS empty.") : QString()));
  return crs;
}

MapCamera FollowCameraSource::make(const LayerMeasurers &layers, const Run &run, const Control &control,
                                   double &buildSeconds) {
  const Time duration = mRequest.duration;
  const QSize size = mRequest.viewSize;
  const Clock clock = mRequest.clock.clockFor(duration, survey(layers, run, control));
  // Until the points are known, the film has a clock but no view.
  MapCamera film{.camera = {{{.time = 0}, {.time = duration}}, size.width(), size.height()},
                 .clock = clock,
                 .crs = wgs84(),
                 .id = {}};
  const std::vector<FollowedTrack> tracks = followedTracksOf(layers, mRequest.follow, film, run, control);
  if (tracks.empty())
    fail(
        Text::tr("FOLLOW “%1” is true for no moving point in the film, which runs from %2 to %3. Correct the "
                 "expression or the times, or give “true” to follow all.")
            .arg(mRequest.follow, clockText(clock.secondsAt(0)),
                 clockText(clock.secondsAt(double(duration)))) +
        (layers.front()->options().maxPause > 0
             ? ' ' + Text::tr("A point is also absent between fixes that are more than MAX_PAUSE apart.")
             : QString()));
  warnIfFollowAsksForView(mRequest.follow, run);
  warnIfMostlyNobody(tracks, film.camera.period(), run);
  FollowedOnMap onMap;
  film.crs = chooseCrs(tracks, onMap, run);
  if (onMap.points.empty())
    fail(Text::tr("The map CRS, %1, cannot hold the followed points. Choose another CRS, or leave CRS empty.")
             .arg(shortCrsText(film.crs)));

  const Stopwatch watch;
  FollowOptions options{.width = size.width(),
                        .height = size.height(),
                        .duration = duration,
                        .pixelSize = mRequest.scale * pixelSizePerScaleIn(film.crs),
                        .northUp = mRequest.northUp,
                        .steady = mRequest.steady,
                        .tilt = mRequest.tilt,
                        .safeArea = mRequest.safeArea,
                        .metre = QgsUnitTypes::fromUnitToUnitFactor(compat::kMetres, film.crs.mapUnits())};
  // What a scale bar or a title covers depends on the view, so it is measured under a first camera.
  film.camera = followingCamera(onMap.points, options, control);
  options.covers = mCovers.foreseenFor(film, run, control);
  if (!options.covers.empty())
    film.camera = followingCamera(onMap.points, options, control);
  film.id = cameraId(film.camera, clock);
  // The film has no traveller. One that never moves gets neither a marker nor a trail, as in a still view.
  film.journey = {{.time = 0, .traveller = {.position = film.camera.at(0).centre}}};
  buildSeconds += watch.seconds();

  if (mRequest.scale > 0)
    warnOfLostPoints(onMap.points, film.camera, mRequest.scale, run, control);
  const auto [finest, coarsest] = rangeOf(film.camera, film.camera.period(), &View::pixelSize);
  const auto scaleText = [&](double pixelSize) {
    return QString::number(pixelSize / pixelSizePerScaleIn(film.crs), 'f', 0);
  };
  run.info(
      Text::tr(
          "Over the film, the camera follows %1 of the moving points, at scales from 1:%2 to 1:%3, in %4.")
          .arg(QString::number(onMap.points.size()), scaleText(finest), scaleText(coarsest),
               shortCrsText(film.crs)));
  return film;
}

} // namespace tl
