#include "core/camera/direction.h"

#include "core/camera/flight.h"
#include "core/camera/smooth_move.h"
#include "core/camera/smoothed_camera.h"

#include <algorithm>

namespace tl {
namespace {

/// The keyframes follow the smooth move to within this many pixels. With more, the picture's step from one
/// frame to the next would visibly change at each keyframe.
constexpr double kDirectionTolerance = 0.08;
/// The view of the whole route leaves this many pixels around it, for the names at its ends.
constexpr Point kRoomForNames{130, 45};
/// The view of the whole route stands still for this share of the opening and of the closing.
constexpr double kShareOfHold = 0.35;
/// In a view that is north up and looks ahead, a change of heading moves the traveller around the middle.
/// That is smoothed over this many milliseconds to either side.
constexpr double kLeastHeadingSmoothing = 2000;
/// From one section to the next, the zoom changes by this factor in a second. Faster is harder on the eye.
constexpr double kZoomPerSecond = 1.6;
constexpr double kShortestZoomMilliseconds = 2000;

/// All times in this class count from the start of the trip, and so are negative during the opening.
class Director {
public:
  Director(const Camera &following, const Camera &headings, const std::vector<ZoomSection> &sections,
           const Direction &direction)
      : mFollowing(following), mSections(sections), mDirection(direction), mEndOfTrip(following.period().end),
        mHeadingSmoothing(&following == &headings
                              ? 1000 * direction.steady
                              : std::max(1000 * direction.steady, kLeastHeadingSmoothing)),
        mSmoothed(following, 1000 * direction.steady), mHeadings(headings, mHeadingSmoothing) {
    for (std::size_t section = 1; section < sections.size(); ++section)
      mZooms.push_back(zoomInto(section));
    constexpr double kLongBeforeOrAfter = 1e12;
    mOpening = overviewFor(fromSeconds(direction.opening), followingViewAt(-kLongBeforeOrAfter));
    mClosing = overviewFor(fromSeconds(direction.closing), followingViewAt(kLongBeforeOrAfter));
  }

  /// The times of the result count from the start of the film.
  std::vector<Keyframe> keyframes(const Control &control) const {
    const auto viewAtFilmTime = [&](double time) { return viewAt(time - double(mOpening.length)); };
    std::vector<Keyframe> found{{.time = 0, .view = viewAtFilmTime(0)}};
    for (const Time time : endsOfSmoothMoves()) {
      control.throwIfCancelled();
      appendMove(found, mOpening.length + time, viewAtFilmTime, mFollowing.frame(), kDirectionTolerance);
    }
    return found;
  }

private:
  /// The opening or the closing: a hold on the whole route, and a flight between that and the traveller.
  struct Overview {
    Time length = 0;
    View ofWholeRoute;
    View ofWaitingTraveller;

    Time flightLength() const { return length - Time(kShareOfHold * double(length)); }
  };

  Overview overviewFor(Time length, const View &ofWaitingTraveller) const {
    std::vector<Point> route;
    for (const Keyframe &keyframe : mFollowing.keyframes())
      route.push_back(keyframe.view.centre);
    const Framing framing{.frame = mFollowing.frame(), .covers = mDirection.covers};
    View whole = framing.viewOf(route, 0, kRoomForNames, ofWaitingTraveller.pixelSize);
    // North is up, and the map gets there by the shorter turn.
    whole.rotation = 360 * std::round(ofWaitingTraveller.rotation / 360);
    return {.length = length, .ofWholeRoute = whole, .ofWaitingTraveller = ofWaitingTraveller};
  }

  double pixelSizeIn(std::size_t section, const View &view) const {
    const bool isFixed = section < mSections.size() && mSections[section].pixelSize > 0;
    return isFixed ? mSections[section].pixelSize : view.pixelSize;
  }

  /// Returns the span of the zoom around the start of a section. It takes at most half of either section.
  Span zoomInto(std::size_t section) const {
    const auto start = double(mSections[section].from);
    const auto startOfLast = double(mSections[section - 1].from);
    const auto end = double(section + 1 < mSections.size() ? mSections[section + 1].from : mEndOfTrip);
    const View view = mFollowing.at(start);
    const double factor = pixelSizeIn(section, view) / pixelSizeIn(section - 1, view);
    const double usualLength = 1000 * std::abs(std::log(factor)) / std::log(kZoomPerSecond);
    const double half = std::max(kShortestZoomMilliseconds, usualLength) / 2;
    return {std::llround(start - std::min(half, (start - startOfLast) / 2)),
            std::llround(start + std::min(half, (end - start) / 2))};
  }

