#include "processing/film/label_sources.h"

#include "core/events/instance_of.h"
#include "core/run/limits.h"
#include "processing/film/camera/followed_tracks.h"
#include "processing/film/cards/stop_cards.h"
#include "processing/film/edits/stop_labels.h"
#include "processing/film/floating_options.h"
#include "processing/film/model/scene_labels.h"
#include "processing/input/fleet/fleet_layer.h"
#include "processing/input/fleet/open_fleets.h"
#include "processing/input/tiles/basemap.h"
#include "processing/input/values/given_field.h"
#include "processing/input/values/stable_hash.h"

namespace tl {
namespace {

/// A name may be cut by the edge for this many milliseconds while it slides through.
constexpr Time kLongestCut = 1000;

void warnOfSkipped(const SkippedFeatures &skipped, const QString &layer, const Run &run) {
  QStringList reasons;
  for (const auto &[count, reason] :
       {std::pair(skipped.noGeometry, Text::tr("%1 with no geometry")),
        std::pair(skipped.noText, Text::tr("%1 with no text")),
        std::pair(skipped.failed, Text::tr("%1 for which a label expression fails")),
        std::pair(skipped.noWeight, Text::tr("%1 with a zero, negative or empty weight")),
        std::pair(skipped.outsideCrs, Text::tr("%1 that the map CRS cannot hold")),
        std::pair(skipped.noDuration,
                  Text::tr("%1 that last no time (give EVENT_TIME, or give the layer an event duration in "
                           "its temporal settings, or accumulate its features)"))}) {
    if (count > 0)
      reasons << reason.arg(count);
  }
  if (skipped.total() > 0)
    run.warn(Text::tr("Skipped %1 features of “%2”: %3.")
                 .arg(QString::number(skipped.total()), layer, reasons.join(", ")) +
             (skipped.failed > 0 ? ' ' + Text::tr("%1 is the first that fails.").arg(skipped.firstFailed)
                                 : QString()));
}

/// Positions are left out, as a stored camera may give them a hair differently. The keys cover those of the
/// features.
QString fingerprintOf(const MeasuredScene &measured, const QStringList &obstacleNames) {
  StableHash hash;
  for (const CarriedRule &rule : measured.rules) {
    for (const CarriedRule::Input &input : rule.inputs())
      hash.addText(input.name).addText(input.expression);
  }
  // The sum is the same in whatever order the features come.
  quint64 sumOfLabels = 0;
  for (const LabelContent &content : measured.contents) {
    StableHash own;
    own.addText(LabelKey(content.key).plain())
        .addText(content.steps.front().text)
        .addText(content.look.family);
    for (std::size_t row = 0; content.rows && row < content.rows->rows.size(); ++row)
      own.addText(content.rows->rows[row].second);
    if (const CarriedRule &rule = measured.rules[content.rule]; rule.symbols())
      own.addText(content.steps.front().values[rule.ownInputCount()].text());
    sumOfLabels += own.add(content.rule).add(content.look.pixels).add(content.spots.size()).value();
  }
  return QString::number(hash.add(sumOfLabels).add(obstacleNames.size()).value(), 16);
}

/// Returns how the rows of a layer are to be drawn in time, or nothing if QGIS's own filter is to draw them.
std::optional<TimedSource::Rows> timedRowsOf(LayerMeasurer &layer) {
  using Rows = TimedSource::Rows;
  const Lifetimes &lifetimes = layer.source().lifetimes();
  if (layer.things() && !layer.recordedTracks())
    return Rows::Things;
  if (layer.recordedTracks() || (layer.followsTracks() && lifetimes.usesTimeFields()))
    return layer.hasRowsWithoutTrack() ? Rows::Fixes : Rows::OnlyFixes;
  if (lifetimes.usesTimeFields())
    return Rows::Single;
  const bool fitsInMemory = layer.source().featureCount() <= Limit(Quantity::Points).most();
  return lifetimes.hasOneRange() && fitsInMemory ? std::optional(Rows::Single) : std::nullopt;
}

std::vector<TimedSource> timedSourcesAmong(const LayerMeasurers &layers) {
  std::vector<TimedSource> timed;
  for (const auto &layer : layers) {
    const VectorSource &source = layer->source();
    if (const std::optional<TimedSource::Rows> rows = timedRowsOf(*layer))
      timed.push_back({.name = source.name(),
                       .key = source.key(),
                       .id = source.id(),
                       .things = layer->thingOptions(),
                       .rows = *rows,
                       .tracks = layer->recordedTracks() ? layer->recordedTracks()->packed() : QString()});
  }
  return timed;
}

/// Returns the sources of the basemap that have labels. If none has, it fails and says so.
std::vector<std::unique_ptr<TileSource>> tileSourcesOf(const LabelRequest &request, const Run &run) {
  QList<QgsVectorTileLayer *> layers;
  for (QgsMapLayer *layer : openBasemap(request.basemap, run)) {
    if (auto *tiles = qobject_cast<QgsVectorTileLayer *>(layer))
      layers << tiles;
  }
  const auto hasLabels = [](const QgsVectorTileLayer *layer) { return !labelRulesOf(*layer).isEmpty(); };
  const bool anyHasLabels = std::ranges::any_of(layers, hasLabels);
  std::vector<std::unique_ptr<TileSource>> sources;
  for (QgsVectorTileLayer *layer : std::as_const(layers)) {
    if (hasLabels(layer) || !anyHasLabels)
      sources.push_back(std::make_unique<TileSource>(*layer, run, fieldsUsedBy(request.options.mustShow),
                                                     request.options.withSymbols));
  }
  return sources;
}

std::vector<SymbolSource> plannedSourcesAmong(const LayerMeasurers &layers,
                                              const std::vector<std::unique_ptr<TileSource>> &basemap) {
  std::vector<SymbolSource> planned;
  planned.reserve(layers.size() + basemap.size());
  for (const auto &layer : layers)
    planned.push_back(
        {.name = layer->source().name(), .key = layer->source().key(), .id = layer->source().id()});
  for (const auto &tiles : basemap)
    planned.push_back({.name = tiles->name(), .key = tiles->key(), .id = tiles->id()});
  return planned;
}

/// A layer that has its times from TIME_FIELD is drawn by them, and so is an obstacle at those times too.
void shareTimesWithObstacles(const LayerMeasurers &layers, const SceneryReader &scenery, const Clock &clock) {
  for (const auto &obstacles : scenery.layers()) {
    for (const auto &layer : layers) {
      VectorSource &source = layer->source();
      if (layer->things() && source.lifetimes().usesTimeFields() &&
          source.key() == obstacles->source().key() && source.id() == obstacles->source().id())
        obstacles->setSpansOfRows(layer->things()->spansOfRows(clock));
    }
  }
}

/// The layer that was made of a recording has its own times and track ids.
LabelOptions optionsForLayer(const QgsMapLayer &layer, LabelOptions options) {
  if (isFleetLayer(layer)) {
    options.trackId = kTrackKeyField;
    options.timeFields = {};
  }
  return options;
}

void warnOfOptionsThatAskForTheView(const LabelOptions &options, const Run &run) {
  for (const auto &[parameter, expression] :
       {std::pair("PINNED", options.pinned), std::pair("WEIGHT", options.weight)}) {
    if (mentionsView(expression))
      run.warn(
          Text::tr("%1 asks for the time or the view, but a label has one value for the whole animation. "
                   "The value in the middle of the animation is used.")
              .arg(parameter));
  }
}

} // namespace

LabelSources::LabelSources(const LabelRequest &request, const Run &run)
    : mRequest(request), mScenery(request.scenery, run) {
  const std::vector<ChosenLayer> layers = openLayersAndFleets(request.layers,
                                                              {.isTimeline = request.isTimeline,
                                                               .isFollowed = !request.follow.isEmpty(),
                                                               .trackId = request.options.trackId,
                                                               .timeFields = request.options.timeFields},
                                                              run);
  QList<const QgsMapLayer *> all;
  QSet<double> referenceScales;
  std::vector<QgsFields> fieldsOfLayers;
  for (const ChosenLayer &chosen : layers) {
    all << chosen.layer;
    if (const auto *vector = qobject_cast<const QgsVectorLayer *>(chosen.layer)) {
      referenceScales << referenceScaleOf(*vector);
      fieldsOfLayers.push_back(vector->fields());
    }
  }
  request.options.timeFields.checkAgainst(fieldsOfLayers);
  mBasemap = tileSourcesOf(request, run);
  if (!mBasemap.empty())
    referenceScales << -1;
  mRequest.options.sharesReferenceScale = referenceScales.size() == 1;
  warnOfOptionsThatAskForTheView(request.options, run);
  const auto knowsMustShow = [&](const QgsFields &fields) {
    return canBeEvaluated(request.options.mustShow, fields);
  };
  const QStringList tables = distinctTableNamesOf(all);
  for (int index = 0; index < tables.size(); ++index) {
    LabelOptions options = optionsForLayer(*layers[index].layer, mRequest.options);
    // Where no layer can evaluate MUST_SHOW, the first one says why.
    const auto *vector = qobject_cast<const QgsVectorLayer *>(layers[index].layer);
    if (vector && !knowsMustShow(vector->fields()) && std::ranges::any_of(fieldsOfLayers, knowsMustShow))
      options.mustShow.clear();
    mLayers.push_back(std::make_unique<LayerMeasurer>(layers[index], options, run));
    mLayers.back()->source().setTable(tables[index]);
  }
  if (mLayers.empty() && mBasemap.empty())
    fail(Text::tr("LAYERS is empty. Choose at least one layer to label, or a BASEMAP."));
  const auto hasIds = [](const auto &layer) { return !layer->thingOptions().trackId.isEmpty(); };
  const auto hasTimes = [](const auto &layer) { return layer->source().lifetimes().isPerFeature(); };
  if (mRequest.options.trackId.isEmpty() || std::ranges::any_of(mLayers, hasIds))
    return;
  if (const auto timed = std::ranges::find_if(mLayers, hasTimes); timed != mLayers.end()) {
    // This fails with what is wrong with the expression, or with the field that the layer lacks.
    VectorSource &source = (*timed)->source();
    const FeatureExpression checked(mRequest.options.trackId, "TRACK_ID", source.name(),
                                    source.expressions());
  }
  fail(Text::tr(
      "TRACK_ID needs a time-aware layer, and LAYERS has none. Give a TIME_FIELD, or switch on “Dynamic "
      "Temporal Control” in the layer's properties and choose its time field."));
}

bool LabelSources::followsTracks() const {
  return std::any_of(mLayers.begin(), mLayers.end(), [](auto &layer) { return layer->followsTracks(); });
}

void LabelSources::readTiles(TileSource &tiles, LabelCollector &collector, const Run &run, double fromPercent,
                             double toPercent) {
  const double halfway = (fromPercent + toPercent) / 2;
  std::vector<TileRuleFeatures> rules =
      tiles.read(collector.camera, collector.tree, run,
                 run.step(Text::tr("Reading the tiles of “%1”").arg(tiles.name()), fromPercent, halfway));
  run.step(Text::tr("Measuring the labels of “%1”").arg(tiles.name()), halfway, halfway);
  const double perRule = (toPercent - halfway) / double(rules.size());
  for (double percent = halfway; TileRuleFeatures & rule : rules) {
    LayerMeasurer(rule, mRequest.options).read(collector, run, run.step({}, percent, percent + perRule));
    percent += perRule;
  }
  // Tiles are full of features that have no name at some zoom, which is no fault of the user's.
  collector.skipped = {};
}

void LabelSources::measure(LabelCollector &collector, const Run &run, double toPercent) {
  const double perLayer = toPercent / double(mLayers.size() + mBasemap.size());
  double percent = 0;
  for (const auto &layer : mLayers) {
    layer->read(collector, run,
                run.step(Text::tr("Measuring the labels of “%1”").arg(layer->source().name()), percent,
                         percent + perLayer));
    warnOfSkipped(std::exchange(collector.skipped, {}), layer->source().name(), run);
    percent += perLayer;
  }
  for (const auto &tiles : mBasemap) {
    readTiles(*tiles, collector, run, percent, percent + perLayer);
    percent += perLayer;
  }
  if (!mBasemap.empty())
    collector.builder.subordinateBasemap(mRequest.basemapWeight, collector.labels, collector.tree);
  for (const QString &warning : std::exchange(collector.warnings, {}))
    run.warn(warning);
}

void LabelSources::finishScene(LabelCollector &collector, const Surroundings &surroundings,
                               const EditsAndPrevious &earlier, const Run &run, double percent) const {
  const Stopwatch joining;
  if (mRequest.mostNamesForRepeats)
    collector.builder.numberTexts(collector.labels);
  // Cards come last, since they neither rank the basemap's labels nor count as repeating a name.
  measureCards(collector,
               {.textScale = mRequest.options.textScale,
                .padding = mRequest.options.padding,
                .safeArea = mRequest.safeArea},
               surroundings, run, run.step({}, percent, percent));
  collector.builder.moveInto(
      collector.labels, collector.tree,
      floatingOptionsOf(collector.camera.camera, surroundings, mRequest.safeArea, earlier),
      run.step(Text::tr("Finding the places of labels"), percent, percent));
  collector.measuringSeconds += joining.seconds();
  if (const QString note = noteOnNamesThatDoNotFloat(collector.labels); !note.isEmpty())
    run.info(note);
  for (const QString &warning : std::as_const(collector.warnings))
    run.warn(warning);
}

FilmLabels LabelSources::build(const MapCamera &camera, const EditsAndPrevious &earlier, const Run &run,
                               double toPercent, double &buildSeconds) {
  const KeyframeTree tree(camera.camera);
  using Looks = SceneBuilder::Looks;
  LabelCollector collector{
      .camera = camera,
      .tree = tree,
      .builder =
          SceneBuilder(mRequest.options.withPlaces || !mBasemap.empty() ? Looks::Joined : Looks::Apart),
      .hasObstacles = !itemsOf(mRequest.scenery.obstacles.value).isEmpty()};
  std::vector<FollowedPoint> followed;
  if (!mRequest.follow.isEmpty() && mRequest.focus.factor != 1) {
    const std::vector<FollowedTrack> tracks =
        followedTracksOf(mLayers, mRequest.follow, camera, run, run.step({}, 0, 0));
    followed = followedOnMap(tracks, camera.crs, run).points;
  }
  Focus focus = focusOf(camera, mRequest.focus, std::move(followed), run);
  // A card points at its stop's marker, so that stays free even in a film that has no focus.
  collector.stops = camera.hasCards() ? heldStopsOf(camera) : focus.stops;
  if (focus.way && focus.stops.empty()) {
    collector.route = focus.way.get();
    collector.toleranceOfRoute = toleranceOfRoute(camera);
  }
  const double percent = toPercent / 2;
  measure(collector, run, percent);
  const Control reading = run.step({}, percent, percent);
  shareTimesWithObstacles(mLayers, mScenery, camera.clock);
  QStringList obstacleNames;
  Surroundings surroundings = mScenery.read(camera, tree, collector.stops, obstacleNames, run, reading);
  finishScene(collector, surroundings, earlier, run, percent);
  InstanceOptions options{
      .minVisible = mRequest.minVisible,
      .surroundings = std::move(surroundings),
      .thins = mRequest.thins,
      .edge = {.longestCut = kLongestCut, .safeArea = mRequest.safeArea, .fadeCost = mRequest.fadeCost},
      .mostNamesForRepeats = mRequest.mostNamesForRepeats};
  options.surroundings.avoidsDoubt = mRequest.avoidsDoubt;
  options.surroundings.symbols = std::move(collector.labels.symbols);
  options.kept = earlier.keptIn(collector.labels, reading);
  const std::map<int, SpanSet> stops = stopsIn(collector.labels, camera);
  for (const auto &[label, holds] : stops) {
    for (const Span hold : holds)
      options.kept.push_back({label, hold});
    const auto [first, limit] = collector.labels.scene.footprintsOf(label);
    for (int footprint = first; footprint < limit; ++footprint)
      options.surroundings.footprintsOfStops.push_back(footprint);
  }
  if (collector.route)
    addStreetsOfRoute(collector.labels, options.surroundings, collector.toleranceOfRoute, focus);
  options.focus = std::move(focus);
  forEachContent(collector.labels, [&](int label, const LabelContent &content) {
    for (const Span span : united(content.mustShow, content.followed))
      options.kept.push_back({label, span});
  });

  // The fingerprint reads every label, and parts of the work below leave a core free.
  std::future<QString> fingerprint =
      std::async(std::launch::async, [&] { return fingerprintOf(collector.labels, obstacleNames); });
  const Control control =
      run.step(Text::tr("Finding when labels are in view and overlap"), percent, toPercent);
  const Stopwatch watch;
  Instance instance = instanceOf(tree, collector.labels.scene, options, control);
  buildSeconds += watch.seconds() + collector.measuringSeconds;
  run.info(Text::tr("Found %1 presences and %2 conflicts.")
               .arg(instance.visits().size())
               .arg(instance.conflicts().size()));
  if (instance.thinned() > 0)
    run.warn(
        Text::tr(
            "Left out %1 labels at the zooms where they have no chance against heavier neighbours, "
            "as there are too many to plan them all. To choose for yourself, filter the layers or zoom in.")
            .arg(instance.thinned()));
  if (instance.size() == 0)
    run.warn(Text::tr("No label comes into view. Check that the layers lie where the camera looks, and their "
                      "CRS, selection, temporal settings and scale range."));
  FilmLabels labels = labelsOfScene(std::move(instance), collector.labels, camera, stops,
                                    run.context().transformContext(), control);
  const auto mustBeShown = [](const PlannedLabel &label) {
    return std::ranges::any_of(label.mustShow, [&](Span span) { return span.overlaps(label.span); });
  };
  if (!mRequest.options.mustShow.isEmpty() && std::ranges::none_of(labels.presences, mustBeShown))
    run.warn(
        Text::tr("MUST_SHOW is true for no label while it is in view. Check the expression, and that the "
                 "features which it means have labels at the film's scales."));
  const auto hasTracks = [](const auto &layer) { return layer->recordedTracks() != nullptr; };
  if (mRequest.options.tail > 0 && std::ranges::none_of(mLayers, hasTracks))
    run.warn(Text::tr("TAIL is for moving points, and none comes into view. Give a TRACK_ID that joins the "
                      "fixes of a time-aware layer of points."));
  labels.obstacleNames = obstacleNames;
  std::get<CarriedStyle>(labels.origin).timedSources = timedSourcesAmong(mLayers);
  std::get<CarriedStyle>(labels.origin).plannedSources = plannedSourcesAmong(mLayers, mBasemap);
  labels.fingerprint = fingerprint.get();
  mEndOfFreeing = std::async(std::launch::async, [measured = std::move(collector.labels)]() mutable {
    const MeasuredScene freed = std::move(measured);
  });
  return labels;
}

} // namespace tl
