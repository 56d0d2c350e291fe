// This is the part of LayerMeasurer that measures a bearer, and adds its labels to the scene.

#include "core/events/presences.h"
#include "processing/input/values/values.h"
#include "processing/labels/measure/far_symbols.h"
#include "processing/labels/measure/layer_measurer.h"
#include "processing/labels/measure/near_view.h"
#include "processing/labels/names/area_weight.h"
#include "processing/labels/names/streets.h"

namespace tl {
namespace {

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

/// In QGIS, each step of priority doubles the cost of leaving a label out.
double weightOfPriority(double priority) {
  constexpr double kHighestPriority = 10;
  constexpr double kUsualPriority = 5;
  return std::exp2(std::clamp(priority, 0.0, kHighestPriority) - kUsualPriority);
}

QgsGeometry straightened(QgsGeometry shape) {
  shape.convertToStraightSegment();
  return shape;
}

SpanSet whenRouteFollows(const QgsGeometry &shape, const LabelCollector &collector) {
  SpanSet times;
  if (!collector.route || shape.type() != compat::kLineGeometry)
    return times;
  for (const std::vector<Point> &line : linesOf(straightened(shape)))
    times = united(std::move(times), collector.route->whenAlong(line, collector.toleranceOfRoute));
  return times;
}

} // namespace

/// A box has to hold a changing label only while that is in view. So a first, rough history tells when that
/// is, and a second one covers only those times.
std::vector<MeasuredSpan> LayerMeasurer::historyOf(const Bearer &bearer, Pass &pass) {
  const KeyframeTree &tree = pass.collector.tree;
  pass.history.follow(bearer.versions, bearer.measured);
  const auto during = [&](const SpanSet &windows) {
    std::vector<MeasuredSpan> history = pass.history.during(windows, pass.control);
    if (!bearer.id.isEmpty() && bearer.shape.isNull())
      fillBlankFixes(history);
    return history;
  };
  if (mLabels.dependence().isConstant() && !mLabels.mayTurnLabels())
    return during(bearer.lifetime);
  if ((mLabels.hasNames() && !bearer.shape.isNull()) || !bearer.changingShapes.empty())
    return during(whenNear(tree, bearer.bounds(), kFarthestReach / 2, bearer.lifetime));
  const SpanSet near = whenInView(tree, bearer.anchors, Box().grown(kFarthestReach), bearer.lifetime);
  std::vector<MeasuredSpan> rough = during(near.empty() ? bearer.lifetime : near);
  std::vector<Span> inView;
  for (const LabelLife &life : LabelLife::allIn(rough, mLabels, tree.camera())) {
    for (const Stay &stay : staysOf(life, bearer, pass)) {
      const SpanSet spans =
          whenInView(tree, {stay.anchor}, Box().grown(reachOf(life) + mOptions.padding), life.lifetime());
      inView.insert(inView.end(), spans.begin(), spans.end());
    }
  }
  return inView.empty() ? rough : during(merged(inView));
}

std::vector<Stay> LayerMeasurer::staysOf(const LabelLife &life, const Bearer &bearer, Pass &pass) const {
  const Measurement &first = life.first();
  const bool followsShape = !first.setByHand && first.generated.isNull();
  if (followsShape && !bearer.changingShapes.empty())
    return staysOn(bearer.changingShapes, first.labelsEveryPart, life.boxAt({Spot::kOver}).reach(),
                   pass.collector.tree.node(0).maxPixelSize);
  std::vector<Stay> stays;
  if (followsShape) {
    const bool takesAll = bearer.labelsEveryAnchor || first.labelsEveryPart;
    for (const Track &anchor : std::span(bearer.anchors).first(takesAll ? bearer.anchors.size() : 1))
      stays.push_back({.anchor = anchor});
    return stays;
  }
  // A position that depends on the frame or on the fix makes a track.
  std::vector<std::vector<Fix>> parts;
  for (const auto &[span, measurement] : life.measurements()) {
    std::vector<Point> points = measurement->setByHand ? std::vector{*measurement->setByHand}
                                                       : anchorsOf(pass.edge.toMap(measurement->generated));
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
  for (std::vector<Fix> &fixes : parts) {
    const bool standsStill = fixes.size() <= 2 && fixes.front().position == fixes.back().position;
    stays.push_back({.anchor = standsStill ? Track(fixes.front().position) : Track(std::move(fixes))});
  }
  return stays;
}

/// Returns the name of a line or an area without its looks, or null if its shape can bear none.
std::shared_ptr<Name> LayerMeasurer::nameOf(const LabelLife &life, const Bearer &bearer, Pass &pass) const {
  const QgsGeometry &generated = life.first().generated;
  const QgsGeometry shape = straightened(generated.isNull() ? bearer.shape : pass.edge.toMap(generated));
  if (shape.isEmpty() || shape.type() == compat::kPointGeometry)
    return nullptr;
  auto name = std::make_shared<Name>(
      Name{.shape = shape, .padding = mOptions.padding, .isWeighedBySize = mOptions.weighsAreasBySize});
  for (const DatedShape &dated : bearer.changingShapes) {
    const auto during = std::ranges::find_if(
        life.measurements(), [&](auto &measured) { return measured.first.overlaps(dated.span); });
    if (generated.isNull())
      name->changingShapes.push_back({dated.span, straightened(dated.shape)});
    else if (during != life.measurements().end())
      name->changingShapes.push_back({dated.span, straightened(pass.edge.toMap(during->second->generated))});
  }
  return name;
}

std::optional<double> LayerMeasurer::readWeight() {
  const QVariant value = mWeight.value(mSource.expressions());
  const std::optional<double> weight = isBlank(value) ? 0 : parseNumber(value);
  if (!weight || *weight > kLargestWeight)
    fail(Text::tr("%1 has the WEIGHT “%2”. Give a positive number, or 0 to leave the feature out.")
             .arg(featureText(mSource.name(), mSource.expressions().feature().id()), value.toString()));
  return *weight > 0 ? weight : std::nullopt;
}

std::optional<double> LayerMeasurer::weightOf(const LabelLife &life, const Bearer &bearer) {
  const Measurement &first = life.first();
  constexpr double kSmallestFont = 6;
  constexpr double kLargestFont = 24;
  // One rule of a basemap often names villages and cities, and tells them apart by their font size.
  if (mTileRuleWeight)
    return weightOfPriority(first.priority) * *mTileRuleWeight *
           std::pow(
               std::clamp<double>(first.look.pixels / mOptions.textScale.factor, kSmallestFont, kLargestFont),
               2);
  if (!bearer.rows)
    return mWeight.isSet() ? readWeight() : weightOfPriority(first.priority);
  if (mWeight.isSet())
    return bearer.rows->weight;
  // The mean is taken of the differences from the first, so that it is exact where the priority never
  // changes.
  const double firstWeight = weightOfPriority(first.priority);
  double surplus = 0;
  for (const auto &[span, measurement] : life.measurements())
    surplus += (weightOfPriority(measurement->priority) - firstWeight) * double(span.length());
  return firstWeight + surplus / double(lengthOf(life.lifetime()));
}

LabelContent LayerMeasurer::contentOf(const LabelLife &life, const Bearer &bearer, const Pass &pass) {
  const Measurement &first = life.first();
  LabelContent content;
  content.rule = pass.firstRule + first.rule;
  content.look = first.look;
  content.layerName = mSource.name();
  content.layerKey = mSource.key();
  content.layerId = mSource.id();
  content.featureId = bearer.rows ? bearer.rows->earliest.id() : mSource.expressions().feature().id();
  // Only points are stored with their id, since a label that has one brings a dot.
  content.trackId = bearer.shape.isNull() ? bearer.id : QString();
  content.hasSites = first.placing != nullptr;
  for (const auto &[span, measurement] : life.measurements()) {
    if (bearer.rows)
      mLabels.representatives().addSteps(span, *measurement, content.steps);
    else if (content.steps.empty() || content.steps.back().values != measurement->values)
      content.steps.push_back({.from = span.start, .text = measurement->text, .values = measurement->values});
  }
  if (bearer.rows || !bearer.id.isEmpty()) {
    auto rows = std::make_shared<RowFacts>(RowFacts{.id = bearer.id, .shape = bearer.hash.shape});
    for (const Version &row :
         bearer.rows ? std::span<const Version>(bearer.rows->inFilm) : std::span<const Version>())
      rows->rows.emplace_back(row.feature.id(), stepAt(content, row.from)->text);
    content.rows = std::move(rows);
  }
  // Some labels are known by their text, since a street is many features and tiles have no ids that last.
  const QString &text = content.steps.front().text;
  const bool keepsText =
      !bearer.rows || std::ranges::all_of(content.steps, [&](auto &step) { return step.text == text; });
  const bool goesByText = mTileRuleWeight || (bearer.shape.type() == compat::kLineGeometry && keepsText);
  if (!bearer.id.isEmpty())
    content.key = LabelKey::of(mSource.table(), bearer.id);
  else if (goesByText)
    content.key = LabelKey::of(mSource.table(), text.simplified());
  else
    content.featureHash = bearer.hash;
  if (first.pointsAt)
    content.pointsAt = pass.projection.toMap(*first.pointsAt);
  else if (first.setByHand && !first.generated.isNull())
    content.pointsAt = pass.projection.toMap(anchorsOf(first.generated).at(0));
  else if (first.setByHand)
    content.pointsAt = bearer.anchors.front().at(life.measurements().front().first.start);
  return content;
}

void LayerMeasurer::addSymbols(const Bearer &bearer, const std::vector<MeasuredSpan> &history,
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
  for (const Track &anchor : bearer.anchors)
    pass.collector.labels.symbols.push_back({.anchor = anchor, .box = bounds, .lifetime = drawn});
}

void LayerMeasurer::addLabel(const LabelLife &life, const std::vector<SpotAndBox> &places,
                             const Footprint &footprint, const Bearer &bearer, Pass &pass) {
  LabelCollector &collector = pass.collector;
  const Measurement &first = life.first();
  RuleLabel label{.content = int(collector.labels.contents.size()),
                  .footprints = {},
                  .isOfBasemap = mTileRuleWeight.has_value(),
                  .isOfSeveralRows = bearer.rows.has_value()};
  if (first.placing) {
    label.name = nameOf(life, bearer, pass);
    if (!label.name)
      return;
  }
  const std::vector<LabelLife> bands =
      mLabels.hasBands() || mLabels.hasSymbolBands() ? life.bands() : std::vector<LabelLife>();
  // A name that has sites is weighed by the part of its area that each of them is for.
  const bool isWeighedWhole =
      mOptions.weighsAreasBySize && !label.name && bearer.shape.type() == compat::kPolygonGeometry;
  const double factorOfSize = isWeighedWhole ? weightOfWholeArea(bearer.shape.area(), collector.tree) : 1;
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
    own.letterHeight = band.first().look.pixels;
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
  for (const Stay &stay : label.name ? std::vector<Stay>() : staysOf(life, bearer, pass)) {
    RuleLabel anchored = label.during(stay.span);
    for (Footprint &own : anchored.footprints)
      own.anchor = stay.anchor;
    if (const CarriedRule &rule = mLabels.carriedRules()[first.rule]; rule.symbols() && first.setByHand) {
      RuleLabel apart = withRoomForSymbolAt(bearer.anchors.front().at(0), anchored, life, rule.hasCallout(),
                                            collector.tree);
      if (!apart.footprints.empty())
        collector.builder.add(std::move(apart));
    } else if (!anchored.footprints.empty() && comesIntoView(collector.tree, stay.anchor, reach)) {
      collector.builder.add(std::move(anchored));
    }
  }
  if (collector.builder.size() > before) {
    LabelContent &content = collector.labels.contents.emplace_back(contentOf(life, bearer, pass));
    content.spots.reserve(places.size());
    std::ranges::transform(places, std::back_inserter(content.spots), &SpotAndBox::spot);
    content.leader = leaderLookOf(life, places.front().spot, bearer, footprint.pinned, pass);
  }
}

void LayerMeasurer::addLabels(Bearer bearer, Pass &pass) {
  const Stopwatch watch;
  LabelCollector &collector = pass.collector;
  if (bearer.rows)
    bearer.versions = mLabels.representatives().chooseFor(bearer.rows->inFilm);
  // QGIS gives no label to a shape that reaches beyond the horizon, so it is asked about the part in sight.
  for (Version &version : bearer.shape.isNull() ? std::span<Version>() : std::span(bearer.versions)) {
    const QgsGeometry geometry = version.feature.geometry();
    if (pass.edge.mayCut(geometry.boundingBox()) && pass.projection.toMap(geometry).isNull())
      version.feature.setGeometry(pass.edge.cut(geometry).value_or(geometry));
  }
  const std::vector<MeasuredSpan> history = historyOf(bearer, pass);
  const std::vector<LabelLife> lives = LabelLife::allIn(history, mLabels, collector.camera.camera);
  std::vector<std::vector<SpotAndBox>> places = placesOf(lives, mOptions.padding, mOptions.withPlaces);
  addSymbols(bearer, history, pass);
  const std::size_t firstContent = collector.labels.contents.size();
  const SpanSet followed = lives.empty() ? SpanSet() : whenRouteFollows(bearer.shape, collector);
  bool weighed = false;
  for (std::size_t i = 0; i < lives.size(); ++i) {
    // A moving point has the weight of the first fix that gives it this label.
    const Time start = lives[i].measurements().front().first.start;
    mSource.expressions().setFeature(bearer.versions[indexOfVersionAt(bearer.versions, start)].feature);
    const std::optional<double> weight = weightOf(lives[i], bearer);
    if (!weight)
      continue;
    weighed = true;
    Footprint footprint{
        .places = {}, .weight = *weight, .pinned = isPinned() || lives[i].first().isAlwaysShown};
    footprint.idlesAtEdge = mOptions.withPlaces;
    footprint.features = {mSource.identityOf(mSource.expressions().feature().id())};
    for (std::size_t row = 0; collector.hasObstacles && bearer.rows && row < bearer.rows->inFilm.size();
         ++row)
      footprint.features.push_back(mSource.identityOf(bearer.rows->inFilm[row].feature.id()));
    if (mChoosePlaces)
      addLabel(lives[i], mChoosePlaces(lives[i], mSource.expressions().feature().id()), footprint, bearer,
               pass);
    else
      addLabelOffMarker(lives[i], std::move(places[i]), footprint, bearer, pass);
    if (!followed.empty() && lives[i].first().placing && !footprint.pinned)
      addStreetSigns(lives[i], footprint, bearer, followed, pass);
  }
  if (collector.labels.contents.size() > firstContent) {
    const SpanSet mustShow = mMustShow.timesOf(bearer.rows ? bearer.rows->inFilm : bearer.versions);
    for (std::size_t index = firstContent; index < collector.labels.contents.size(); ++index) {
      LabelContent &content = collector.labels.contents[index];
      content.mustShow = mustShow;
      content.followed = followed;
    }
  }
  const auto anyIs = [&](bool Measurements::*flag) {
    return std::ranges::any_of(history,
                               [&](const MeasuredSpan &measured) { return (*measured.measurements).*flag; });
  };
  SkippedFeatures &skipped = collector.skipped;
  if (anyIs(&Measurements::failed)) {
    if (skipped.failed == 0)
      skipped.firstFailed = featureText(mSource.name(), bearer.versions.front().feature.id());
    ++skipped.failed;
  } else if (lives.empty() && anyIs(&Measurements::lacksText)) {
    skipped.noText += int(bearer.rows ? bearer.rows->inFilm.size() : bearer.versions.size());
  }
  if (!lives.empty() && !weighed)
    ++skipped.noWeight;
  collector.measuringSeconds += watch.seconds();
}

} // namespace tl
