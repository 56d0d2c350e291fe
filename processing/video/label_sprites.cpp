#include "processing/video/label_sprites.h"

#include "processing/input/styles/style_xml.h"
#include "processing/labels/style/layer_style.h"
#include "processing/labels/style/play_expressions.h"
#include "processing/labels/style/properties.h"
#include "processing/qgis/map_crs.h"
#include "processing/video/glide/spread_sprite.h"
#include "processing/video/sharp_pictures.h"
#include "processing/video/sprite_smoothing.h"

#include <qgscallout.h>
#include <qgsexpressioncontextutils.h>

namespace tl {
namespace {

using Property = QgsPalLayerSettings::Property;
using Part = TypesetLabel::Part;

/// A shadow may turn this many degrees with its text before it is drawn again.
constexpr double kTurnOfShadow = 10;

/// Returns the opacity of a look. Two looks that are half through their cross-fade have a little more than
/// half each, so that the ink does not dip where they cover each other.
double shareOfLook(const ShownLook &look, const LabelSprites::Moment &moment) {
  const double fadeMilliseconds = 1000 * moment.fade;
  constexpr double kOpacityHalfway = 0.65;
  const double half = std::min(double(kHalfHandover), fadeMilliseconds / 2);
  if (half == 0 || !look.mayBeSeen.contains(moment.time))
    return look.holds.contains(moment.time) ? 1 : 0;
  const Time inside =
      std::min(look.mayBeSeen.start < look.holds.start ? moment.time - look.holds.start : kNever,
               look.mayBeSeen.end > look.holds.end ? look.holds.end - moment.time : kNever);
  return std::clamp(kOpacityHalfway * (1 + double(inside) / half), 0.0, 1.0);
}

bool blends(const QgsTextFormat &format) {
  const auto mixes = [](const auto &part) {
    return part.enabled() && part.blendMode() != QPainter::CompositionMode_SourceOver;
  };
  // Multiplying by black, as a shadow does by default, is the same as painting it.
  const bool isPlainShadow = format.shadow().blendMode() == QPainter::CompositionMode_Multiply &&
                             format.shadow().color().value() == 0;
  return format.blendMode() != QPainter::CompositionMode_SourceOver || mixes(format.buffer()) ||
         mixes(format.background()) || (mixes(format.shadow()) && !isPlainShadow);
}

double opacityOf(const PlannedLabel &showing, const LabelSprites::Moment &moment, Span period) {
  const Span span = showing.span;
  if (!span.contains(moment.time))
    return 0;
  // Nothing fades at the ends of the animation.
  const Time nearestEnd = std::min(span.start > period.start ? moment.time - span.start : kNever,
                                   span.end < period.end ? span.end - moment.time : kNever);
  return moment.fade > 0 ? std::clamp(toSeconds(nearestEnd) / moment.fade, kFaintest, 1.0) : 1;
}

double opacityOf(const ShownLook &shown, const LabelSprites::Moment &moment, Span period) {
  const double ofShowing = opacityOf(*shown.showing, moment, period);
  return ofShowing > 0 ? ofShowing * shareOfLook(shown, moment) : 0;
}

/// A label that turns with the map lies on the ground of a tilted view, and all others stand upright.
bool liesOnGround(const ShownLook &shown, const Perspective &perspective) {
  return !perspective.isFlat() && !shown.look->outline.empty();
}

qint64 changesUpTo(Time time, const ShownLook &shown) {
  return std::ranges::upper_bound(shown.look->changes, time) - shown.look->changes.begin();
}

} // namespace

/// This holds what all labels of a frame share. The typesetter is made ready when the first label needs it.
struct LabelSprites::Frame {
  const MapCamera &camera;
  const Moment &moment;
  View view;
  /// This is in the pixels of the painter.
  Perspective perspective;
  QgsMapSettings settings;
  std::unique_ptr<QgsExpressionContextScope> variables;
  bool isTypesetterReady = false;
};

/// This tells where and how strongly the images of one label are painted.
struct LabelSprites::Stamp {
  const ShownLook *shown;
  const Cached *cached;
  const Drawn *drawn;
  /// This is the anchor, in the painter's pixels and without the tilt.
  QPointF at;
  /// A floating name is moved by this many planned pixels, with y down.
  QPointF offset;
  double opacity;