  double pixelSizeAt(double time, const View &view) const {
    const auto nextZoom =
        std::ranges::upper_bound(mZooms, time, {}, [](Span span) { return double(span.end); });
    const std::size_t section = nextZoom - mZooms.begin();
    double share = 0;
    if (nextZoom != mZooms.end() && !nextZoom->empty())
      share = ease((time - double(nextZoom->start)) / double(nextZoom->length()));
    return pixelSizeIn(section, view) *
           std::pow(pixelSizeIn(section + 1, view) / pixelSizeIn(section, view), share);
  }

  /// Returns the view that follows the traveller, without the opening and the closing.
  View followingViewAt(double time) const {
    View view = mSmoothed.at(time);
    view.pixelSize = pixelSizeAt(time, view);
    if (mDirection.lookAhead > 0) {
      const Point heading = Rotation::ofDegrees(view.rotation - mHeadings.at(time).rotation).apply({0, 1});
      ScreenPoint oneViewAhead(heading.x * mFollowing.width(), heading.y * mFollowing.height());
      if (view.tilt > 0) {
        // The traveller keeps its place on the screen, under which the ground is at another distance.
        const Point traveller = view.perspective().toFlat(oneViewAhead.plain() * -mDirection.lookAhead);
        oneViewAhead = ScreenPoint(traveller * (-1 / mDirection.lookAhead));
      }
      const MapPoint shift = inMapUnits(oneViewAhead.turned(Rotation::ofDegrees(-view.rotation)),
                                        mDirection.lookAhead * view.pixelSize);
      view.centre = (view.mapCentre() + shift).plain();
    }
    return view;
  }

  View viewAt(double time) const {
    const View following = followingViewAt(time);
    const Overview &overview = time < 0 ? mOpening : mClosing;
    const double timeFromTrip = time < 0 ? -time : time - double(mEndOfTrip);
    if (timeFromTrip <= 0 || overview.flightLength() == 0)
      return following;
    const double share = 1 - timeFromTrip / double(overview.flightLength());
    const View &waiting = overview.ofWaitingTraveller;
    View view = Flight(overview.ofWholeRoute, waiting, std::max(mFollowing.width(), mFollowing.height()))
                    .eased(share);
    // A smoothed camera gets going before the traveller does, so that movement is blended into the flight.
    view.centre = view.centre + (following.centre - waiting.centre) * ease(share);
    view.rotation += (following.rotation - waiting.rotation) * ease(share);
    view.pixelSize *= std::pow(following.pixelSize / waiting.pixelSize, ease(share));
    return view;
  }

  /// Returns the times between which the film is one smooth move, in order.
  std::vector<Time> endsOfSmoothMoves() const {
    const Time endOfFilm = mEndOfTrip + mClosing.length;
    std::vector<Time> times{-mOpening.flightLength(), mEndOfTrip + mClosing.flightLength(), endOfFilm};
    for (const Span zoom : mZooms)
      times.insert(times.end(), {zoom.start, zoom.end});
    // The smoothing around a keyframe begins and ends somewhere, unless it runs into that of the next one.
    const std::vector<Keyframe> &keyframes = mFollowing.keyframes();
    const auto radius = Time(std::ceil(mHeadingSmoothing));
    for (std::size_t i = 0; i < keyframes.size(); ++i) {
      const Time time = keyframes[i].time;
      times.push_back(time);
      if (i == 0 || time - keyframes[i - 1].time > 2 * radius)
        times.push_back(time - radius);
      if (i + 1 == keyframes.size() || keyframes[i + 1].time - time > 2 * radius)
        times.push_back(time + radius);
    }
    std::erase_if(times, [&](Time time) { return time > endOfFilm; });
    std::ranges::sort(times);
    return times;
  }

  const Camera &mFollowing;
  const std::vector<ZoomSection> &mSections;
  const Direction &mDirection;
  Time mEndOfTrip;
  double mHeadingSmoothing; ///< This is the radius of the window, in milliseconds.
  SmoothedCamera mSmoothed;
  SmoothedCamera mHeadings;
  std::vector<Span> mZooms; ///< Each of these leads from the section with its index to the next one.
  Overview mOpening;
  Overview mClosing;
};

} // namespace

std::vector<Keyframe> directed(const Camera &following, const Camera &headings,
                               const std::vector<ZoomSection> &sections, const Direction &direction,
                               const Control &control) {
  const bool onlyFollows = direction.opening == 0 && direction.closing == 0 && direction.lookAhead == 0 &&
                           direction.steady == 0 && sections.empty();
  if (onlyFollows)
    return following.keyframes();
  return Director(following, headings, sections, direction).keyframes(control);
}

} // namespace tl
