#include "processing/algorithms/parameters/label_parameters.h"

#include "processing/algorithms/parameters/solver_parameters.h"
#include "processing/animation/likely_layers.h"
#include "processing/input/tiles/basemap.h"

namespace tl {
namespace {

/// With more names than this in view, some are taken to wait for room, even if there is no limit on the
/// labels.
constexpr int kMostNamesForRepeats = 30;

std::vector<QRectF> readScreenAreas(const Arguments &arguments) {
  QStringList cells;
  for (const QVariant &cell : QgsProcessingParameters::parameterAsMatrix(
           arguments.definition("KEEP_CLEAR"), arguments.values(), arguments.run().context()))
    cells << cell.toString().split(QRegularExpression("[;,\\s]+"), Qt::SkipEmptyParts);
  std::vector<QRectF> areas;
  for (int first = 0; first < cells.size(); first += 4) {
    const auto number = [&](int column) { return parseNumber(cells.value(first + column)).value_or(NAN); };
    areas.emplace_back(number(0), number(1), number(2), number(3));
    if (!(areas.back().width() > 0 && areas.back().height() > 0) ||
        std::isnan(areas.back().left() + areas.back().top()))
      fail(Text::tr("Area %1 of KEEP_CLEAR is “%2”. Give four numbers of pixels: left, top, and a positive "
                    "width and height.")
               .arg(QString::number(areas.size()), cells.mid(first, 4).join(", ")));
  }
  return areas;
}

void declareScenery(const Parameters &parameters) {
  parameters.layers("OBSTACLES", Text::tr("Obstacles"), compat::kAnyTable, true,
                    Text::tr("Points, lines and polygons that no label may cover, such as the route."));
  parameters.number("OBSTACLE_MARGIN", Text::tr("Margin around obstacles (pixels)"), 0, 0, 1000,
                    Text::tr("Room for an obstacle's symbol, such as half the width of a line."));
  parameters.add<QgsProcessingParameterMatrix>(
      Text::tr("Rectangles for a title or a legend, in pixels from the top left of the view: left, top, "
               "width, height."),
      "KEEP_CLEAR", Text::tr("Screen areas to keep clear"), 1, false,
      QStringList{Text::tr("Left"), Text::tr("Top"), Text::tr("Width"), Text::tr("Height")}, QVariant(),
      true);
  parameters.leftToPreset().number(
      "MARKER_SIZE", Text::tr("Room for the position marker (pixels)"), 0, 0, 16384,
      Text::tr("Keeps a square of this size clear around the traveller, but for the name of a "
               "place that it passes. The marker needs about 24."));
}

} // namespace

void declarePositionFields(const Parameters &parameters) {
  const QString help =
      Text::tr("A column or an expression with degrees, in place of any guess. It counts for each table "
               "without geometry that has the columns which X_FIELD and Y_FIELD name.");
  parameters.advanced().added().expression("X_FIELD", Text::tr("Tables: longitude"), help);
  parameters.advanced().added().expression("Y_FIELD", Text::tr("Tables: latitude"), help);
}

void declareLayout(const Parameters &parameters, const QString &help) {
  parameters.added().add<QgsProcessingParameterLayout>(help, "LAYOUT", Text::tr("Print layout as the frame"),
                                                       QVariant(), true);
}

void declareLabeledLayers(const Parameters &parameters) {
  parameters.startingFrom(likelyLabeledLayers())
      .layers("LAYERS", Text::tr("Layers to label"), compat::kAnyTable, true,
              Text::tr("Each is labeled as its own label, temporal and scale settings say. A table "
                       "with longitudes and latitudes counts as points. In a timeline, recordings such as "
                       "GPX files are moving points. With a basemap, this may be empty."));
  parameters.startingFrom(likelyBasemap())
      .add<QgsProcessingParameterMapLayer>(
          Text::tr("A vector-tile layer, or the file or address of a MapLibre style or a TileJSON. Its "
                   "labels are planned too, below "
                   "those of the other layers. They always have "
                   "a choice of places."),
          "BASEMAP", Text::tr("Basemap to label"), QVariant(), true, QList<int>{int(compat::kVectorTiles)});
}

void declareLabelOptions(const Parameters &parameters) {
  parameters.expression(
      "LABEL", Text::tr("Label text"),
      Text::tr("Evaluated on each layer. By default the layer's own label text, else its display name."));
  parameters.expression("WEIGHT", Text::tr("Weight"),
                        Text::tr("How much a second of this label is worth. By default it follows the "
                                 "layer's label priority, and is 1 if that is untouched."));
  parameters.added(1).advanced().leftToPreset().choice(
      "PLACES", Text::tr("Places for each label"),
      {Text::tr("One fixed place"), Text::tr("As the layer's placement allows")}, 0,
      Text::tr("With a choice of places, about as many labels are shown as QGIS "
               "shows, and names follow their lines and stay in view on areas. A "
               "label never moves while it is shown."));
  declareLayout(parameters, Text::tr("Labels keep clear of the items that lie over its first map. Without "
                                     "it, they keep clear of the project's decorations."));
  const Parameters advanced = parameters.advanced();
  advanced.flag("SELECTED_ONLY", Text::tr("Label selected features only"),
                Text::tr("A layer with no selection then gets no labels."));
  advanced.leftToPreset().number("PADDING", Text::tr("Padding (pixels)"), 2, 0, 1000,
                                 Text::tr("Free room around each label."));
  advanced.added().leftToPreset().number("TEXT_SCALE", Text::tr("Factor on the size of labels"), 1, 0.1, 20,
                                         Text::tr("Makes all planned labels larger or smaller, those of a "
                                                  "basemap too. Your layers stay as they are."));
  advanced.added().leftToPreset().number("SAFE_AREA", Text::tr("Safe area (percent of each side)"), 0, 0, 45,
                                         Text::tr("Labels may slide through this margin along the edges, but "
                                                  "never stand in it. Television keeps 5."));
  advanced.added().leftToPreset().number(
      "LEADER", Text::tr("Longest leader (pixels)"), 0, 0, 1000,
      Text::tr(
          "The name of a moving point floats up to this far from it, on a line. A still point or a small "
          "area gets places that far off too, but not from a preset. If this is empty, a layer's own "
          "maximum distance counts."));
  advanced.number("MIN_VISIBLE", Text::tr("Share of a label that must be in view"), 0, 0, 1,
                  Text::tr("With 0, labels slide in at the edge. With 1, they appear only when whole."));
  advanced.expression(
      "PINNED", Text::tr("Always show where"),
      Text::tr(
          "Labels for which this is true are shown whenever they are in view, and all others make way."));
  advanced.added().expression(
      "MUST_SHOW", Text::tr("Must be named while"),
      Text::tr("While this is true, a label is shown wherever it finds room, and overlaps nothing. It may "
               "ask for the time or the stop, as in name = @stop_name. The log says where it cannot hold."));
  advanced.added().leftToPreset().number(
      "FOCUS", Text::tr("Focus on the film's subject"), 1, 1, 1000,
      Text::tr("How much more a label at the route, at a tour's stop or at a followed point weighs than one "
               "at the edge. Above "
               "1, the route's own streets come first, and other labels keep off the route where they can."));
  advanced.expression(
      "TRACK_ID", Text::tr("Rows that are one thing: id"),
      Text::tr("On a time-aware layer, the rows with one id have one label. It travels with the "
               "fixes of a moving point, and stays with a region whose name or border changes."));
  advanced.added().leftToPreset().number(
      "EVENT_TIME", Text::tr("Least time of an event (seconds of film)"), 0, 0, 1e8,
      Text::tr(
          "A time-aware feature that would be over sooner is kept for this long, so that it can be named."));
  advanced.number("MAX_PAUSE", Text::tr("Moving points: longest pause (clock seconds, 0 for no limit)"), 0, 0,
                  1e12,
                  Text::tr("A moving label is absent between two fixes that are farther apart than this."));
  advanced.added().number(
      "TAIL", Text::tr("Moving points: tail (seconds of film)"), 0, 0, 1e8,
      Text::tr("Each moving point draws a fading line along the way that it has come in this time. The rule "
               "“Tail” of the Camera layer is its symbol."));
  advanced.added(true).flag(
      "THIN", Text::tr("Thin out labels if they are too many"),
      Text::tr(
          "Where labels overlap too often to be planned, those that lie deepest under heavier neighbours "
          "are left out. Without this, such a run is refused."),
      true);
  advanced.added().number("BASEMAP_WEIGHT", Text::tr("Factor on the weights of the basemap"), 1, 1e-6, 1e6,
                          Text::tr("With 1, its heaviest label weighs a quarter of the lightest other one."));
  advanced.added().leftToPreset().choice(
      "SYMBOLS", Text::tr("Symbols of points"),
      {Text::tr("As the layer draws them"), Text::tr("A point's symbol comes and goes with its label")}, 0,
      Text::tr("If symbols come with their labels, there is no dot without a name, and no label lies nearer "
               "to another's dot than "
               "to its own. A moving point always keeps its symbol. The layer itself stays as it is."));
  declareScenery(advanced);
  declarePositionFields(parameters);
}

ScreenOptions readScreen(const Arguments &arguments) {
  return {.keepClear =
              arguments.definition("KEEP_CLEAR") ? readScreenAreas(arguments) : std::vector<QRectF>(),
          .layout = arguments.text("LAYOUT"),
          .basemap = arguments.layer("BASEMAP")};
}

LabelRequest readLabels(const Arguments &arguments) {
  const Preset preset = arguments.preset() ? *arguments.preset() : Preset();
  // An algorithm that only finds the events has no solver options, and takes them from the preset.
  const auto solverOption = [&](const char *name) {
    return arguments.definition(name) ? arguments.number(name) : preset.values.value(name).toDouble();
  };
  const Rules rules =
      arguments.definition("MIN_DURATION")
          ? readRules(arguments)
          : Rules{.minDuration = fromSeconds(preset.values.value("MIN_DURATION", 1).toDouble()),
                  .readingSpeed = solverOption("READING_SPEED")};
  const int mostLabels = int(solverOption("MAX_ACTIVE"));
  const int mostNames = mostLabels > 0 ? std::min(mostLabels, kMostNamesForRepeats) : kMostNamesForRepeats;
  return {.layers = arguments.layers("LAYERS", arguments.flag("SELECTED_ONLY")),
          .basemap = arguments.layer("BASEMAP"),
          .basemapWeight = arguments.number("BASEMAP_WEIGHT"),
          .options = {.label = arguments.text("LABEL"),
                      .weight = arguments.text("WEIGHT"),
                      .pinned = arguments.text("PINNED"),
                      .mustShow = arguments.text("MUST_SHOW"),
                      .trackId = arguments.text("TRACK_ID"),
                      .padding = arguments.number("PADDING"),
                      .maxPause = arguments.number("MAX_PAUSE"),
                      .tail = fromSeconds(arguments.number("TAIL")),
                      .withPlaces = arguments.choice("PLACES") == 1,
                      .textScale = {.factor = arguments.number("TEXT_SCALE"),
                                    .leastPixels = arguments.isSet("TEXT_SCALE") ? 0 : preset.smallestText},
                      .longestLeader = arguments.isSet("LEADER") ? std::optional(arguments.number("LEADER"))
                                                                 : std::nullopt,
                      // A preset's LEADER holds for moving points alone.
                      .usualLeaderOfMovingPoint = arguments.number("LEADER"),
                      .weighsAreasBySize = preset.favoursReadability && !arguments.isSet("WEIGHT"),
                      .withSymbols = arguments.choice("SYMBOLS") == 1,
                      .eventTime = fromSeconds(arguments.number("EVENT_TIME")),
                      .keepsEventsReadable = !arguments.isSet("EVENT_TIME"),
                      .rules = rules},
          .minVisible = arguments.number("MIN_VISIBLE"),
          .safeArea = arguments.number("SAFE_AREA") / 100,
          .fadeCost = preset.favoursReadability ? fromSeconds(solverOption("CHANGE_COST")) : 0,
          .avoidsDoubt = preset.favoursReadability,
          .mostNamesForRepeats = preset.favoursReadability ? std::optional(mostNames) : std::nullopt,
          .focus = {.factor = arguments.number("FOCUS"),
                    .isGiven = arguments.isSet("FOCUS"),
                    .avoidsWayOfTour = preset.favoursReadability},
          .thins = arguments.flag("THIN"),
          .scenery = {.obstacles = arguments.layers("OBSTACLES"),
                      .obstacleMargin = arguments.number("OBSTACLE_MARGIN"),
                      .markerSize = arguments.number("MARKER_SIZE"),
                      .keepsMarkerFree = preset.keepsMarkerFree,
                      .screen = readScreen(arguments)}};
}

} // namespace tl