  /// Makes the painter draw in planned pixels from the anchor.
  void setUp(QPainter &painter, const Frame &frame, double rotationOfMap) const {
    const double zoom = frame.moment.zoom;
    painter.setRenderHint(QPainter::SmoothPixmapTransform);
    painter.setOpacity(opacity);
    if (liesOnGround(*shown, frame.perspective)) {
      painter.setWorldTransform(frame.perspective.transform(), /*combine=*/true);
      painter.translate(at);
    } else {
      painter.translate(frame.perspective.toScreen(at + drawn->away * zoom) - drawn->away * zoom);
    }
    painter.scale(zoom, zoom);
    painter.rotate(cached->rotation && !cached->isTiedToMap ? rotationOfMap - *cached->rotation : 0);
  }

  /// Draws one of the label's images with a painter that was set up.
  void draw(QPainter &painter, const Sprite &sprite, const Frame &frame) const {
    if (liesOnGround(*shown, frame.perspective))
      drawOnGround(painter, sprite, frame.perspective.groundPerPixelAt(frame.perspective.toScreen(at)));
    else
      painter.drawImage(sprite.area, sprite.image);
  }
};

LabelSprites::LabelSprites(const QgsVectorLayer &activities, std::shared_ptr<const PlannedLabels> showings)
    : mShowings(std::move(showings)),
      mLooks(shownLooksOf(*mShowings)), mLayer{.rules = RuleTree(labelStyleOf(activities).labeling.get()),
                                               .fields = activities.fields(),
                                               .crs = activities.crs(),
                                               .geometryType = activities.geometryType(),
                                               .referenceScale = referenceScaleOf(activities),
                                               .expressions = QgsExpressionContext(
                                                   QgsExpressionContextUtils::globalProjectLayerScopes(
                                                       &activities))},
      mRules(mLayer.rules.size()), mWatching(mLayer.expressions),
      mShelf(std::make_shared<std::vector<Slot>>(mLooks.size())),
      mSymbols(std::make_unique<SymbolSprites>(activities)) {
  if (activities.hasScaleBasedVisibility())
    mScaleRange = {activities.maximumScale(), activities.minimumScale()};
  QDomDocument xml;
  xml.appendChild(mLayer.rules.labeling().save(xml, QgsReadWriteContext()));
  const QDomNodeList settings = xml.elementsByTagName("settings");
  while (!settings.isEmpty())
    settings.at(0).parentNode().removeChild(settings.at(0));
  const auto asksMore = [](const QString &, const QString &text) {
    return expression::asksMoreOfFrame(text);
  };
  mChoiceOfRule.add(xml.documentElement(), asksMore);
  mTimeVariables = mChoiceOfRule.timeVariables() + mSymbols->timeVariables();
  for (int rule = 0; rule < mLayer.rules.size(); ++rule) {
    QgsPalLayerSettings &own = mLayer.rules.settings(rule);
    if (const QDomDocument ownXml = xmlOf(own); widenHairlines(ownXml))
      own = settingsIn(ownXml);
    mRules[rule].add(xmlOf(own).documentElement(), asksMore);
    sharpenPictures(own);
    if (mLayer.referenceScale > 0)
      mRules[rule].followZoom();
    mTimeVariables += mRules[rule].timeVariables();
    mHasBlended = mHasBlended || blends(own.format());
    mNeedsTrueView = mNeedsTrueView || mRules[rule].followsZoom() || hasCallout(own) ||
                     isDefined(own, Property::PositionX) || isDefined(own, Property::LabelRotation) ||
                     (own.geometryGeneratorEnabled && !expression::isPositionOnTrack(own.geometryGenerator));
  }
  mWatching << std::make_unique<QgsExpressionContextScope>().release()
            << std::make_unique<QgsExpressionContextScope>().release();
  mWatching.setFields(mLayer.fields);
}

QString LabelSprites::stateOf(const ShownLook &shown, const Cached &cached, Frame &frame) {
  QString state = QString::number(changesUpTo(frame.moment.time, shown));
  const auto add = [&](ViewDependence &dependence) {
    if (dependence.isConstant())
      return;
    mWatching.setFeature(shown.look->row.value_or(QgsFeature()));
    state += ' ' + QString::number(dependence.bandOf(frame.settings.scale())) + ' ' +
             dependence.valuesIn(mWatching);
    if (dependence.followsZoom())
      state += QString::number(frame.view.pixelSize);
  };
  add(mChoiceOfRule);
  for (int rule = 0; rule < int(mRules.size()); ++rule) {
    // Any rule may come to draw a row that has no label now.
    if (cached.rules.empty() || std::ranges::count(cached.rules, rule) > 0)
      add(mRules[rule]);
  }
  if (liesOnGround(shown, frame.perspective))
    state += QStringLiteral(" tilted");
  if (cached.hasUprightShadow)
    state += ' ' + QString::number(std::floor(frame.view.rotation / kTurnOfShadow));
  if (cached.isTiedToMap)
    state += QStringLiteral(" %1 %2 %3")
                 .arg(frame.view.pixelSize)
                 .arg(frame.view.rotation)
                 .arg(shown.showing->anchor.moves() ? frame.moment.time : 0);
  return state;
}

std::vector<TypesetLabel> LabelSprites::typeset(const ShownLook &shown, Frame &frame) {
  if (!frame.isTypesetterReady) {
    frame.isTypesetterReady = true;
    const std::pair view(frame.view.pixelSize, frame.view.rotation);
    if (!mTypesetter || mTypesetter->isWornOut() || (mNeedsTrueView && view != mTypesetFor)) {
      mTypesetter.reset();
      mTypesetter = std::make_unique<Typesetter>(mLayer, frame.settings);
      mTypesetFor = view;
    }
    mTypesetter->setFrame(frame.settings.scale(), *frame.variables);
  }
  QgsFeature row = shown.look->row.value_or(QgsFeature());
  // One image serves a floating name in all frames, so it is set without its offset.
  if (shown.showing->offsets)
    row.setAttribute(field::kOffsets, QVariant());
  return mTypesetter->set(row);
}

/// Returns how far QGIS anchors a label from its row's anchor.
/// A path, or a user's own position or generator, takes the label away from the row's anchor.
QPointF LabelSprites::awayFrom(Point anchor, const TypesetLabel &label) const {
  return mNeedsTrueView
             ? label.anchorOnView() - label.context().mapToPixel().transform(anchor.x, anchor.y).toQPointF()
             : QPointF();
}

LabelSprites::Cached LabelSprites::draw(const ShownLook &shown, Point anchor, Frame &frame) {
  Cached cached;
  // On tilted ground, an image is magnified in front and averaged at the back, so it is smoothed less here.
  const bool isOnGround = liesOnGround(shown, frame.perspective);
  const int smoothing = isOnGround ? mFineness - 1 : mFineness;
  for (const TypesetLabel &label : typeset(shown, frame)) {
    const std::vector<Spot> spots = label.spots();
    cached.rules.push_back(label.rule());
    if (spots.empty() || label.text().isEmpty())
      continue;
    const QPointF away = awayFrom(anchor, label);
    const bool hasLeader = hasCallout(label.settings());
    const std::optional<Point> end = hasLeader ? label.calloutEnd() : std::nullopt;
    const QgsTextFormat format = evaluatedFormat(label);
    const bool isOnPath =
        expression::isPath(label.settings().geometryGenerator) && !shown.look->outline.empty();
    const bool isAway = away.manhattanLength() > 0.5 && !isOnPath;
    cached.blends = cached.blends || blends(format);
    mHasBlended = mHasBlended || cached.blends;
    if ((isOnPath || label.turnsWithMap()) && !shown.look->outline.empty() && !isAway && !end &&
        !cached.blends && !hasUprightBackground(format)) {
      cached.rotation = frame.view.rotation;
      cached.hasUprightShadow = cached.hasUprightShadow || hasUprightShadow(format);
    } else {
      cached.isTiedToMap = cached.isTiedToMap || isAway || isOnPath || end || label.turnsWithMap();
    }
    Drawn &drawn = cached.labels.emplace_back();
    drawn.zIndex = label.zIndex();
    const Point toward = end ? label.toPixels(*end) : Point();
    drawn.label = spread(spriteOf(label, spots.front(), Part::Label, mScale, toward), smoothing);
    if (hasLeader && (shown.showing->offsets || end)) {
      const auto [centre, size] = label.layoutAt(spots.front());
      drawn.endOfLeader = {
          .rule = label.rule(), .centre = {centre.x, -centre.y}, .size = size, .angle = label.angle()};
    }
    if (hasLeader && !shown.showing->offsets)
      drawn.callout = spread(spriteOf(label, spots.front(), Part::Callout, mScale, toward), smoothing);
    drawn.away = away;
    drawn.pointsAt = {toward.x, -toward.y};
    drawn.label.area.translate(away);
    drawn.callout.area.translate(away);
  }
  cached.state = stateOf(shown, cached, frame);
  cached.mark = mMark;
  return cached;
}

void LabelSprites::renewSprites(const std::vector<std::size_t> &visible, Frame &frame) {
  const MapProjection toCamera(mLayer.crs, frame.camera.crs, frame.settings.transformContext());
  const auto fits = [&](std::size_t i, const std::shared_ptr<const Cached> &cached) {
    return cached && cached->state == stateOf(mLooks[i], *cached, frame);
  };
  const auto fetch = [&](std::size_t i) {
    const ShownLook &shown = mLooks[i];
    std::shared_ptr<const Cached> cached = (*mShelf)[i].images.lock();
    if (!fits(i, cached) || cached->mark != mMark)
      cached = std::make_shared<Cached>(
          draw(shown, toCamera.toMap(shown.showing->anchor.at(frame.moment.time)), frame));
    mSprites[i] = cached;
    (*mShelf)[i].images = cached;
  };
  auto before = std::exchange(mSprites, {});
  // What another thread is drawing is taken last, so that the two share the work.
  std::vector<std::size_t> busy;
  for (const std::size_t i : visible) {
    if (fits(i, before[i]))
      mSprites.insert(before.extract(i));
    else if (const std::unique_lock lock((*mShelf)[i].mutex, std::try_to_lock); lock)
      fetch(i);
    else
      busy.push_back(i);
  }
  for (const std::size_t i : busy) {
    const std::lock_guard lock((*mShelf)[i].mutex);
    fetch(i);
  }
}

void LabelSprites::paintSymbols(QPainter &painter, const QgsMapSettings &map,
                                const std::vector<std::size_t> &visible, const Frame &frame) {
  const MapProjection fromLayer(mLayer.crs, map.destinationCrs(), map.transformContext());
  const MapProjection fromCamera(frame.camera.crs, map.destinationCrs(), map.transformContext());
  const Time time = frame.moment.time;
  std::vector<SymbolSprites::Stamp> stamps;
  for (const std::size_t i : visible) {
    const ShownLook &shown = mLooks[i];
    const LabelLook &look = *shown.look;
    // Two looks mostly have the same symbol, which would dip in their cross-fade.
    if (!shown.holds.contains(time) || !look.row)
      continue;
    const Point position =
        look.spot.quadrant == Spot::kSetByHand && look.pointsAt.size() >= 2
            ? fromCamera.toMap(Point{look.pointsAt[0].toDouble(), look.pointsAt[1].toDouble()})
            : fromLayer.toMap(shown.showing->anchor.at(time));
    stamps.push_back(
        {.look = i,
         .row = &*look.row,
         .changes = changesUpTo(time, shown),
         .at = frame.perspective.toScreen(map.mapToPixel().transform(position.x, position.y).toQPointF()),
         .opacity = opacityOf(*shown.showing, frame.moment, frame.camera.camera.period())});
  }
  mSymbols->paint(painter, stamps,
                  {.settings = frame.settings,
                   .variables = *frame.variables,
                   .zoom = frame.moment.zoom,
                   .resolution = mScale / mFineness,
                   .fineness = mFineness});
}

void LabelSprites::paint(QPainter &painter, const QgsMapSettings &map, const MapCamera &camera,
                         const Moment &moment) {
  const double resolution = moment.zoom * painter.device()->devicePixelRatioF();
  mFineness = resolution < 1.5 ? 3 : 2;
  const double scale = resolution * mFineness;
  if (std::abs(scale - mScale) > 1e-3 * scale) {
    forgetImages();
    mScale = scale;
  }
  Frame frame{.camera = camera,
              .moment = moment,
              .view = camera.camera.at(double(moment.time)),
              .perspective = {camera.camera.at(double(moment.time)), map.mapToPixel()},
              .settings = camera.frameAt(moment.time, moment.length),
              .variables = camera.variablesAt(moment.time, moment.length)};
  frame.settings.setTransformContext(map.transformContext());
  frame.variables->setVariable(variable::kTime, double(moment.time));
  *mWatching.scope(mWatching.scopeCount() - 2) = *frame.variables;
  if (frame.settings.scale() < mScaleRange.first ||
      (mScaleRange.second > 0 && frame.settings.scale() >= mScaleRange.second))
    return;

  std::vector<Stamp> stamps;
  const MapProjection toPainted(mLayer.crs, map.destinationCrs(), map.transformContext());
  const Span period = camera.camera.period();
  const auto positionOf = [&](std::size_t i) {
    return toPainted.toMap(mLooks[i].showing->anchor.at(moment.time));
  };
  std::vector<std::size_t> visible;
  for (std::size_t i = 0; i < mLooks.size(); ++i) {
    if (opacityOf(mLooks[i], moment, period) > 0 && positionOf(i).isFinite())
      visible.push_back(i);
  }
  if (!mSymbols->isEmpty())
    paintSymbols(painter, map, visible, frame);
  renewSprites(visible, frame);
  for (const auto &[i, cached] : mSprites) {
    const Point position = positionOf(i);
    const Point offset = mLooks[i].showing->offsetAt(moment.time);
    for (const Drawn &drawn : cached->labels)
      stamps.push_back({.shown = &mLooks[i],
                        .cached = cached.get(),
                        .drawn = &drawn,
                        .at = map.mapToPixel().transform(position.x, position.y).toQPointF(),
                        .offset = {offset.x, -offset.y},
                        .opacity = opacityOf(mLooks[i], moment, period)});
  }
  std::ranges::stable_sort(stamps, {}, [](const Stamp &stamp) { return stamp.drawn->zIndex; });
  paintCallouts(painter, stamps, map, frame);
  for (const Stamp &stamp : stamps)
    paintLabel(painter, stamp, map, frame);
}

void LabelSprites::paintCallouts(QPainter &painter, const std::vector<Stamp> &stamps,
                                 const QgsMapSettings &map, const Frame &frame) const {
  std::optional<FloatingLeaders> leaders;
  for (const Stamp &stamp : stamps) {
    const Drawn &drawn = *stamp.drawn;
    if (drawn.callout.image.isNull() && !drawn.endOfLeader)
      continue;
    const QgsScopedQPainterState saved(&painter);
    stamp.setUp(painter, frame, map.rotation());
    const bool standsOnTiltedGround =
        !frame.perspective.isFlat() && !liesOnGround(*stamp.shown, frame.perspective);
    if (!drawn.callout.image.isNull() && !(drawn.endOfLeader && standsOnTiltedGround)) {
      stamp.draw(painter, drawn.callout, frame);
      continue;
    }
    // This is how far from the label's anchor the leader ends on the screen, in planned pixels.
    const QPointF anchor = stamp.at + drawn.away * frame.moment.zoom;
    const QPointF toEnd = (frame.perspective.toScreen(anchor + drawn.pointsAt * frame.moment.zoom) -
                           frame.perspective.toScreen(anchor)) /
                          frame.moment.zoom;
    painter.translate(drawn.away + toEnd);
    if (!leaders)
      leaders.emplace(mLayer, frame.settings, mWatching, painter);
    leaders->draw(stamp.shown->look->row.value_or(QgsFeature()), *drawn.endOfLeader, stamp.offset - toEnd);
  }
}

void LabelSprites::paintLabel(QPainter &painter, const Stamp &stamp, const QgsMapSettings &map,
                              Frame &frame) {
  const Sprite &sprite = stamp.drawn->label;
  if (sprite.image.isNull())
    return;
  const QgsScopedQPainterState saved(&painter);
  stamp.setUp(painter, frame, map.rotation());
  painter.translate(stamp.offset);
  if (!stamp.cached->blends) {
    stamp.draw(painter, sprite, frame);
    return;
  }
  // All labels of a row that blends are drawn anew, in the turn of its first.
  if (stamp.drawn != &stamp.cached->labels.front())
    return;
  const MapProjection toCamera(mLayer.crs, frame.camera.crs, map.transformContext());
  for (const TypesetLabel &label : typeset(*stamp.shown, frame)) {
    const std::vector<Spot> spots = label.spots();
    const QgsScopedQPainterState atAnchor(&painter);
    painter.translate(awayFrom(toCamera.toMap(stamp.shown->showing->anchor.at(frame.moment.time)), label));
    if (!spots.empty())
      label.draw(painter, spots.front(), Part::Label);
  }
}

std::vector<double> LabelSprites::stateAt(const Moment &moment, Span period) const {
  std::vector<double> state;
  for (std::size_t i = 0; i < mLooks.size(); ++i) {
    const ShownLook &shown = mLooks[i];
    if (const double opacity = opacityOf(shown, moment, period); opacity > 0) {
      const Point anchor = shown.showing->anchor.at(moment.time);
      const Point offset = shown.showing->offsetAt(moment.time);
      state.insert(state.end(), {double(i), opacity, double(changesUpTo(moment.time, shown)), anchor.x,
                                 anchor.y, offset.x, offset.y});
    }
  }
  return state;
}

QList<QPolygonF> LabelSprites::outlinesOn(const QgsMapSettings &map, const Moment &moment) const {
  const MapProjection projection(mLayer.crs, map.destinationCrs(), map.transformContext());
  const Perspective perspective = Perspective::of(map);
  QList<QPolygonF> outlines;
  for (const ShownLook &shown : mLooks) {
    if (!shown.showing->span.intersection(shown.holds).contains(moment.time))
      continue;
    const Point position = projection.toMap(shown.showing->anchor.at(moment.time));
    if (!position.isFinite())
      continue;
    const Rotation turn = Rotation::ofDegrees(shown.look->outline.empty() ? 0 : map.rotation());
    std::vector<TurnedBox> boxes =
        shown.look->outline.empty()
            ? std::vector{TurnedBox::of(shown.look->box.moved(shown.showing->offsetAt(moment.time)))}
            : shown.look->outline;
    if (const std::optional<Box> &symbol = shown.look->symbolBox)
      boxes.push_back(TurnedBox::of(*symbol));
    const QPointF anchor = map.mapToPixel().transform(position.x, position.y).toQPointF();
    for (const TurnedBox &box : boxes) {
      QPolygonF corners;
      for (const Point corner : box.turned(turn).corners()) {
        const QPointF step = QPointF(corner.x, -corner.y) * moment.zoom;
        corners << (liesOnGround(shown, perspective) ? perspective.toScreen(anchor + step)
                                                     : perspective.toScreen(anchor) + step);
      }
      outlines << corners;
    }
  }
  return outlines;
}

void LabelSprites::keepOthersOff(QgsMapSettings &map, const Moment &moment,
                                 const std::vector<Cover> &covers) const {
  const Perspective perspective = Perspective::of(map);
  const auto onMap = [&](const QPolygonF &pixels) {
    QgsPolylineXY ring;
    for (const QPointF corner : pixels) {
      const QPointF flat = perspective.toFlat(corner);
      ring << map.mapToPixel().toMapCoordinates(flat.x(), flat.y());
    }
    return QgsGeometry::fromPolygonXY({ring});
  };
  QVector<QgsGeometry> boxes;
  for (const QPolygonF &outline : outlinesOn(map, moment))
    boxes << onMap(outline);
  // QGIS's box of a label leaves out its halo.
  constexpr double kHalo = 3;
  for (const Cover &cover : covers) {
    if (!cover.area.isEmpty())
      boxes << onMap(cover.area.adjusted(-kHalo, -kHalo, kHalo, kHalo));
  }
  if (boxes.isEmpty())
    return;
  map.setLabelBlockingRegions({QgsLabelBlockingRegion(QgsGeometry::unaryUnion(boxes))});
  // Where labels may hang over the map's edge, QGIS lets them hang into a blocked region too. So the edge
  // moves out instead.
  QgsLabelingEngineSettings engine = map.labelingEngineSettings();
  if (engine.testFlag(compat::kPartialLabels)) {
    constexpr double kBeyond = 1000;
    engine.setFlag(compat::kPartialLabels, false);
    map.setLabelingEngineSettings(engine);
    map.setLabelBoundaryGeometry(
        onMap(QRectF(QPointF(), map.outputSize()).adjusted(-kBeyond, -kBeyond, kBeyond, kBeyond)));
  }
}

} // namespace tl
