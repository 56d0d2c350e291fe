#include "processing/film/camera/tour_camera_source.h"

#include "core/camera/framing.h"
#include "core/camera/tour_journey.h"
#include "core/geometry/geos.h"
#include "processing/film/camera/stop_places.h"
#include "processing/film/camera/story_clock.h"
#include "processing/film/camera/usual_hold.h"

namespace tl {
namespace {

/// This many pixels stay free beside a stop, and above and below it.
constexpr Point kRoomAroundStop{40, 30};
/// A stop that is a point is shown at the first of these scales if it has no neighbour. Otherwise the
/// distance to its neighbour gives it a scale between the other two.
constexpr double kLoneScale = 25'000;
constexpr double kFinestScale = 2000;
constexpr double kCoarsestScale = 10'000'000;

std::vector<Point> verticesIn(const QgsGeometry &shape) {
  std::vector<Point> points;
  for (auto vertex = shape.vertices_begin(); vertex != shape.vertices_end(); ++vertex)
    points.push_back({(*vertex).x(), (*vertex).y()});
  return points;
}

Envelope boundsOf(const std::vector<Point> &shape) {
  Envelope bounds;
  for (const Point point : shape)
    bounds.include(point);
  return bounds;
}

Point middleOf(const std::vector<Point> &shape) {
  const Envelope bounds = boundsOf(shape);
  return mix(bounds.low, bounds.high, 0.5);
}

/// For a stop that lies at both edges of the map, this returns its points at the edge where they reach
/// farther.
std::vector<Point> widerSideOfSeam(const Whereabouts &stop, const MapProjection &fromDegrees) {
  std::array<std::vector<Point>, 2> sides;
  for (const std::vector<LonLat> &part : stop) {
    for (const LonLat place : part) {
      if (const Point point = fromDegrees.toMap(Point{std::remainder(place.lon, 360), place.lat});
          point.isFinite())
        sides[crossesSeam(stop.front().front(), place, fromDegrees) ? 1 : 0].push_back(point);
    }
  }
  return std::ranges::max(sides, {}, [](const std::vector<Point> &side) {
    return side.empty() ? -1 : (boundsOf(side).high - boundsOf(side).low).length();
  });
}

/// Returns the distance from each point to the nearest one that is elsewhere. It is infinite if there is
/// none.
std::vector<double> distancesToNeighbours(const std::vector<Point> &points) {
  std::vector<std::size_t> order(points.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](std::size_t i) { return points[i].x; });
  std::vector<double> distances(points.size(), HUGE_VAL);
  for (std::ptrdiff_t own = 0; own < std::ssize(order); ++own) {
    double &nearest = distances[order[own]];
    for (const int way : {-1, 1}) {
      for (std::ptrdiff_t other = own + way; other >= 0 && other < std::ssize(order); other += way) {
        const Point apart = points[order[other]] - points[order[own]];
        if (std::abs(apart.x) >= nearest)
          break;
        nearest = apart.length() > 0 ? std::min(nearest, apart.length()) : nearest;
      }
    }
  }
  return distances;
}

/// Returns the view that shows a bookmark, whose extent turns with the view.
View viewOfBookmark(const std::vector<Point> &outline, double rotation, const Framing &framing,
                    double finest) {
  Box bounds = Box().moved(outline.front());
  for (const Point point : outline)
    bounds = bounds.hull(Box().moved(point));
  return framing.viewOf(
      Box::around(Rotation::ofDegrees(rotation).apply(bounds.centre()), {bounds.width, bounds.height}),
      rotation, {}, finest);
}

/// Returns the view of a stop that `keepsScale`. Where the frame cuts off its sides, a stop without a card
/// moves so that the closer view after or before it lies at the same share of the frame as it did.
View viewAtOwnScale(std::size_t index, const WishedStop &stop,
                    const std::vector<std::vector<Point>> &outlines, QSize frame, double finest) {
  const auto sizeOf = [&](std::size_t i) { return boundsOf(outlines[i]).high - boundsOf(outlines[i]).low; };
  const Point size = sizeOf(index);
  View view{.centre = middleOf(outlines[index]),
            .rotation = stop.rotation,
            .pixelSize = std::max(finest, pixelSizeKeepingScale({size.x, size.y}, frame))};
  const Rotation turn = Rotation::ofDegrees(stop.rotation);
  // Before the first stop, the index wraps round to one that is too large.
  for (const std::size_t other : {index + 1, index - 1}) {
    if (stop.hasCard() || other >= outlines.size() || 2 * sizeOf(other).length() > size.length())
      continue;
    const Point toCloser = turn.apply(middleOf(outlines[other]) - view.centre);
    if (!Box::around({}, size).contains(Box().moved(toCloser)))
      continue;
    const Point shareCutOff{std::max(0.0, 1 - frame.width() * view.pixelSize / size.x),
                            std::max(0.0, 1 - frame.height() * view.pixelSize / size.y)};
    view.centre =
        view.centre +
        Rotation::ofDegrees(-stop.rotation).apply({toCloser.x * shareCutOff.x, toCloser.y * shareCutOff.y});
    break;
  }
  return view;
}

} // namespace

