#include "processing/labels/measure/layer_measurer.h"

#include "core/events/presences.h"
#include "core/run/limits.h"
#include "processing/input/values/values.h"
#include "processing/labels/measure/near_view.h"
#include "processing/qgis/newer_layers.h"

#include <qgsvectorlayer.h>

#include <QScopeGuard>

namespace tl {
namespace {

const QgsVectorLayer &vectorOf(const QgsMapLayer &layer) {
  return *qobject_cast<const QgsVectorLayer *>(&layer);
}

} // namespace

LayerMeasurer::LayerMeasurer(const ChosenLayer &chosen, const LabelOptions &options, const Run &run)
    : mOptions(options), mSource(chosen, "LAYERS", run, options.timeFields),
      mWeight(options.weight, "WEIGHT", mSource.name(), mSource.expressions()),
      mPinned(options.pinned, "PINNED", mSource.name(), mSource.expressions()),
      mMustShow(options.mustShow, mSource),
      mTrackId(mSource.lifetimes().isPerFeature() &&
                       vectorOf(*chosen.layer).geometryType() == compat::kPointGeometry
                   ? options.trackId
                   : QString(),
               "TRACK_ID", mSource.name(), mSource.expressions()),
      mLabels(vectorOf(*chosen.layer), mSource,
              {.text = options.label,
               .followsTracks = mTrackId.isSet(),
               .sharesReferenceScale = options.sharesReferenceScale,
               .padding = options.padding,
               .wantsPlaces = options.withPlaces,
               .textScale = options.textScale,
               .wantsSymbols = options.withSymbols}) {
  const QgsFields fields = vectorOf(*chosen.layer).fields();
  // The lines and areas of a film with moving points need not have the field that names those.
  const bool hasIds =
      mSource.lifetimes().isPerFeature() && (followsTracks() || canBeEvaluated(options.trackId, fields));
  const bool staysReadable = options.keepsEventsReadable && options.eventTime > 0;
  mThingOptions = {.timeFields = options.timeFields.forLayerWith(fields),
                   .trackId = hasIds ? options.trackId : QString(),
                   .name = mLabels.textsExpression(),
                   .eventTime = std::max(options.eventTime, staysReadable ? options.rules.minDuration : 0),
                   .readingSpeed = staysReadable ? options.rules.readingSpeed : 0,
                   .sparesSuccessors = staysReadable};
  mAhead = ProbeAhead::ifWorthwhile(vectorOf(*chosen.layer), mSource, mLabels, run);
  if (followsTracks())
    mRecorder = TrackRecorder::of(vectorOf(*chosen.layer), options.tail, run);
  if (mRecorder && chosen.selection)
    mWholeLayer =
        std::make_unique<VectorSource>(ChosenLayer{.layer = chosen.layer}, "LAYERS", run, options.timeFields);
  const QgsProject *project = run.context().project();
  if (!project)
    return;
  for (const QString &rule : labelingRulesAbout(*chosen.layer, project->labelingEngineSettings()))
    run.warn(Text::tr("The plan does not follow the project's labeling rule “%1”, which is about layer “%2”. "
                      "Use OBSTACLES or PADDING.")
                 .arg(rule, mSource.name()));
}

LayerMeasurer::LayerMeasurer(TileRuleFeatures &rule, const LabelOptions &options)
    : mSource(*rule.layer, std::move(rule.listing)), mMustShow(options.mustShow, mSource),
      mLabels(*rule.layer, mSource,
              {.text = {},
               .sharesReferenceScale = options.sharesReferenceScale,
               .padding = options.padding,
               .wantsPlaces = true,
               .hasSnugBoxes = true,
               .textScale = options.textScale,
               .wantsSymbols = options.withSymbols}),
      mTileRuleWeight(rule.weight) {
  mOptions.padding = options.padding;
  mOptions.withPlaces = true;
  mOptions.textScale = options.textScale;
  mOptions.weighsAreasBySize = options.weighsAreasBySize;
}

LayerMeasurer::LayerMeasurer(QgsVectorLayer &blank, VectorSource::Listing listing, PlaceChooser choosePlaces)
    : mSource(blank, std::move(listing)), mPinned("true", "PINNED", mSource.name(), mSource.expressions()),
      mMustShow({}, mSource), mLabels(blank, mSource, {.text = {}, .sharesReferenceScale = false}),
      mChoosePlaces(std::move(choosePlaces)) {
  mOptions.withPlaces = true;
}

std::vector<Track> LayerMeasurer::Whereabouts::anchors() const {
  std::vector<Track> all = points;
  for (const Point anchor : anchorsOf(shape))
    all.emplace_back(anchor);
  return all;
}

QgsRectangle LayerMeasurer::Bearer::bounds() const {
  QgsRectangle all = shape.boundingBox();
  for (const DatedShape &dated : changingShapes)
    all.combineExtentWith(dated.shape.boundingBox());
  return all;
}

const TrackFixes &LayerMeasurer::prepare(const Run &run, const Control &control) {
  if (mFixes)
    return *mFixes;
  // A larger layer may still be labeled row by row, if only a part of it comes near the view.
  const bool fitsInMemory =
      mSource.lifetimes().isPerFeature() && mSource.featureCount() <= Limit(Quantity::Points).most();
  if (fitsInMemory)
    mSource.keepFeatures(control);
  const bool hasMovers = followsTracks() && (!fitsInMemory || mOptions.maxPause > 0 ||
                                             anyTrackMoves(mSource, mTrackId, control));
  mSource.settleTimes(hasMovers ? TimeColumn::Of::Recording : TimeColumn::Of::Events, run, control);
  if (fitsInMemory && !hasMovers)
    findThings(run, control);
  else if (mSource.lifetimes().isPerFeature() && !hasMovers)
    run.warn(
        Text::tr("Layer “%1” has too many rows to find those that follow each other, or to keep them for "
                 "EVENT_TIME. Each is labeled by itself. For both, filter the layer to what the film shows.")
            .arg(mSource.name()));
  return mFixes.emplace(hasMovers ? TrackFixes(mSource, mTrackId, run, control) : TrackFixes());
}

void LayerMeasurer::read(LabelCollector &collector, const Run &run, const Control &control) {
  const TrackFixes &trackFixes = prepare(run, control);
  const QgsCoordinateTransformContext transforms = run.context().transformContext();
  const Span period = collector.camera.camera.period();
  const Time middle = period.start + period.length() / 2;
  mSource.expressions() << collector.camera.variablesAt(middle, kUsualFrame).release();
  mLabels.start(collector.camera, transforms);
  mMustShow.start(collector.camera);
  if (mAhead)
    mAhead->start(collector.camera, transforms);
  const auto finish = qScopeGuard([&] {
    mLabels.finish();
    if (mAhead)
      mAhead->finish();
  });
  const MapProjection projection(mSource.crs(), collector.camera.crs, transforms);
  Pass pass{.collector = collector,
            .projection = projection,
            .edge = {mSource.crs(), collector.camera.crs, transforms},
            .fromWgs84 = {wgs84(), collector.camera.crs, transforms},
            .history = {mLabels, collector.camera, mSource.featureCount()},
            .control = control,
            .firstRule = int(collector.labels.rules.size()),
            .shown = mSource.whenShown(collector.camera, collector.tree)};

  const std::size_t firstContent = collector.labels.contents.size();
  if (mRecorder)
    mRecorder->start(collector.camera, collector.tree.node(0).minPixelSize);
  if (mThings)
    readThings(pass);
  else
    readRowByRow(trackFixes, pass);
  if (mWholeLayer)
    recordWholeLayer(run, pass);
  // A key marks the hashes that several features share, so the keys are made after all features are read.
  for (std::size_t index = firstContent; index < collector.labels.contents.size(); ++index) {
    if (LabelContent &content = collector.labels.contents[index]; content.featureHash)
      content.key = LabelKey::of(mSource.table(), mSource.hashes().textOf(*content.featureHash));
  }
  std::ranges::copy(mLabels.carriedRules(), std::back_inserter(collector.labels.rules));
  // Two probes of a layer have the same warnings, but only one may have met a letter that no font has.
  const bool hasOtherWarnedMore = mAhead && mAhead->warnings().size() > mLabels.warnings().size();
  collector.warnings << (hasOtherWarnedMore ? mAhead->warnings() : mLabels.warnings());
}

void LayerMeasurer::readRowByRow(const TrackFixes &trackFixes, Pass &pass) {
  const Limit limit(Quantity::Points);
  std::vector<Mover> movers;
  QHash<QString, std::size_t> moverOf;
  double fixes = 0;
  mSource.countsHashes();
  mSource.forEachFeature(pass.control, [&](const QgsFeature &feature) {
    if (trackFixes.isStray(feature.id()))
      return;
    if (feature.geometry().isEmpty()) {
      ++pass.collector.skipped.noGeometry;
    } else if (const QString id = idOf(mTrackId.value(mSource.expressions())); id.isEmpty()) {
      mHasRowsWithoutTrack = true;
      readStill(feature, pass);
    } else {
      if (!moverOf.contains(id)) {
        moverOf.insert(id, movers.size());
        movers.emplace_back().id = id;
      }
      readFix(feature, trackFixes, movers[moverOf[id]], pass);
      ++fixes;
    }
    limit.check(double(pass.collector.builder.size()) + fixes);
  });
  while (!pass.waiting.empty() || !pass.beingMeasured.empty())
    advanceBatches(pass);
  for (Mover &mover : movers) {
    pass.control.throwIfCancelled();
    finishMover(mover, pass);
    mover = {};
  }
}

LayerMeasurer::Whereabouts LayerMeasurer::whereaboutsOf(const QgsGeometry &geometry, Pass &pass) const {
  LabelCollector &collector = pass.collector;
  const bool isPoint = geometry.type() == compat::kPointGeometry;
  Whereabouts found;
  const QgsGeometry shape = isPoint ? QgsGeometry() : pass.edge.toMap(geometry);
  bool outside = !isPoint && shape.isNull();
  for (auto vertex = geometry.vertices_begin(); isPoint && vertex != geometry.vertices_end(); ++vertex) {
    const Point mapped = pass.projection.toMap(pointOf(*vertex));
    if (mapped.isFinite() && !comesIntoView(collector.tree, Track(mapped), kFarthestReach))
      continue;
    if (mapped.isFinite() && pass.projection.holds(pointOf(*vertex), mapped))
      found.points.emplace_back(mapped);
    else
      outside = true;
  }
  if (!shape.isEmpty() && !whenNear(collector.tree, shape.boundingBox(), kFarthestReach, pass.shown).empty())
    found.shape = shape;
  collector.skipped.outsideCrs += outside ? 1 : 0;
  return found;
}

void LayerMeasurer::readStill(const QgsFeature &feature, Pass &pass) {
  const Whereabouts whereabouts = whereaboutsOf(feature.geometry(), pass);
  if (!whereabouts.isNearView())
    return;
  const Lifetimes::Period period = mSource.lifetimes().of(mSource.expressions());
  const SpanSet lifetime = mSource.whenListed(
      feature.id(), intersection(Lifetimes::inAnimation(period, pass.collector.camera.clock), pass.shown));
  if (period.to <= period.from)
    ++pass.collector.skipped.noDuration;
  if (period.to <= period.from || lifetime.empty())
    return;
  Bearer bearer{.versions = {{.from = -kNever, .feature = feature}},
                .anchors = whereabouts.anchors(),
                .labelsEveryAnchor = whereabouts.shape.isNull(),
                .lifetime = lifetime,
                .shape = whereabouts.shape,
                .hash = mSource.hashes().of(feature)};
  if (!mAhead)
    return addLabels(std::move(bearer), pass);
  // Features go to the second probe in batches of this size. With fewer, the threads would often wait for
  // each other.
  constexpr std::size_t kBatchSize = 256;
  pass.waiting.push_back(std::move(bearer));
  if (pass.waiting.size() == kBatchSize)
    advanceBatches(pass);
}

void LayerMeasurer::advanceBatches(Pass &pass) {
  std::vector<Bearer> bearers = std::exchange(pass.beingMeasured, std::exchange(pass.waiting, {}));
  QgsFeatureList features;
  for (const Bearer &bearer : pass.beingMeasured)
    features << bearer.versions.front().feature;
  const std::shared_ptr<ProbeAhead::Batch> pending = std::exchange(pass.theirMeasurements, {});
  if (!features.isEmpty())
    pass.theirMeasurements = mAhead->measure(features);
  if (bearers.empty())
    return;
  const Stopwatch watch;
  const std::vector<std::shared_ptr<const Measurements>> measured = pending->finishWith(mLabels);
  pass.collector.measuringSeconds += watch.seconds();
  for (std::size_t index = 0; index < bearers.size(); ++index) {
    bearers[index].measured = measured[index];
    addLabels(std::move(bearers[index]), pass);
  }
}

bool LayerMeasurer::isPinned() {
  return parseFlag(mPinned.value(mSource.expressions())).value_or(true);
}

} // namespace tl
