#include "processing/labels/label_reader.h"

#include "core/events/presences.h"
#include "core/run/limits.h"
#include "processing/basics/values.h"

#include <qgsvectorlayer.h>

namespace tl {
namespace {

/// No label is expected to reach farther from its anchor, in pixels.
constexpr double kFarthestReach = 1000;

Point pointOf(const QgsPoint &point) {
  return {point.x(), point.y()};
}

/// A line's middle or a polygon's pole of inaccessibility for each part, the largest part first.
std::vector<Track> anchorsOfShape(const QgsGeometry &shape) {
  QVector<QgsGeometry> parts = shape.asGeometryCollection();
  const auto size = [](const QgsGeometry &part) {
    return part.type() == compat::kPolygonGeometry ? part.area() : part.length();
  };
  std::stable_sort(parts.begin(), parts.end(),
                   [&](const auto &a, const auto &b) { return size(a) > size(b); });
  std::vector<Track> anchors;
  for (const QgsGeometry &part : std::as_const(parts)) {
    const QgsRectangle bounds = part.boundingBox();
    const QgsGeometry anchor =
        !(size(part) > 0) ? QgsGeometry()
        : part.type() == compat::kPolygonGeometry
            ? part.poleOfInaccessibility(std::max(bounds.width(), bounds.height()) / 1000)
            : part.interpolate(part.length() / 2);
    if (!part.isEmpty())
      anchors.emplace_back(pointOf((anchor.isEmpty() ? part : anchor).vertexAt(0)));
  }
  return anchors;
}

} // namespace

LabelReader::LabelReader(QgsMapLayer &layer, const LabelOptions &options, const Run &run)
    : mOptions(options), mSource(layer, "LAYERS", options.selectedOnly, run),
      mRules(*qobject_cast<QgsVectorLayer *>(&layer), mSource, options.label),
      mWeight(options.weight, "WEIGHT", mSource.name(), mSource.expressions()),
      mPinned(options.pinned, "PINNED", mSource.name(), mSource.expressions()) {
  if (mSource.lifetimes().isPerFeature() &&
      qobject_cast<QgsVectorLayer *>(&layer)->geometryType() == compat::kPointGeometry)
    mTrackId = {options.trackId, "TRACK_ID", mSource.name(), mSource.expressions()};
}

void LabelReader::read(LabelHarvest &harvest, const QgsCoordinateTransformContext &transforms,
                       const Control &control) {
  const Span period = harvest.camera.camera.period();
  const QgsMapSettings view = harvest.camera.settingsAt(period.start + period.length() / 2);
  mScalePerPixelSize = view.scale() / view.mapUnitsPerPixel();
  mRules.startReading(view);
  const MapProjection projection(mSource.crs(), harvest.camera.crs, transforms);
  const Limit limit(Quantity::Points);
  std::vector<Mover> movers;
  QHash<QString, std::size_t> moverOf;
  double fixes = 0;
  mSource.forEachFeature(control, [&](const QgsFeature &feature) {
    if (feature.geometry().isEmpty()) {
      ++harvest.skipped.noGeometry;
    } else if (const QString id = idOf(mTrackId.value(mSource.expressions())); id.isEmpty()) {
      readStill(feature, projection, harvest);
    } else {
      if (!moverOf.contains(id)) {
        moverOf.insert(id, movers.size());
        movers.emplace_back().id = id;
      }
      readFix(feature, projection, movers[moverOf[id]], harvest);
      ++fixes;
    }
    limit.check(double(harvest.labels.shapes.size()) + fixes);
  });
  for (Mover &mover : movers) {
    control.throwIfCancelled();
    finishMover(mover, harvest);
  }
}

void LabelReader::readStill(const QgsFeature &feature, const MapProjection &projection,
                            LabelHarvest &harvest) {
  const QgsGeometry geometry = feature.geometry();
  const bool isPoint = geometry.type() == compat::kPointGeometry;
  std::vector<Track> anchors;
  bool outside = false;
  for (auto vertex = geometry.vertices_begin(); isPoint && vertex != geometry.vertices_end(); ++vertex) {
    const Point mapped = projection.toMap(pointOf(*vertex));
    if (mapped.isFinite() && !comesIntoView(harvest.tree, Track(mapped), kFarthestReach))
      continue;
    if (mapped.isFinite() && projection.holds(pointOf(*vertex), mapped))
      anchors.emplace_back(mapped);
    else
      outside = true;
  }
  if (const QgsGeometry mapped = isPoint ? QgsGeometry() : projection.toMap(geometry); !mapped.isNull()) {
    const QgsRectangle bounds = mapped.boundingBox();
    const double reach =
        kFarthestReach + std::hypot(bounds.width(), bounds.height()) / 2 / harvest.tree.node(0).minPixelSize;
    if (comesIntoView(harvest.tree, Track(Point{bounds.center().x(), bounds.center().y()}), reach))
      anchors = anchorsOfShape(mapped);
  } else if (!isPoint) {
    outside = true;
  }
  harvest.skipped.outsideCrs += outside ? 1 : 0;
  if (anchors.empty())
    return;
  const Lifetimes::Period period = mSource.lifetimes().of(mSource.expressions());
  const SpanSet lifetime =
      intersection(Lifetimes::inAnimation(period, harvest.camera.clock), {harvest.camera.camera.period()});
  if (period.to <= period.from)
    ++harvest.skipped.noDuration;
  else if (!lifetime.empty())
    addLabels(anchors, isPoint, lifetime, {}, harvest);
}

void LabelReader::readFix(const QgsFeature &feature, const MapProjection &projection, Mover &mover,
                          LabelHarvest &harvest) {
  const Point source = pointOf(feature.geometry().vertexAt(0));
  const Point mapped = projection.toMap(source);
  const double time = mSource.lifetimes().of(mSource.expressions()).from;
  if (!mapped.isFinite() || !projection.holds(source, mapped)) {
    ++harvest.skipped.outsideCrs;
  } else if (!std::isfinite(time)) {
    ++harvest.skipped.noDuration;
  } else {
    mover.fixes.emplace_back(time, mapped);
    if (time < mover.firstTime && !mRules.designs().empty()) {
      mover.first = feature;
      mover.firstTime = time;
    }
  }
}

void LabelReader::finishMover(Mover &mover, LabelHarvest &harvest) {
  if (!std::isfinite(mover.firstTime)) {
    harvest.skipped.noText += int(mover.fixes.size());
    return;
  }
  std::stable_sort(mover.fixes.begin(), mover.fixes.end(),
                   [](auto &a, auto &b) { return a.first < b.first; });
  std::vector<Fix> fixes;
  SpanSet lifetime;
  for (std::size_t i = 0; i < mover.fixes.size(); ++i) {
    const auto &[seconds, position] = mover.fixes[i];
    const Time time = std::llround(harvest.camera.clock.millisecondsAt(seconds));
    if (i > 0 && time == fixes.back().time)
      continue;
    if (i > 0 && (mOptions.maxPause == 0 || seconds - mover.fixes[i - 1].first <= mOptions.maxPause))
      append(lifetime, {fixes.back().time, time});
    fixes.push_back({time, position});
  }
  const Track track(std::move(fixes));
  mSource.expressions().setFeature(mover.first);
  if (lifetime.empty())
    harvest.skipped.noDuration += int(mover.fixes.size());
  else if (comesIntoView(harvest.tree, track, kFarthestReach))
    addLabels({track}, true, lifetime, mover.id, harvest);
}

std::optional<double> LabelReader::readWeight(const Design &design) {
  // Five steps of priority make a label count four times as much.
  if (!mWeight.isSet())
    return std::exp2((std::clamp(design.priority, 0.0, 10.0) - 5) / 2.5);
  const QVariant value = mWeight.value(mSource.expressions());
  const std::optional<double> weight = isBlank(value) ? 0 : parseNumber(value);
  if (!weight || *weight < 0 || *weight > kLargestWeight)
    fail(Text::tr("%1 has the WEIGHT “%2”. Give a positive number, or 0 to leave the feature out.")
             .arg(featureText(mSource.name(), mSource.expressions().feature().id()), value.toString()));
  return *weight > 0 ? weight : std::nullopt;
}

Box LabelReader::boxOf(const Design &design, TextMeter &meter) const {
  const auto [layout, overhang] = meter.measure(design.text, design.look);
  const int column = design.quadrant % 3;
  const int row = design.quadrant / 3;
  const Point corner = design.offset - Point{layout.width() * (2 - column) / 2, layout.height() * row / 2};
  return Box{corner.x - overhang.width(), corner.y - overhang.height(), layout.width() + 2 * overhang.width(),
             layout.height() + 2 * overhang.height()}
      .grown(design.look.halo + mOptions.padding);
}

void LabelReader::addLabels(const std::vector<Track> &anchors, bool labelEveryAnchor, const SpanSet &lifetime,
                            const QString &trackId, LabelHarvest &harvest) {
  const Stopwatch watch;
  const QgsFeatureId feature = mSource.expressions().feature().id();
  const std::vector<Design> designs = mRules.designs();
  bool weighed = false;
  for (const Design &design : designs) {
    const std::optional<double> weight = readWeight(design);
    if (!weight)
      continue;
    weighed = true;
    const QVariant pinned = mPinned.value(mSource.expressions());
    // Like QGIS, a label shows at its zoomed-in limit but not at its zoomed-out one.
    const double toPixelSize = (1 - 1e-9) / mScalePerPixelSize;
    Label shape{Track(),
                {},
                *weight,
                parseFlag(pinned).value_or(true),
                lifetime,
                design.scaleRange.zoomedIn * toPixelSize,
                design.scaleRange.zoomedOut > 0 ? design.scaleRange.zoomedOut * toPixelSize : HUGE_VAL,
                mSource.identityOf(feature)};
    const double mostReach =
        design.offset.length() + mOptions.padding + design.look.halo +
        double(design.text.size() + 1) * (2 * design.look.pixels + std::abs(design.look.letterSpacing));
    for (std::size_t i = 0; i < (labelEveryAnchor || design.perPart ? anchors.size() : 1); ++i) {
      if (!comesIntoView(harvest.tree, anchors[i], mostReach))
        continue;
      shape.anchor = anchors[i];
      shape.box = shape.box.width > 0 ? shape.box : boxOf(design, harvest.meter);
      harvest.labels.shapes.push_back(shape);
      harvest.labels.captions.push_back(
          {design.text, design.look, mSource.name(), mSource.key(), feature, trackId});
    }
  }
  harvest.skipped.noText += designs.empty() ? 1 : 0;
  harvest.skipped.noWeight += !designs.empty() && !weighed ? 1 : 0;
  harvest.measuringSeconds += watch.seconds();
}

} // namespace tl