TourCameraSource::TourCameraSource(const TourCameraRequest &request, const Run &run)
    : mStops(request.stops, run), mCovers(request.screen, run), mClock(request.clock),
      mDuration(request.duration), mDrift(request.drift), mSize(request.viewSize), mChosenCrs(request.crs) {
  if (const QgsProject *project = run.context().project(); project && !project->crs().isGeographic())
    mProjectCrs = project->crs();
}

TourCameraSource::Mapped TourCameraSource::mappedIn(const QgsCoordinateReferenceSystem &crs,
                                                    const std::vector<WishedStop> &stops,
                                                    const std::vector<Whereabouts> &places, const Run &run) {
  const MapProjection fromDegrees(wgs84(), crs, run.context().transformContext());
  Mapped mapped{crs};
  for (std::size_t i = 0; i < stops.size(); ++i) {
    run.checkCancelled();
    std::vector<Point> &shape = mapped.shapes.emplace_back();
    const LonLat first = places[i].front().front();
    // Its first point stands for a stop, as do its ends to the west and to the east.
    std::pair<LonLat, LonLat> ends{first, first};
    const auto eastOfFirst = [&](LonLat place) { return std::remainder(place.lon - first.lon, 360); };
    for (const std::vector<LonLat> &part : places[i]) {
      for (const LonLat place : part) {
        if (const Point point = fromDegrees.toMap(Point{std::remainder(place.lon, 360), place.lat});
            point.isFinite())
          shape.push_back(point);
        ends = {std::ranges::min(ends.first, place, {}, eastOfFirst),
                std::ranges::max(ends.second, place, {}, eastOfFirst)};
      }
    }
    const auto isHeld = [&](LonLat place) {
      const Point source{std::remainder(place.lon, 360), std::clamp(place.lat, -89.0, 89.0)};
      return fromDegrees.holds(source, fromDegrees.toMap(source));
    };
    if (shape.empty() || !isHeld(ends.first) || !isHeld(ends.second))
      mapped.lost = mapped.lost.isEmpty() ? stops[i].title : mapped.lost;
    else if (stops[i].crs == crs)
      shape = verticesIn(stops[i].shape);
    // A bookmark that was saved on this very map is a rectangle on it, whatever it holds.
    const bool isCut =
        (stops[i].kind == WishedStop::Kind::Feature || stops[i].crs != crs) &&
        (crossesSeam(first, ends.first, fromDegrees) || crossesSeam(first, ends.second, fromDegrees));
    if (isCut && stops[i].crs != crs)
      shape = widerSideOfSeam(places[i], fromDegrees);
    if (isCut || (i > 0 && crossesSeam(places[i - 1].front().front(), first, fromDegrees)))
      mapped.beyondSeam << stops[i].title;
  }
  return mapped;
}

