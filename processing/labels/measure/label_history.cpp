#include "processing/labels/measure/label_history.h"

namespace tl {
namespace {

/// An expression that asks for the scale is looked at whenever that has changed by this factor.
constexpr double kScaleStep = 1.1;

/// A text that depends on the time is sampled about this often in a whole layer, but each feature gets at
/// least the second number of samples.
constexpr double kSamplesPerLayer = 1e6;
constexpr double kLeastSamplesPerFeature = 250;

/// Returns the moments at which the zoom turns back, and those just after it passes a scale at which a label
/// may change. With `inSteps`, each step of `kScaleStep` counts as such a scale.
std::vector<Time> zoomMomentsOf(const MapCamera &camera, const ViewDependence &dependence, bool inSteps) {
  const std::vector<Keyframe> &keyframes = camera.camera.keyframes();
  std::vector<Time> moments;
  std::pair<int, int> before;
  double trend = 0;
  const auto levelAt = [&](Time time) {
    const double scale = camera.settingsAt(time).scale();
    return std::pair(dependence.bandOf(scale),
                     inSteps ? int(std::floor(std::log(scale) / std::log(kScaleStep))) : 0);
  };
  const std::function<void(Span)> addPassings = [&](Span span) {
    const auto level = levelAt(span.end);
    if (level == before)
      return;
    if (span.length() == 1) {
      moments.push_back(span.end);
      before = level;
      return;
    }
    addPassings({span.start, span.start + span.length() / 2});
    addPassings({span.start + span.length() / 2, span.end});
  };
  before = levelAt(keyframes.front().time);
  // The zoom keeps its direction from one turning point to the next.
  Time turned = keyframes.front().time;
  for (std::size_t i = 1; i <= keyframes.size(); ++i) {
    const double change =
        i < keyframes.size() ? keyframes[i].view.pixelSize - keyframes[i - 1].view.pixelSize : 0;
    if ((change * trend < 0 || i == keyframes.size()) && keyframes[i - 1].time > turned) {
      addPassings({turned, keyframes[i - 1].time});
      turned = keyframes[i - 1].time;
      moments.push_back(turned);
    }
    trend = change != 0 ? change : trend;
  }
  return moments;
}

bool haveSameRules(const Measurements &a, const Measurements &b) {
  return a.isDrawn == b.isDrawn &&
         std::ranges::equal(a.labels, b.labels, {}, &Measurement::rule, &Measurement::rule);
}

bool haveSameValues(const Measurements &a, const Measurements &b) {
  return std::ranges::equal(a.labels, b.labels, {}, &Measurement::values, &Measurement::values);
}

} // namespace

LabelHistory::LabelHistory(LabelProbe &source, const MapCamera &camera, double featureCount)
    : mSource(source),
      mSamplesPerFeature(std::max(kLeastSamplesPerFeature, kSamplesPerLayer / featureCount)) {
  if (!source.dependence().isConstant())
    mZoomMoments =
        zoomMomentsOf(camera, source.dependence(), source.dependence().asksScale() || source.hasBands());
}

void LabelHistory::follow(std::span<const Version> versions, std::shared_ptr<const Measurements> measured) {
  mVersions = versions;
  mKnown.clear();
  if (measured)
    mKnown[{versions.front().variant, QString()}] = std::move(measured);
}

std::vector<Time> LabelHistory::momentsIn(Span window) const {
  std::vector<Time> moments{window.start};
  for (auto version = std::ranges::upper_bound(mVersions, window.start, {}, &Version::from);
       version != mVersions.end() && window.contains(version->from); ++version)
    moments.push_back(version->from);
  if (mSource.dependence().isConstant())
    return moments;
  moments.push_back(window.end - 1);
  moments.insert(moments.end(), std::ranges::lower_bound(mZoomMoments, window.start),
                 std::ranges::lower_bound(mZoomMoments, window.end));
  if (mSource.dependence().asksTime()) {
    const Time step =
        kUsualFrame * Time(std::ceil(double(window.length()) / kUsualFrame / mSamplesPerFeature));
    for (Time time = window.start / step * step; time < window.end; time += step)
      moments.push_back(std::max(time, window.start));
  }
  std::sort(moments.begin(), moments.end());
  moments.erase(std::unique(moments.begin(), moments.end()), moments.end());
  return moments;
}

LabelHistory::Known LabelHistory::at(Time time) {
  const Version &version = mVersions[indexOfVersionAt(mVersions, time)];
  const QgsFeature &feature = version.feature;
  const bool hasOneState = mVersions.size() == 1 && mSource.dependence().isConstant();
  Known &known = mKnown[{version.variant, hasOneState ? QString() : mSource.stateOf(feature, time)}];
  if (!known)
    known = std::make_shared<Measurements>(mSource.read(feature, time));
  return known;
}

void LabelHistory::addChanges(Span span, const Known &first, const Known &last, Changes sought,
                              std::vector<MeasuredSpan> &found) {
  const bool findsValues = sought == Changes::OfRulesAndValues;
  const bool differs = !haveSameRules(*first, *last) || (findsValues && !haveSameValues(*first, *last));
  if (differs && span.length() > 1 && !mSource.dependence().isConstant()) {
    const Time middle = span.start + span.length() / 2;
    const Known between = at(middle);
    // A value that changes all the time gets one step between two moments, not one a millisecond.
    const bool isSteady =
        haveSameValues(*first, *between) || haveSameValues(*between, *last) || span.length() > kUsualFrame;
    const Changes inHalves = isSteady ? sought : Changes::OfRules;
    addChanges({span.start, middle}, first, between, inHalves, found);
    addChanges({middle, span.end}, between, last, inHalves, found);
  } else if (!found.empty() && found.back().measurements == first && found.back().span.end == span.start) {
    found.back().span.end = span.end;
  } else {
    found.push_back({span, first});
  }
}

std::vector<MeasuredSpan> LabelHistory::during(const SpanSet &windows, const Control &control) {
  std::vector<MeasuredSpan> found;
  for (const Span window : windows) {
    const std::vector<Time> moments = momentsIn(window);
    Known first = at(moments.front());
    for (std::size_t i = 0; i < moments.size(); ++i) {
      control.throwIfCancelled();
      const bool isLast = i + 1 == moments.size();
      const Known last = isLast ? first : at(moments[i + 1]);
      addChanges({moments[i], isLast ? window.end : moments[i + 1]}, first, last, Changes::OfRulesAndValues,
                 found);
      first = last;
    }
  }
  return found;
}

} // namespace tl
