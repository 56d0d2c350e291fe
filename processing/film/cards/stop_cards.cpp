#include "processing/film/cards/stop_cards.h"

#include "processing/film/camera/stop_card_reader.h"
#include "processing/film/camera/stop_title.h"
#include "processing/film/cards/card_room.h"
#include "processing/film/cards/card_style.h"
#include "processing/labels/style/card_look.h"

#include <qgsmemoryproviderutils.h>
#include <qgsnullsymbolrenderer.h>
#include <qgsvectorlayer.h>
#include <qgsvectorlayerlabeling.h>

namespace tl {
namespace {

/// A caption's font is this share of the frame's shorter side, which is 20 pixels at 720.
constexpr double kShareOfCaptionFont = 1 / 36.0;
constexpr int kSmallestCaptionFont = 8;
/// A card keeps at least this share of the frame's shorter side from the edge.
constexpr double kShareOfEdgeRoom = 0.05;
/// QGIS's own measure of a card exceeds our layout's by at most this many pixels, and by one more for each
/// line.
constexpr double kSlackOfLayout = 10;

struct Card {
  QString title; ///< A message about the card starts with this.
  QString key;
  CardRoom room;
};

Box safeFrameOf(const Camera &camera, double safeArea) {
  const Point size{double(camera.width()), double(camera.height())};
  const double least = kShareOfEdgeRoom * std::min(size.x, size.y);
  return Box::around(
      {}, size - Point{std::max(least, safeArea * size.x), std::max(least, safeArea * size.y)} * 2);
}

int captionFontOf(const Camera &camera, TextScale scale) {
  const double usual = kShareOfCaptionFont * std::min(camera.width(), camera.height());
  return int(std::lround(std::max({usual * scale.factor, scale.leastPixels, double(kSmallestCaptionFont)})));
}

/// Returns the card at the largest font at which it has a place. Fails if there is none.
CardLayout fittedLayoutOf(const StopHold &hold, const Card &card, const CardStyle &style, const Box &frame,
                          double padding) {
  const QSize picture = hold.picture.isEmpty() ? QSize() : sizeOfPicture(hold.picture, card.title);
  const double spare = kSlackOfLayout + 2 * padding;
  for (int size = style.fontSize(); size >= kSmallestCaptionFont; size -= std::max(1, size / 16)) {
    // A card is first made narrower, so that it may fit beside its stop, and only then smaller.
    for (const double shareOfWidth : {0.9, 0.42}) {
      CardLayout layout = layOutCard(hold.caption, picture,
                                     {.font = style.fontAt(size),
                                      .margin = style.margin(),
                                      .largestWidth = shareOfWidth * frame.width - spare});
      if (!card.room.placesFor(layout.size + Point{spare, spare + double(layout.lines.count('\n'))}).empty())
        return layout;
    }
  }
  fail(
      Text::tr(
          "%1 has a card that finds no room in the frame, even in small print. Shorten its caption, or leave "
          "more of the frame free of KEEP_CLEAR, SAFE_AREA and decorations.")
          .arg(card.title));
}

std::vector<SpotAndBox> placesOfCard(const LabelLife &life, const Card &card, const Way &way,
                                     double padding) {
  const Box centred = life.roomAt({.quadrant = Spot::kOver}, padding);
  std::vector<SpotAndBox> places;
  for (const Box &place : card.room.thoseOffWay(card.room.placesFor({centred.width, centred.height}), way))
    places.push_back(
        {.spot = {.quadrant = Spot::kOver, .offset = place.centre() - centred.centre()}, .box = place});
  if (places.empty())
    fail(Text::tr("%1 has a card that finds no room in the frame. Shorten its caption, or lower TEXT_SCALE.")
             .arg(card.title));
  return places;
}

} // namespace

void measureCards(LabelCollector &collector, const CardOptions &options, const Surroundings &surroundings,
                  const Run &run, const Control &control) {
  const MapCamera &camera = collector.camera;
  if (!camera.hasCards())
    return;
  CardStyle style(captionFontOf(camera.camera, options.textScale));
  const Box frame = safeFrameOf(camera.camera, options.safeArea);
  std::vector<Box> covers = surroundings.covers;
  std::ranges::copy(surroundings.screenAreas, std::back_inserter(covers));
  // The gap holds the marker and the card's pointer, or a name that is set over the stop.
  const double gap =
      (surroundings.marker ? surroundings.marker->box.width : kRoomOfStopMarker) / 2 + 0.8 * style.fontSize();

  const QString name = titleOfCards();
  VectorSource::Listing listing{
      .name = name, .key = shortHash(kTableOfCards), .id = {}, .expressions = run.expressionsFor()};
  std::map<QgsFeatureId, Card> cards;
  QHash<QString, int> visitsOfStops;
  for (std::size_t index = 0; index < camera.holds.size(); ++index) {
    const StopHold &hold = camera.holds[index];
    if (!hold.hasCard())
      continue;
    control.throwIfCancelled();
    const auto number = QgsFeatureId(index) + 1;
    const QString &stop = hold.name;
    // A card is known by its stop's name, so that its edits outlast a new caption or another order.
    const int visit = ++visitsOfStops[stop];
    const Card card{.title = titleOfStop(index + 1, stop),
                    .key = LabelKey::of(kTableOfCards, visit == 1 && !stop.isEmpty()
                                                           ? stop
                                                           : stop + '#' + QString::number(visit)),
                    .room = CardRoom(camera, index, frame, covers, gap)};
    QgsFeature feature(CardStyle::fields(), number);
    feature.setAttributes(
        style.admit(fittedLayoutOf(hold, card, style, frame, options.padding), hold.picture));
    feature.setGeometry(QgsGeometry::fromPointXY({card.room.stop().x, card.room.stop().y}));
    listing.features[number] = {feature, {card.room.lifetime()}};
    cards.emplace(number, card);
  }

  const std::unique_ptr<QgsVectorLayer> blank(QgsMemoryProviderUtils::createMemoryLayer(
      name, CardStyle::fields(), compat::WkbType::Point, camera.crs));
  blank->setLabeling(std::make_unique<QgsVectorLayerSimpleLabeling>(style.settings()).release());
  blank->setLabelsEnabled(true);
  blank->setRenderer(std::make_unique<QgsNullSymbolRenderer>().release());
  const Way way(camera.wayOfTraveller());
  const std::size_t firstContent = collector.labels.contents.size();
  LayerMeasurer(*blank, std::move(listing), [&](const LabelLife &life, QgsFeatureId number) {
    return placesOfCard(life, cards.at(number), way, options.padding);
  }).read(collector, run, control);
  for (std::size_t index = firstContent; index < collector.labels.contents.size(); ++index) {
    LabelContent &content = collector.labels.contents[index];
    content.key = cards.at(content.featureId).key;
  }
}

} // namespace tl