TourCameraSource::Mapped TourCameraSource::mappedInBestCrs(const std::vector<WishedStop> &stops,
                                                           const Run &run) const {
  std::vector<Whereabouts> places;
  std::optional<MapProjection> toDegrees;
  for (std::size_t i = 0; i < stops.size(); ++i) {
    if (!toDegrees || stops[i].crs != stops[i - 1].crs)
      toDegrees.emplace(stops[i].crs, wgs84(), run.context().transformContext());
    places.push_back(whereaboutsOf(stops[i].shape, *toDegrees));
    if (places.back().empty())
      fail(
          Text::tr("%1 has coordinates that its CRS cannot hold. Assign the right CRS.").arg(stops[i].title));
  }
  if (mChosenCrs.isValid())
    return mappedIn(mChosenCrs, stops, places, run);
  Mapped own = mProjectCrs.isValid() ? mappedIn(mProjectCrs, stops, places, run) : Mapped();
  if (mProjectCrs.isValid() && own.lost.isEmpty() && own.beyondSeam.isEmpty())
    return own;
  Mapped other = mappedIn(crsForTour(places), stops, places, run);
  if (mProjectCrs.isValid() && own.lost.isEmpty() && own.beyondSeam.size() <= other.beyondSeam.size())
    return own;
  if (mProjectCrs.isValid())
    run.warn(Text::tr("The project's CRS cannot show the tour in one piece, so one that can is used."));
  return other;
}

std::vector<TourStop> TourCameraSource::framed(const std::vector<WishedStop> &stops, const Mapped &mapped,
                                               const Run &run, const Control &control) {
  std::vector<Point> middles;
  std::ranges::transform(mapped.shapes, std::back_inserter(middles), middleOf);
  const std::vector<double> distances = distancesToNeighbours(middles);
  const double perScale = pixelSizePerScaleIn(mapped.crs);
  const View anywhere{.centre = middles.front(), .rotation = 0, .pixelSize = kLoneScale * perScale};
  const QString longestName =
      std::ranges::max(stops, {}, [](const WishedStop &stop) { return stop.name.size(); }).name;
  // This camera of one frame serves only to measure what covers the screen.
  const MapCamera sketch{.camera =
                             Camera({{0, anywhere}, {kUsualFrame, anywhere}}, mSize.width(), mSize.height()),
                         .clock = {},
                         .crs = mapped.crs,
                         .id = {},
                         .holds = {{.span = {0, kUsualFrame}, .name = longestName}}};
  const Framing whole{sketch.camera.frame()};
  const std::vector<Box> covers = mCovers.foreseenFor(sketch, run, control);
  std::vector<TourStop> tour;
  for (std::size_t i = 0; i < stops.size(); ++i) {
    const WishedStop &stop = stops[i];
    const std::vector<Point> &shape = mapped.shapes[i];
    const Framing clear{.frame = whole.frame, .covers = covers, .tilt = stop.tilt};
    // At this scale, the nearest neighbour is out of view, but not far.
    const double fromNeighbour =
        std::isinf(distances[i])
            ? kLoneScale
            : std::clamp(distances[i] / std::max(mSize.width(), mSize.height()) / perScale, kFinestScale,
                         kCoarsestScale);
    View view{.centre = middles[i],
              .rotation = stop.rotation,
              .pixelSize = (stop.scale > 0 ? stop.scale : fromNeighbour) * perScale};
    const bool fitsShape = stop.scale == 0 && std::ranges::count(shape, shape.front()) < std::ssize(shape);
    if (fitsShape && stop.kind == WishedStop::Kind::Feature)
      view = clear.viewOf(shape, stop.rotation, kRoomAroundStop, perScale);
    else if (fitsShape && stop.keepsScale)
      view = viewAtOwnScale(i, stop, mapped.shapes, mSize, perScale);
    else if (fitsShape)
      view = viewOfBookmark(shape, stop.rotation, stop.kind == WishedStop::Kind::Bookmark ? clear : whole,
                            perScale);
    // A view that was composed on the canvas keeps its centre and its scale, however it is tilted.
    view.tilt = stop.tilt;
    view.eyeDistance = kEyeDistanceInFrames * mSize.height();
    // A tour of one stop is a still view, which is held for the whole duration.
    const Time usualHold =
        stops.size() == 1 && mDuration > 0 ? mDuration : usualHoldFor(stop.caption, !stop.picture.isEmpty());
    tour.push_back(
        {.view = view, .hold = stop.hold.value_or(usualHold), .flight = stop.flight, .drift = mDrift});
  }
  return tour;
}

