#include "processing/labels/measure/layer_measurer.h"

#include "core/events/presences.h"
#include "core/run/limits.h"
#include "processing/input/values/values.h"
#include "processing/labels/measure/anchors.h"
#include "processing/labels/measure/far_symbols.h"
#include "processing/labels/names/area_weight.h"
#include "processing/qgis/newer_layers.h"

#include <qgsvectorlayer.h>

#include <QScopeGuard>

namespace tl {
namespace {

const QgsVectorLayer &vectorOf(const QgsMapLayer &layer) {
  return *qobject_cast<const QgsVectorLayer *>(&layer);
}

/// Returns the times at which a box at any of the anchors is in view.
SpanSet whenInView(const KeyframeTree &tree, const std::vector<Track> &anchors, const Box &box,
                   const SpanSet &lifetime) {
  std::vector<Span> spans;
  for (const Track &anchor : anchors) {
    const SpanSet found =
        findPresences(tree, {.anchor = anchor, .places = {{.box = box}}, .lifetime = lifetime}, 0);
    spans.insert(spans.end(), found.begin(), found.end());
  }
  return merged(spans);
}

/// Returns at least the times at which a circle around the shape is within this many pixels of the view.
SpanSet whenNear(const KeyframeTree &tree, const QgsGeometry &shape, double pixels, const SpanSet &lifetime) {
  const QgsRectangle bounds = shape.boundingBox();
  const double radius = std::hypot(bounds.width(), bounds.height()) / 2 / tree.node(0).minPixelSize;
  return whenInView(tree, {Track(Point{bounds.center().x(), bounds.center().y()})},
                    Box().grown(pixels + radius), lifetime);
}

/// Some recordings name the vehicle in only a few of its fixes. The others go on with the last name.
void fillBlankFixes(std::vector<MeasuredSpan> &history) {
  const auto named =
      std::ranges::find_if(history, [](auto &measured) { return !measured.measurements->labels.empty(); });
  std::shared_ptr<const Measurements> last = named == history.end() ? nullptr : named->measurements;
  for (MeasuredSpan &measured : history) {
    if (!measured.measurements->labels.empty())
      last = measured.measurements;
    else if (last && measured.measurements->lacksText)
      measured.measurements = last;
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
              {.text = options.label,
               .followsTracks = mTrackId.isSet(),
               .sharesReferenceScale = options.sharesReferenceScale,
               .padding = options.padding,
               .wantsPlaces = options.withPlaces,
               .textScale = options.textScale,
               .wantsSymbols = options.withSymbols}) {
  const QgsProject *project = run.context().project();
  if (!project)
    return;
  for (const QString &rule : labelingRulesAbout(*chosen.layer, project->labelingEngineSettings()))
    run.warn(Text::tr("The plan does not follow the project's labeling rule “%1”, which is about layer “%2”. "
                      "Use OBSTACLES or PADDING.")
                 .arg(rule, mSource.name()));
}

LayerMeasurer::LayerMeasurer(TileRuleFeatures &rule, const LabelOptions &options)
    : mSource(*rule.layer, std::move(rule.listing)),
      mLabels(*rule.layer, mSource,
              {.text = {},
               .sharesReferenceScale = options.sharesReferenceScale,
               .padding = options.padding,
               .wantsPlaces = true,
               .hasSnugBoxes = true,
               .textScale = options.textScale}),
      mTileRuleWeight(rule.weight) {
  mOptions.padding = options.padding;
  mOptions.withPlaces = true;
  mOptions.textScale = options.textScale;
  mOptions.weighsAreasBySize = options.weighsAreasBySize;
}

const TrackFixes &LayerMeasurer::prepare(const Run &run, const Control &control) {
  mSource.settleTimes(followsTracks() ? TimeColumn::Of::Recording : TimeColumn::Of::Events, run, control);
  if (!mFixes)
    mFixes = followsTracks() ? TrackFixes(mSource, mTrackId, run, control) : TrackFixes();
  return *mFixes;
}

void LayerMeasurer::read(LabelCollector &collector, const Run &run, const Control &control) {
  const TrackFixes &trackFixes = prepare(run, control);
  const QgsCoordinateTransformContext transforms = run.context().transformContext();
  const Span period = collector.camera.camera.period();
  const Time middle = period.start + period.length() / 2;
  mSource.expressions() << collector.camera.variablesAt(middle, kUsualFrame).release();
  mLabels.start(collector.camera, transforms);
  const auto finish = qScopeGuard([&] { mLabels.finish(); });
  const MapProjection projection(mSource.crs(), collector.camera.crs, transforms);
  Pass pass{.collector = collector,
            .projection = projection,
            .edge = {mSource.crs(), collector.camera.crs, transforms},
            .fromWgs84 = {wgs84(), collector.camera.crs, transforms},
            .history = {mLabels, collector.camera, mSource.featureCount()},
            .control = control,
            .firstRule = int(collector.labels.rules.size()),
            .shown = mSource.whenShown(collector.camera, collector.tree)};

  const Limit limit(Quantity::Points);
  std::vector<Mover> movers;
  QHash<QString, std::size_t> moverOf;
  double fixes = 0;
  const std::size_t firstContent = collector.labels.contents.size();
  mSource.countsHashes();
  mSource.forEachFeature(control, [&](const QgsFeature &feature) {
    if (trackFixes.isStray(feature.id()))
      return;
    if (feature.geometry().isEmpty()) {
      ++collector.skipped.noGeometry;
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
    limit.check(double(collector.builder.size()) + fixes);
  });
  for (Mover &mover : movers) {
    control.throwIfCancelled();
    finishMover(mover, pass);
    mover = {};
  }
  // Only now is it known which hashes several features share.
  for (std::size_t index = firstContent; index < collector.labels.contents.size(); ++index) {
    if (LabelContent &content = collector.labels.contents[index]; content.featureHash)
      content.key = LabelKey::of(mSource.table(), mSource.hashes().textOf(*content.featureHash));
  }
  std::ranges::copy(mLabels.carriedRules(), std::back_inserter(collector.labels.rules));
  collector.warnings << mLabels.warnings();
}

void LayerMeasurer::readStill(const QgsFeature &feature, Pass &pass) {
  LabelCollector &collector = pass.collector;
  const QgsGeometry geometry = feature.geometry();
  const bool isPoint = geometry.type() == compat::kPointGeometry;
  std::vector<Track> anchors;
  bool outside = false;
  for (auto vertex = geometry.vertices_begin(); isPoint && vertex != geometry.vertices_end(); ++vertex) {
    const Point mapped = pass.projection.toMap(pointOf(*vertex));
    if (mapped.isFinite() && !comesIntoView(collector.tree, Track(mapped), kFarthestReach))
      continue;
    if (mapped.isFinite() && pass.projection.holds(pointOf(*vertex), mapped))
      anchors.emplace_back(mapped);
    else
      outside = true;
  }
  const QgsGeometry shape = isPoint ? QgsGeometry() : pass.edge.toMap(geometry);
  if (!shape.isNull()) {
    if (!whenNear(collector.tree, shape, kFarthestReach, pass.shown).empty()) {
      for (const Point anchor : tl::anchorsOf(shape))
        anchors.emplace_back(anchor);
    }
  } else if (!isPoint) {
    outside = true;
  }
  collector.skipped.outsideCrs += outside ? 1 : 0;
  if (anchors.empty())
    return;
  const Lifetimes::Period period = mSource.lifetimes().of(mSource.expressions());
  const SpanSet lifetime = mSource.whenListed(
      feature.id(), intersection(Lifetimes::inAnimation(period, collector.camera.clock), pass.shown));
  // QGIS gives no label to a shape that reaches beyond the horizon, so it is asked about the part in sight.
  QgsFeature measured = feature;
  if (!isPoint && pass.edge.mayCut(geometry.boundingBox()) && pass.projection.toMap(geometry).isNull())
    measured.setGeometry(pass.edge.cut(geometry).value_or(geometry));
  if (period.to <= period.from)
    ++collector.skipped.noDuration;
  else if (!lifetime.empty())
    addLabels({.versions = {{.from = -kNever, .feature = measured}},
               .anchors = anchors,
               .labelsEveryAnchor = isPoint,
               .lifetime = lifetime,
               .shape = shape,
               .hash = mSource.hashes().of(feature)},
              pass);
}

bool LayerMeasurer::isPinned() {
  return parseFlag(mPinned.value(mSource.expressions())).value_or(true);
}

/// A box has to hold a changing label only while that is in view. So a first, rough history tells when that
/// is, and a second one covers only those times.
std::vector<MeasuredSpan> LayerMeasurer::historyOf(const Subject &subject, Pass &pass) {
  const KeyframeTree &tree = pass.collector.tree;
  pass.history.follow(subject.versions);
  const auto during = [&](const SpanSet &windows) {
    std::vector<MeasuredSpan> history = pass.history.during(windows, pass.control);
    if (!subject.trackId.isEmpty())
      fillBlankFixes(history);
    return history;
  };
  if (mLabels.dependence().isConstant() && !mLabels.mayTurnLabels())
    return during(subject.lifetime);
  if (mLabels.hasNames() && !subject.shape.isNull())
    return during(whenNear(tree, subject.shape, kFarthestReach / 2, subject.lifetime));
  const SpanSet near = whenInView(tree, subject.anchors, Box().grown(kFarthestReach), subject.lifetime);
  std::vector<MeasuredSpan> rough = during(near.empty() ? subject.lifetime : near);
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
  constexpr double kHighestPriority = 10;
  constexpr double kUsualPriority = 5;
  const double byPriority = std::exp2(std::clamp(label.priority, 0.0, kHighestPriority) - kUsualPriority);
  constexpr double kSmallestFont = 6;
  constexpr double kLargestFont = 24;
  // One rule of a basemap often names villages and cities, and tells them apart by their font size.
  if (mTileRuleWeight)
    return byPriority * *mTileRuleWeight *
           std::pow(
               std::clamp<double>(label.look.pixels / mOptions.textScale.factor, kSmallestFont, kLargestFont),
               2);
  if (!mWeight.isSet())
    return byPriority;
  const QVariant value = mWeight.value(mSource.expressions());
  const std::optional<double> weight = isBlank(value) ? 0 : parseNumber(value);
  if (!weight || *weight > kLargestWeight)
    fail(Text::tr("%1 has the WEIGHT “%2”. Give a positive number, or 0 to leave the feature out.")
             .arg(featureText(mSource.name(), mSource.expressions().feature().id()), value.toString()));
  return *weight > 0 ? weight : std::nullopt;
}

LabelContent LayerMeasurer::contentOf(const LabelLife &life, const Subject &subject, const Pass &pass) {
  const Measurement &first = life.first();
  LabelContent content;
  content.rule = pass.firstRule + first.rule;
  content.look = first.look;
  content.layerName = mSource.name();
  content.layerKey = mSource.key();
  content.layerId = mSource.id();
  content.featureId = mSource.expressions().feature().id();
  content.trackId = subject.trackId;
  content.hasSites = first.placing != nullptr;
  // Some labels are known by their text, since a street is many features and tiles have no ids that last.
  const bool goesByText = mTileRuleWeight || subject.shape.type() == compat::kLineGeometry;
  if (!subject.trackId.isEmpty())
    content.key = LabelKey::of(mSource.table(), subject.trackId);
  else if (goesByText)
    content.key = LabelKey::of(mSource.table(), first.text.simplified());
  else
    content.featureHash = subject.hash;
  for (const auto &[span, measurement] : life.measurements()) {
    if (content.steps.empty() || content.steps.back().values != measurement->values)
      content.steps.push_back({.from = span.start, .text = measurement->text, .values = measurement->values});
  }
  if (first.pointsAt)
    content.pointsAt = pass.projection.toMap(*first.pointsAt);
  else if (first.setByHand && !first.generated.isNull())
    content.pointsAt = pass.projection.toMap(tl::anchorsOf(first.generated).at(0));
  else if (first.setByHand)
    content.pointsAt = subject.anchors.front().at(life.measurements().front().first.start);
  return content;
}

void LayerMeasurer::addSymbols(const Subject &subject, const std::vector<MeasuredSpan> &history,
                               Pass &pass) const {
  SpanSet drawn;
  Box bounds;
  for (const auto &[span, measurements] : history) {
    if (const std::optional<Box> &symbol = measurements->symbol) {
      bounds = drawn.empty() ? *symbol : bounds.hull(*symbol);
      append(drawn, span);
    }
  }
  if (drawn.empty())
    return;
  for (const Track &anchor : subject.anchors)
    pass.collector.labels.symbols.push_back({.anchor = anchor, .box = bounds, .lifetime = drawn});
}

void LayerMeasurer::addLabel(const LabelLife &life, const std::vector<SpotAndBox> &places,
                             const Footprint &footprint, const Subject &subject, Pass &pass) {
  LabelCollector &collector = pass.collector;
  const Measurement &first = life.first();
  RuleLabel label{.content = int(collector.labels.contents.size()),
                  .footprints = {},
                  .isOfBasemap = mTileRuleWeight.has_value()};
  if (first.placing) {
    QgsGeometry shape = first.generated.isNull() ? subject.shape : pass.edge.toMap(first.generated);
    shape.convertToStraightSegment();
    if (shape.isEmpty() || shape.type() == compat::kPointGeometry)
      return;
    label.name = std::make_shared<Name>(
        Name{.shape = shape, .padding = mOptions.padding, .isWeighedBySize = mOptions.weighsAreasBySize});
  }
  const std::vector<LabelLife> bands =
      mLabels.hasBands() || mLabels.hasSymbolBands() ? life.bands() : std::vector<LabelLife>();
  // A name that has sites is weighed by the part of its area that each of them is for.
  const bool isWeighedWhole =
      mOptions.weighsAreasBySize && !label.name && subject.shape.type() == compat::kPolygonGeometry;
  const double factorOfSize = isWeighedWhole ? weightOfWholeArea(subject.shape.area(), collector.tree) : 1;
  double reach = 0;
  for (const LabelLife &band : bands.empty() ? std::span(&life, 1) : std::span(bands)) {
    if (label.name) {
      NameLook look = band.asNameLook(mOptions.padding);
      const bool hasWidth = look.size.x > 0;
      if (!hasWidth)
        continue;
      label.name->looks.push_back(std::move(look));
    }
    Footprint &own = label.footprints.emplace_back(footprint);
    own.lifetime = band.lifetime();
    own.weight *= factorOfSize;
    for (const auto &[span, measurement] : life.measurements())
      own.characters = std::max(own.characters, characterCountOf(measurement->text));
    own.places.reserve(places.size());
    for (const auto &[spot, box, isMinor] : places)
      own.places.push_back({.box = bands.size() > 1 ? band.roomAt(spot, mOptions.padding) : box,
                            .number = int(own.places.size()),
                            .isMinor = isMinor});
    if (mLabels.carriedRules()[first.rule].symbols())
      label.parts.push_back(partsOf(band, places, mOptions.padding));
    reach = std::max(reach, own.hull().reach());
  }
  const std::size_t before = collector.builder.size();
  if (label.name && !label.footprints.empty())
    collector.builder.add(label);
  // The name of a line or an area gets its anchors later, when all layers are read.
  const std::vector<Track> anchors = label.name ? std::vector<Track>() : anchorsOf(life, subject, pass);
  for (const Track &anchor : anchors) {
    for (Footprint &own : label.footprints)
      own.anchor = anchor;
    if (const CarriedRule &rule = mLabels.carriedRules()[first.rule]; rule.symbols() && first.setByHand) {
      RuleLabel apart =
          withRoomForSymbolAt(subject.anchors.front().at(0), label, life, rule.hasCallout(), collector.tree);
      if (!apart.footprints.empty())
        collector.builder.add(std::move(apart));
    } else if (comesIntoView(collector.tree, anchor, reach)) {
      collector.builder.add(label);
    }
  }
  if (collector.builder.size() > before) {
    LabelContent &content = collector.labels.contents.emplace_back(contentOf(life, subject, pass));
    content.spots.reserve(places.size());
    std::ranges::transform(places, std::back_inserter(content.spots), &SpotAndBox::spot);
  }
}

void LayerMeasurer::addLabels(const Subject &subject, Pass &pass) {
  const Stopwatch watch;
  LabelCollector &collector = pass.collector;
  const std::vector<MeasuredSpan> history = historyOf(subject, pass);
  const std::vector<LabelLife> lives = LabelLife::allIn(history, mLabels, collector.camera.camera);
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
    Footprint footprint{
        .places = {}, .weight = *weight, .pinned = isPinned() || lives[i].first().isAlwaysShown};
    footprint.idlesAtEdge = mOptions.withPlaces;
    footprint.features = {mSource.identityOf(mSource.expressions().feature().id())};
    addLabel(lives[i], places[i], footprint, subject, pass);
  }
  const auto anyIs = [&](bool Measurements::*flag) {
    return std::ranges::any_of(history,
                               [&](const MeasuredSpan &measured) { return (*measured.measurements).*flag; });
  };
  SkippedFeatures &skipped = collector.skipped;
  if (anyIs(&Measurements::failed)) {
    if (skipped.failed == 0)
      skipped.firstFailed = featureText(mSource.name(), subject.versions.front().feature.id());
    ++skipped.failed;
  } else if (lives.empty() && anyIs(&Measurements::lacksText)) {
    skipped.noText += int(subject.versions.size());
  }
  if (!lives.empty() && !weighed)
    ++skipped.noWeight;
  collector.measuringSeconds += watch.seconds();
}

} // namespace tl
