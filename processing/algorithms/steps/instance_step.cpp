#include "processing/algorithms/steps/instance_step.h"

#include "core/events/instance_of.h"
#include "processing/algorithms/steps/layer_outputs.h"
#include "processing/animation/likely_layers.h"
#include "processing/input/tables/point_table.h"
#include "processing/input/tiles/basemap.h"
#include "processing/output/rows/plan_rows.h"
#include "processing/output/rows/tabulate.h"

namespace tl {
namespace {

void warnOfSkipped(const SkippedFeatures &skipped, const Run &run) {
  QStringList reasons;
  int total = 0;
  for (const auto &[count, reason] :
       {std::pair(skipped.noGeometry, Text::tr("%1 with no geometry")),
        std::pair(skipped.noText, Text::tr("%1 with no text")),
        std::pair(skipped.failed, Text::tr("%1 for which a label expression fails")),
        std::pair(skipped.noWeight, Text::tr("%1 with a zero, negative or empty weight")),
        std::pair(skipped.outsideCrs, Text::tr("%1 that the map CRS cannot hold")),
        std::pair(skipped.noDuration, Text::tr("%1 that last no time (give the layer an event duration in "
                                               "its temporal settings, or accumulate its features)"))}) {
    total += count;
    if (count > 0)
      reasons << reason.arg(count);
  }
  if (total > 0)
    run.warn(Text::tr("Skipped %1 features: %2.").arg(QString::number(total), reasons.join(", ")) +
             (skipped.failed > 0 ? ' ' + Text::tr("%1 is the first that fails.").arg(skipped.firstFailed)
                                 : QString()));
}

} // namespace

void InstanceStep::declareLayers(const Parameters &parameters) {
  parameters.startingFrom(likelyLabeledLayers())
      .layers("LAYERS", Text::tr("Layers to label"), compat::kAnyTable, true,
              Text::tr("Each is labeled as its own label, temporal and scale settings say. A table "
                       "with longitudes and latitudes counts as points. With a basemap, this may be empty."));
  parameters.startingFrom(likelyBasemap())
      .add<QgsProcessingParameterMapLayer>(Text::tr("A vector-tile layer whose labels are planned too, below "
                                                    "those of the other layers. They always have "
                                                    "a choice of places."),
                                           "BASEMAP", Text::tr("Basemap to label"), QVariant(), true,
                                           QList<int>{int(compat::kVectorTiles)});
}

void InstanceStep::declare(const Parameters &parameters) {
  parameters.expression(
      "LABEL", Text::tr("Label text"),
      Text::tr("Evaluated on each layer. By default the layer's own label text, else its display name."));
  parameters.expression("WEIGHT", Text::tr("Weight"),
                        Text::tr("How much a second of this label is worth. By default it follows the "
                                 "layer's label priority, and is 1 if that is untouched."));
  parameters.added(1).choice("PLACES", Text::tr("Places for each label"),
                             {Text::tr("One fixed place"), Text::tr("As the layer's placement allows")}, 0,
                             Text::tr("With a choice of places, about as many labels are shown as QGIS "
                                      "shows, and names follow their lines and stay in view on areas. A "
                                      "label never moves while it is shown."));
  FilmLayout::declare(parameters,
                      Text::tr("Labels keep clear of the items that lie over its first map. Without "
                               "it, they keep clear of the project's decorations."));
  const Parameters advanced = parameters.advanced();
  advanced.flag("SELECTED_ONLY", Text::tr("Label selected features only"),
                Text::tr("A layer with no selection then gets no labels."));
  advanced.number("PADDING", Text::tr("Padding (pixels)"), 2, 0, 1000,
                  Text::tr("Free room around each label."));
  advanced.number("MIN_VISIBLE", Text::tr("Share of a label that must be in view"), 0, 0, 1,
                  Text::tr("With 0, labels slide in at the edge. With 1, they appear only when whole."));
  advanced.expression(
      "PINNED", Text::tr("Always show where"),
      Text::tr(
          "Labels for which this is true are shown whenever they are in view, and all others make way."));
  advanced.expression(
      "TRACK_ID", Text::tr("Moving points: track id"),
      Text::tr(
          "On a time-aware point layer, the fixes with one id become one label that travels with them."));
  advanced.number("MAX_PAUSE", Text::tr("Moving points: longest pause (clock seconds, 0 for no limit)"), 0, 0,
                  1e12,
                  Text::tr("A moving label is absent between two fixes that are farther apart than this."));
  advanced.added(true).flag(
      "THIN", Text::tr("Thin out labels if they are too many"),
      Text::tr(
          "Where labels overlap too often to be planned, those that lie deepest under heavier neighbours "
          "are left out. Without this, such a run is refused."),
      true);
  advanced.added().number("BASEMAP_WEIGHT", Text::tr("Factor on the weights of the basemap"), 1, 1e-6, 1e6,
                          Text::tr("With 1, its heaviest label weighs a quarter of the lightest other one."));
  SceneryReader::declare(advanced);
}

InstanceStep::InstanceStep(const Run &run, const TimeFields &timeFields)
    : mBasemapWeight(run.number("BASEMAP_WEIGHT")), mScenery(run), mMinVisible(run.number("MIN_VISIBLE")),
      mThins(run.flag("THIN")), mWithPlaces(run.choice("PLACES") == 1) {
  const QList<QgsMapLayer *> layers = layersAndTables(run, "LAYERS");
  QSet<double> referenceScales;
  std::vector<QgsFields> fieldsOfLayers;
  for (const QgsMapLayer *layer : layers) {
    if (const auto *vector = qobject_cast<const QgsVectorLayer *>(layer)) {
      referenceScales << referenceScaleOf(*vector);
      fieldsOfLayers.push_back(vector->fields());
    }
  }
  timeFields.checkAgainst(fieldsOfLayers);
  if (QgsVectorTileLayer *basemap = basemapOf(run)) {
    mBasemap = std::make_unique<TileSource>(*basemap, run);
    referenceScales << -1;
  }
  mOptions = {run.text("LABEL"),
              run.text("WEIGHT"),
              run.text("PINNED"),
              run.text("TRACK_ID"),
              run.number("PADDING"),
              run.number("MAX_PAUSE"),
              run.flag("SELECTED_ONLY"),
              referenceScales.size() == 1,
              mWithPlaces,
              timeFields};
  for (const char *parameter : {"PINNED", "WEIGHT"}) {
    if (mentionsView(run.text(parameter)))
      run.warn(
          Text::tr("%1 asks for the time or the view, but a label has one value for the whole animation. "
                   "The value in the middle of the animation is used.")
              .arg(parameter));
  }
  for (QgsMapLayer *layer : layers)
    mLayers.push_back(std::make_unique<LayerMeasurer>(*layer, mOptions, run));
  if (mLayers.empty() && !mBasemap)
    fail(Text::tr("LAYERS is empty. Choose at least one layer to label, or a BASEMAP."));
  if (!mOptions.trackId.isEmpty() && !followsTracks())
    fail(Text::tr("TRACK_ID needs a time-aware point layer, and LAYERS has none. Switch on “Dynamic Temporal "
                  "Control” in the layer's properties, and choose its time field; or give “Label a timeline” "
                  "a TIME_FIELD."));
}

bool InstanceStep::followsTracks() const {
  return std::any_of(mLayers.begin(), mLayers.end(), [](auto &layer) { return layer->followsTracks(); });
}

void InstanceStep::declareResults(const Parameters &parameters) {
  parameters.result("THINNED", Text::tr("Labels left out as hopeless"));
}

void InstanceStep::fitTo(Outputs &outputs) {
  for (const char *name : {"PRESENCES", "ACTIVITIES"}) {
    if (const Destination *to = outputs.destination(name); to && to->format && to->format->longestText > 0)
      keepOneLookFor(name);
  }
  expectLabelLayers(PlanRows::presenceFields(),
                    followsTracks() ? compat::WkbType::LineStringZ : compat::WkbType::Point, outputs);
}

void InstanceStep::readBasemap(LabelHarvest &harvest, const Run &run, double fromPercent, double toPercent) {
  const double halfway = (fromPercent + toPercent) / 2;
  std::vector<TileRuleFeatures> rules = mBasemap->read(
      harvest.camera, harvest.tree, run,
      run.step(Text::tr("Reading the tiles of “%1”").arg(mBasemap->name()), fromPercent, halfway));
  run.step(Text::tr("Measuring the labels of “%1”").arg(mBasemap->name()), halfway, halfway);
  // Tiles are full of features that have no name at some zoom, which is no fault of the user's.
  const SkippedFeatures skipped = harvest.skipped;
  const double perRule = (toPercent - halfway) / double(rules.size());
  for (double percent = halfway; TileRuleFeatures & rule : rules) {
    LayerMeasurer(rule, mOptions).read(harvest, run, run.step({}, percent, percent + perRule));
    percent += perRule;
  }
  harvest.skipped = skipped;
  harvest.builder.subordinateBasemap(mBasemapWeight, harvest.labels, harvest.tree);
}

InstanceTable InstanceStep::run(const MapCamera &camera, const Notes &notes, const Run &run, double toPercent,
                                double &buildSeconds) {
  const KeyframeTree tree(camera.camera);
  using Looks = SceneBuilder::Looks;
  LabelHarvest harvest{camera, tree,
                       SceneBuilder(!mWithPlaces && !mBasemap ? Looks::Apart
                                    : mNarrowOutput.isEmpty() ? Looks::Joined
                                                              : Looks::NoRoom)};
  const double perLayer = toPercent / 2 / double(mLayers.size() + (mBasemap ? 1 : 0));
  double percent = 0;
  for (const auto &layer : mLayers) {
    layer->read(harvest, run,
                run.step(Text::tr("Measuring the labels of “%1”").arg(layer->source().name()), percent,
                         percent + perLayer));
    percent += perLayer;
  }
  if (mBasemap)
    readBasemap(harvest, run, percent, toPercent / 2);
  percent = toPercent / 2;
  const Stopwatch joining;
  if (harvest.builder.moveInto(harvest.labels, tree,
                               run.step(Text::tr("Finding the places of labels"), percent, percent)))
    run.warn(
        Text::tr("The format of %1 holds only one look for each showing. So a label blinks where its scale "
                 "rule changes, and a street's name lasts for few zooms. Use a GeoPackage.")
            .arg(mNarrowOutput));
  harvest.measuringSeconds += joining.seconds();
  for (const QString &warning : std::as_const(harvest.warnings))
    run.warn(warning);
  warnOfSkipped(harvest.skipped, run);
  QStringList obstacleNames;
  InstanceOptions options{
      mMinVisible, mScenery.read(camera, tree, obstacleNames, run, run.step({}, percent, percent)), mThins};
  options.surroundings.symbols = std::move(harvest.labels.symbols);
  options.kept = notes.keptIn(harvest.labels);
  const std::map<int, SpanSet> stops = stopsIn(harvest.labels, camera);
  for (const auto &[label, holds] : stops) {
    for (const Span hold : holds)
      options.kept.push_back({label, hold});
  }

  const Control control =
      run.step(Text::tr("Finding when labels are in view and overlap"), percent, toPercent);
  const Stopwatch watch;
  Instance instance = instanceOf(tree, harvest.labels.scene, options, control);
  buildSeconds += watch.seconds() + harvest.measuringSeconds;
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
  InstanceTable table =
      tabulate(std::move(instance), harvest.labels, camera, stops, run.context().transformContext(), control);
  table.obstacleNames = obstacleNames;
  return table;
}

} // namespace tl