Clock TourCameraSource::clockFor(const Tour &tour, const Story &story, const Survey &layers,
                                 const Run &run) const {
  if (!story.hasTimes)
    return mClock.clockFor(tour.camera.period().length(), layers);
  // Times of day may be moved to another date than the one that the decision names.
  if (!story.decision.isEmpty() && !story.hasTimesOfDay)
    run.info(story.decision);
  const StoryClock told = clockOfStory(story, tour.holds, mClock, layers);
  for (const QString &warning : told.warnings)
    run.warn(warning);
  return told.clock;
}

MapCamera TourCameraSource::make(const LayerMeasurers &layers, const Run &run, const Control &control,
                                 double &buildSeconds) {
  const std::vector<WishedStop> stops = mStops.read(run);
  const Story story = mStops.storyOf(stops);
  const bool needsTimes = !(mClock.start && mClock.end) && std::ranges::any_of(layers, [](auto &layer) {
    return layer->source().lifetimes().isPerFeature();
  });
  const Survey times = needsTimes ? survey(layers, run, control) : Survey();
  const Stopwatch watch;
  const Mapped mapped = mappedInBestCrs(stops, run);
  if (!mapped.lost.isEmpty())
    fail(Text::tr("%1 lies where the map CRS, %2, cannot hold it. Choose another CRS, or split the tour.")
             .arg(mapped.lost, shortCrsText(mapped.crs)));
  for (const QString &title : mapped.beyondSeam.mid(0, 5))
    run.warn(Text::tr("%1 lies across the edge of the map, so the camera takes the long way round, or shows "
                      "only one side of it. %2")
                 .arg(title,
                      mChosenCrs.isValid()
                          ? Text::tr("Leave CRS empty, or choose one that is centred on the tour.")
                          : Text::tr("No CRS holds a tour round the whole world; split it to avoid this.")));
  try {
    std::vector<TourStop> views = framed(stops, mapped, run, control);
    makeTimeForClock(story, views);
    Tour tour = buildTour(views, mSize.width(), mSize.height(), mDuration, control);
    const Clock clock = clockFor(tour, story, times, run);
    const QString id = cameraId(tour.camera, clock);
    Journey journey = journeyOfTour(
        tour, placesOfStops(stops, views, tour.camera.frame(), mapped.crs, run.context().transformContext()));
    MapCamera camera{.camera = std::move(tour.camera),
                     .clock = clock,
                     .crs = mapped.crs,
                     .id = id,
                     .journey = std::move(journey),
                     .marksStops = true};
    for (std::size_t i = 0; i < stops.size(); ++i)
      camera.holds.push_back({.span = tour.holds[i],
                              .name = stops[i].name,
                              .key = stops[i].key,
                              .caption = stops[i].caption,
                              .picture = stops[i].picture});
    run.info(Text::tr("The tour of %1 stops takes %2 s and has %3 keyframes, in %4.")
                 .arg(QString::number(stops.size()), secondsText(camera.camera.period().length()),
                      QString::number(camera.camera.keyframes().size()), shortCrsText(mapped.crs)));
    buildSeconds += watch.seconds();
    return camera;
  } catch (const HoldsTooLong &error) {
    fail(Text::tr("%1 is where the holds pass DURATION, %2 s, and leave no time to fly. Lower HOLD, or raise "
                  "or clear DURATION.%3")
             .arg(stops[error.stop].title, secondsText(mDuration),
                  std::ranges::any_of(stops, [](auto &stop) { return !stop.hold && stop.hasCard(); })
                      ? ' ' + Text::tr("A stop with a card and no HOLD is held until the card has been read.")
                      : QString()));
  }
}

} // namespace tl
