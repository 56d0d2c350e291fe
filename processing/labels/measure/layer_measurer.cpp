#include "processing/labels/measure/layer_measurer.h"

#include "core/events/presences.h"
#include "core/run/limits.h"
#include "processing/input/values/values.h"
#include "processing/labels/measure/anchors.h"
#include "processing/qgis/newer_layers.h"

#include <qgsvectorlayer.h>

#include <QScopeGuard>

namespace tl {
namespace {

const QgsVectorLayer &vectorOf(const QgsMapLayer &layer) {
  return *qobject_cast<const QgsVectorLayer *>(&layer);
}

/// When a box at any of the anchors is in view.
SpanSet whenInView(const KeyframeTree &tree, const std::vector<Track> &anchors, const Box &box,
                   const SpanSet &lifetime) {
  std::vector<Span> spans;
  for (const Track &anchor : anchors) {
    const SpanSet found = findPresences(tree, {anchor, {{box}}, 1, false, lifetime}, 0);
    spans.insert(spans.end(), found.begin(), found.end());
  }
  return merged(spans);
}

/// When a circle around the shape comes within so many pixels of the view, or sooner.
SpanSet whenNear(const KeyframeTree &tree, const QgsGeometry &shape, double pixels, const SpanSet &lifetime) {
  const QgsRectangle bounds = shape.boundingBox();
  const double radius = std::hypot(bounds.width(), bounds.height()) / 2 / tree.node(0).minPixelSize;
  return whenInView(tree, {Track(Point{bounds.center().x(), bounds.center().y()})},
                    Box().grown(pixels + radius), lifetime);
}

/// Some recordings name the vehicle in only a few of its fixes. The others go on with the last name.
void fillBlankFixes(std::vector<Phase> &history) {
  const auto named =
      std::ranges::find_if(history, [](auto &phase) { return !phase.measurements->labels.empty(); });
  std::shared_ptr<const Measurements> last = named == history.end() ? nullptr : named->measurements;
  for (Phase &phase : history) {
    if (!phase.measurements->labels.empty())
      last = phase.measurements;
    else if (last && phase.measurements->lacksText)
      phase.measurements = last;
  }
}

} // namespace

LayerMeasurer::LayerMeasurer(const ChosenLayer &chosen, const LabelOptions &options, const Run &run)
    : mOptions(options), mSource(chosen, "LAYERS", run, options.timeFields),
      mWeight(options.weight, "WEIGHT", mSource.name(), mSource.expressions()),
      mPinned(options.pinned, "PINNED", mSource.name(), mSource.expressions()),
      mTrackId(mSource.lifetimes().isPerFeature() &&
                       vectorOf(*chosen.layer).geometryType() == compat::kPointGeometry
                   ? options.trackId
                   : QString(),
               "TRACK_ID", mSource.name(), mSource.expressions()),
      mLabels(vectorOf(*chosen.layer), mSource,
              {options.label, mTrackId.isSet(), options.sharesReferenceScale, options.padding,
               options.withPlaces}) {
  const QgsProject *project = run.context().project();
  for (const QString &rule :
       project ? labelingRulesAbout(*chosen.layer, project->labelingEngineSettings()) : QStringList())
    run.warn(Text::tr("The plan does not follow the project's labeling rule “%1”, which is about layer “%2”. "
                      "Use OBSTACLES or PADDING.")
                 .arg(rule, mSource.name()));
}

LayerMeasurer::LayerMeasurer(TileRuleFeatures &rule, const LabelOptions &options)
    : mSource(*rule.layer, std::move(rule.listing)),
      mLabels(*rule.layer, mSource,
              {{}, false, options.sharesReferenceScale, options.padding, true, true, true}),
      mTileRuleWeight(rule.weight) {
  mOptions.padding = options.padding;
  mOptions.withPlaces = true;
}

const TrackFixes &LayerMeasurer::prepare(const Run &run, const Control &control) {
  mSource.settleTimes(followsTracks() ? TimeColumn::Of::Recording : TimeColumn::Of::Events, run, control);
  if (!mFixes)
    mFixes = followsTracks() ? TrackFixes(mSource, mTrackId, run, control) : TrackFixes();
  return *mFixes;
}

void LayerMeasurer::read(LabelHarvest &harvest, const Run &run, const Control &control) {
  const TrackFixes &trackFixes = prepare(run, control);
  const QgsCoordinateTransformContext transforms = run.context().transformContext();
  const Span period = harvest.camera.camera.period();
  const Time middle = period.start + period.length() / 2;
  mSource.expressions() << harvest.camera.variablesAt(middle, kUsualFrame).release();
  mLabels.start(harvest.camera, transforms);
  const auto finish = qScopeGuard([&] { mLabels.finish(); });
  const MapProjection projection(mSource.crs(), harvest.camera.crs, transforms);
  Pass pass{harvest,
            projection,
            {mSource.crs(), harvest.camera.crs, transforms},
            {wgs84(), harvest.camera.crs, transforms},
            {mLabels, harvest.camera, mSource.featureCount()},
            control,
            int(harvest.labels.rules.size()),
            mSource.whenShown(harvest.camera, harvest.tree)};

  const Limit limit(Quantity::Points);
  std::vector<Mover> movers;
  QHash<QString, std::size_t> moverOf;
  double fixes = 0;
  const std::size_t firstCaption = harvest.labels.captions.size();
  mSource.countsHashes();
  mSource.forEachFeature(control, [&](const QgsFeature &feature) {
    if (trackFixes.isStray(feature.id()))
      return;
    if (feature.geometry().isEmpty()) {
      ++harvest.skipped.noGeometry;
    } else if (const QString id = idOf(mTrackId.value(mSource.expressions())); id.isEmpty()) {
      readStill(feature, pass);
    } else {
      if (!moverOf.contains(id)) {
        moverOf.insert(id, movers.size());
        movers.emplace_back().id = id;
      }
      readFix(feature, trackFixes, movers[moverOf[id]], pass);
      ++fixes;
    }
    limit.check(double(harvest.builder.size()) + fixes);
  });
  for (Mover &mover : movers) {
    control.throwIfCancelled();
    finishMover(mover, pass);
    mover = {};
  }
  // Only now is it known which hashes several features share.
  for (std::size_t index = firstCaption; index < harvest.labels.captions.size(); ++index) {
    if (Caption &caption = harvest.labels.captions[index]; caption.featureHash)
      caption.key = LabelKey::of(mSource.table(), mSource.hashes().textOf(*caption.featureHash));
  }
  std::ranges::copy(mLabels.carriedRules(), std::back_inserter(harvest.labels.rules));
  harvest.warnings << mLabels.warnings();
}

void LayerMeasurer::readStill(const QgsFeature &feature, Pass &pass) {
  LabelHarvest &harvest = pass.harvest;
  const QgsGeometry geometry = feature.geometry();
  const bool isPoint = geometry.type() == compat::kPointGeometry;
  std::vector<Track> anchors;
  bool outside = false;
  for (auto vertex = geometry.vertices_begin(); isPoint && vertex != geometry.vertices_end(); ++vertex) {
    const Point mapped = pass.projection.toMap(pointOf(*vertex));
    if (mapped.isFinite() && !comesIntoView(harvest.tree, Track(mapped), kFarthestReach))
      continue;
    if (mapped.isFinite() && pass.projection.holds(pointOf(*vertex), mapped))
      anchors.emplace_back(mapped);
    else
      outside = true;
  }
  const QgsGeometry shape = isPoint ? QgsGeometry() : pass.edge.toMap(geometry);
  if (!shape.isNull()) {
    if (!whenNear(harvest.tree, shape, kFarthestReach, pass.shown).empty()) {
      for (const Point anchor : tl::anchorsOf(shape))
        anchors.emplace_back(anchor);
    }
  } else if (!isPoint) {
    outside = true;
  }
  harvest.skipped.outsideCrs += outside ? 1 : 0;
  if (anchors.empty())
    return;
  const Lifetimes::Period period = mSource.lifetimes().of(mSource.expressions());
  const SpanSet lifetime = mSource.whenListed(
      feature.id(), intersection(Lifetimes::inAnimation(period, harvest.camera.clock), pass.shown));
  // QGIS gives no label to a shape that reaches beyond the horizon, so it is asked about the part in sight.
  QgsFeature measured = feature;
  if (!isPoint && pass.edge.mayCut(geometry.boundingBox()) && pass.projection.toMap(geometry).isNull())
    measured.setGeometry(pass.edge.cut(geometry).value_or(geometry));
  if (period.to <= period.from)
    ++harvest.skipped.noDuration;
  else if (!lifetime.empty())
    addLabels({{{-kNever, measured}}, anchors, isPoint, lifetime, {}, shape, mSource.hashes().of(feature)},
              pass);
}

bool LayerMeasurer::isPinned() {
  return parseFlag(mPinned.value(mSource.expressions())).value_or(true);
}

/// A box must hold a changing label only while that is in view, so a second look is narrower than the first.
std::vector<Phase> LayerMeasurer::historyOf(const Subject &subject, Pass &pass) {
  const KeyframeTree &tree = pass.harvest.tree;
  pass.history.follow(subject.versions);
  const auto during = [&](const SpanSet &windows) {
    std::vector<Phase> history = pass.history.during(windows, pass.control);
    if (!subject.trackId.isEmpty())
      fillBlankFixes(history);
    return history;
  };
  if (mLabels.dependence().isConstant() && !mLabels.mayTurnLabels())
    return during(subject.lifetime);
  if (mLabels.hasNames() && !subject.shape.isNull())
    return during(whenNear(tree, subject.shape, kFarthestReach / 2, subject.lifetime));
  const SpanSet near = whenInView(tree, subject.anchors, Box().grown(kFarthestReach), subject.lifetime);
  std::vector<Phase> rough = during(near.empty() ? subject.lifetime : near);
  std::vector<Span> inView;
  for (const LabelLife &life : LabelLife::allIn(rough, mLabels, tree.camera())) {
    const SpanSet spans = whenInView(tree, anchorsOf(life, subject, pass),
                                     Box().grown(reachOf(life) + mOptions.padding), life.lifetime());
    inView.insert(inView.end(), spans.begin(), spans.end());
  }
  return inView.empty() ? rough : during(merged(inView));
}

std::vector<Track> LayerMeasurer::anchorsOf(const LabelLife &life, const Subject &subject, Pass &pass) const {
  const Measurement &first = life.first();
  if (!first.setByHand && first.generated.isNull())
    return {subject.anchors.begin(), subject.labelsEveryAnchor || first.labelsEveryPart
                                         ? subject.anchors.end()
                                         : subject.anchors.begin() + 1};
  // A position that depends on the frame or on the fix makes a track.
  std::vector<std::vector<Fix>> parts;
  for (const auto &[span, measurement] : life.measurements()) {
    std::vector<Point> points = measurement->setByHand
                                    ? std::vector{*measurement->setByHand}
                                    : tl::anchorsOf(pass.edge.toMap(measurement->generated));
    if (measurement->generated.type() != compat::kPointGeometry && !measurement->labelsEveryPart &&
        !points.empty())
      points.resize(1);
    parts.resize(std::max(parts.size(), points.size()));
    for (std::size_t part = 0; part < points.size(); ++part) {
      std::vector<Fix> &fixes = parts[part];
      if (fixes.size() > 1 && fixes.back().position == points[part] &&
          fixes[fixes.size() - 2].position == points[part])
        fixes.pop_back();
      fixes.push_back({span.start, points[part]});
    }
  }
  std::vector<Track> anchors;
  for (std::vector<Fix> &fixes : parts) {
    const bool standsStill = fixes.size() <= 2 && fixes.front().position == fixes.back().position;
    anchors.push_back(standsStill ? Track(fixes.front().position) : Track(std::move(fixes)));
  }
  return anchors;
}

std::optional<double> LayerMeasurer::readWeight(const Measurement &label) {
  // In QGIS, each step of priority doubles the cost of leaving a label out.
  const double byPriority = std::exp2(std::clamp(label.priority, 0.0, 10.0) - 5);
  // One rule of a basemap often names villages and cities, and tells them apart by their size.
  if (mTileRuleWeight)
    return byPriority * *mTileRuleWeight * std::pow(std::clamp<double>(label.look.pixels, 6, 24), 2);
  if (!mWeight.isSet())
    return byPriority;
  const QVariant value = mWeight.value(mSource.expressions());
  const std::optional<double> weight = isBlank(value) ? 0 : parseNumber(value);
  if (!weight || *weight > kLargestWeight)
    fail(Text::tr("%1 has the WEIGHT “%2”. Give a positive number, or 0 to leave the feature out.")
             .arg(featureText(mSource.name(), mSource.expressions().feature().id()), value.toString()));
  return *weight > 0 ? weight : std::nullopt;
}

Caption LayerMeasurer::captionOf(const LabelLife &life, const Subject &subject, const Pass &pass) {
  const Measurement &first = life.first();
  Caption caption{pass.firstRule + first.rule,
                  {},
                  first.look,
                  {},
                  {},
                  mSource.name(),
                  mSource.key(),
                  mSource.id(),
                  mSource.expressions().feature().id(),
                  subject.trackId,
                  {}};
  caption.hasSites = first.placing != nullptr;
  // A street is many features, and tiles have no ids that last.
  const bool goesByText = mTileRuleWeight || subject.shape.type() == compat::kLineGeometry;
  if (!subject.trackId.isEmpty())
    caption.key = LabelKey::of(mSource.table(), subject.trackId);
  else if (goesByText)
    caption.key = LabelKey::of(mSource.table(), first.text.simplified());
  else
    caption.featureHash = subject.hash;
  for (const auto &[span, measurement] : life.measurements()) {
    if (caption.steps.empty() || caption.steps.back().values != measurement->values)
      caption.steps.push_back({span.start, measurement->text, measurement->values});
  }
  if (first.pointsAt)
    caption.pointsAt = pass.projection.toMap(*first.pointsAt);
  else if (first.setByHand && !first.generated.isNull())
    caption.pointsAt = pass.projection.toMap(tl::anchorsOf(first.generated).at(0));
  else if (first.setByHand)
    caption.pointsAt = subject.anchors.front().at(life.measurements().front().first.start);
  return caption;
}

void LayerMeasurer::addSymbols(const Subject &subject, const std::vector<Phase> &history, Pass &pass) const {
  SpanSet drawn;
  Box bounds;
  for (const auto &[span, measurements] : history) {
    if (const std::optional<Box> &symbol = measurements->symbol) {
      bounds = drawn.empty() ? *symbol : bounds.hull(*symbol);
      append(drawn, span);
    }
  }
  for (const Track &anchor : drawn.empty() ? std::span<const Track>() : subject.anchors)
    pass.harvest.labels.symbols.push_back({.anchor = anchor, .box = bounds, .lifetime = drawn});
}

void LayerMeasurer::addLabel(const LabelLife &life, const std::vector<SpotAndBox> &places,
                             const Footprint &footprint, const Subject &subject, Pass &pass) {
  LabelHarvest &harvest = pass.harvest;
  const Measurement &first = life.first();
  RuleLabel label{int(harvest.labels.captions.size()), {}, {}, mTileRuleWeight.has_value()};
  if (first.placing) {
    QgsGeometry shape = first.generated.isNull() ? subject.shape : pass.edge.toMap(first.generated);
    shape.convertToStraightSegment();
    if (shape.isEmpty() || shape.type() == compat::kPointGeometry)
      return;
    label.name = std::make_shared<Name>(Name{shape, {}, {}, mOptions.padding});
  }
  const std::vector<LabelLife> bands = mLabels.hasBands() ? life.bands() : std::vector<LabelLife>();
  double reach = 0;
  for (const LabelLife &band : bands.empty() ? std::span(&life, 1) : std::span(bands)) {
    if (label.name && !(label.name->looks.emplace_back(band.asNameLook(mOptions.padding)).size.x > 0)) {
      label.name->looks.pop_back();
      continue;
    }
    Footprint &own = label.footprints.emplace_back(footprint);
    own.lifetime = band.lifetime();
    own.places.reserve(places.size());
    for (const auto &[spot, box, isMinor] : places)
      own.places.push_back({bands.size() > 1 ? band.boxAt(spot).grown(mOptions.padding) : box,
                            int(own.places.size()), isMinor});
    reach = std::max(reach, own.hull().reach());
  }
  const std::size_t before = harvest.builder.size();
  if (label.name && !label.footprints.empty())
    harvest.builder.add(label);
  for (const Track &anchor : label.name ? std::vector<Track>() : anchorsOf(life, subject, pass)) {
    for (Footprint &own : label.footprints)
      own.anchor = anchor;
    if (comesIntoView(harvest.tree, anchor, reach))
      harvest.builder.add(label);
  }
  if (harvest.builder.size() > before) {
    Caption &caption = harvest.labels.captions.emplace_back(captionOf(life, subject, pass));
    caption.spots.reserve(places.size());
    std::ranges::transform(places, std::back_inserter(caption.spots), &SpotAndBox::spot);
  }
}

void LayerMeasurer::addLabels(const Subject &subject, Pass &pass) {
  const Stopwatch watch;
  LabelHarvest &harvest = pass.harvest;
  const std::vector<Phase> history = historyOf(subject, pass);
  const std::vector<LabelLife> lives = LabelLife::allIn(history, mLabels, harvest.camera.camera);
  const std::vector<std::vector<SpotAndBox>> places = placesOf(lives, mOptions.padding, mOptions.withPlaces);
  addSymbols(subject, history, pass);
  bool weighed = false;
  for (std::size_t i = 0; i < lives.size(); ++i) {
    const SpanSet lifetime = lives[i].lifetime();
    // A moving point has the weight of the first fix that gives it this label.
    mSource.expressions().setFeature(
        (std::ranges::upper_bound(subject.versions, lifetime.front().start, {}, &Version::from) - 1)
            ->feature);
    const std::optional<double> weight = readWeight(lives[i].first());
    if (!weight)
      continue;
    weighed = true;
    Footprint footprint{Track(), {}, *weight, isPinned() || lives[i].first().isAlwaysShown};
    footprint.idlesAtEdge = mOptions.withPlaces;
    footprint.features = {mSource.identityOf(mSource.expressions().feature().id())};
    addLabel(lives[i], places[i], footprint, subject, pass);
  }
  const auto anyIs = [&](bool Measurements::*flag) {
    return std::ranges::any_of(history, [&](const Phase &phase) { return (*phase.measurements).*flag; });
  };
  SkippedFeatures &skipped = harvest.skipped;
  if (anyIs(&Measurements::failed) && skipped.failed++ == 0)
    skipped.firstFailed = featureText(mSource.name(), subject.versions.front().feature.id());
  else if (lives.empty() && anyIs(&Measurements::lacksText) && !anyIs(&Measurements::failed))
    skipped.noText += int(subject.versions.size());
  skipped.noWeight += !lives.empty() && !weighed ? 1 : 0;
  harvest.measuringSeconds += watch.seconds();
}

} // namespace tl
