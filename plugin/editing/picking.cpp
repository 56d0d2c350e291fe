#include "plugin/editing/picking.h"

#include "processing/input/source/layer_origin.h"

#include <QTransform>
#include <qgsexpressioncontextutils.h>
#include <qgsproject.h>

namespace tl {
namespace {

/// How far a click may miss a feature, in pixels.
constexpr double kClickReach = 8;
/// A basemap's streets and areas are known only by the sites of their names.
constexpr double kSiteReach = 30;

std::optional<Subject> nearestAnchorTo(Point pixels, double reach, bool withSites, const FilmMoment &moment) {
  const LabelIndex &index = moment.film().index();
  std::optional<Subject> nearest;
  const auto offer = [&](const LabelFacts &facts, Point anchor) {
    if (const double distance = (moment.view().toScreen(anchor) - pixels).length(); distance < reach) {
      nearest = {.facts = facts, .anchor = anchor};
      reach = distance;
    }
  };
  for (int p = 0; p < index.instance().size(); ++p) {
    const Presence &presence = index.instance().presences()[p];
    if (!presence.span.contains(moment.time()))
      continue;
    if (const PlannedLabel &row = index.presence(p); withSites || row.firstLook().outline.empty())
      offer(index.factsOf(presence.label).front(), row.anchor.at(moment.time()));
  }
  for (const auto &[facts, span, anchor] : index.labels().leftOut) {
    if (span.contains(moment.time()))
      offer(facts, anchor);
  }
  return nearest;
}

/// A street's label has only some of its features, but its text is mostly in their fields.
Subject subjectOfFeature(const QgsFeature &feature, const QgsVectorLayer &layer, Point clicked,
                         const LabelIndex &index) {
  const QString id = QString::number(feature.id());
  const QString table = tableNameOf(layer);
  QSet<QString> keys;
  for (const QVariant &cell :
       layer.geometryType() == compat::kLineGeometry ? feature.attributes() : QgsAttributes())
    keys << comparable(LabelKey::of(table, cell.toString()));
  std::vector<const LabelFacts *> known;
  for (int label = 0; label < index.instance().labelCount(); ++label) {
    for (const LabelFacts &facts : index.factsOf(label))
      known.push_back(&facts);
  }
  for (const FilmLabels::LeftOut &left : index.labels().leftOut)
    known.push_back(&left.facts);
  // The name tells apart two layers whose tables have one name, unless the user has renamed the layer.
  const bool namesLayer =
      std::ranges::any_of(known, [&](const LabelFacts *facts) { return facts->layer == layer.name(); });
  for (const LabelFacts *facts : known) {
    const QString key = LabelKey(facts->key).plain();
    const bool isOfLayer =
        key.startsWith(LabelKey::of(table, {})) && (facts->layer == layer.name() || !namesLayer);
    if (isOfLayer && (facts->feature == id || (!keys.isEmpty() && keys.contains(comparable(key)))))
      return {*facts, clicked};
  }
  QgsExpressionContext context(QgsExpressionContextUtils::globalProjectLayerScopes(&layer));
  context.setFeature(feature);
  const QString name = QgsExpression(layer.displayExpression()).evaluate(&context).toString();
  return {.facts = {.text = name.isEmpty() ? featureText(layer.name(), feature.id()) : name,
                    .layer = layer.name(),
                    .feature = id},
          .anchor = clicked};
}

/// Returns the transform from the screen around a click to the map. The click is at its origin, and a pixel
/// counts as the view's pixel size. Under a tilt, a pixel covers more ground ahead than across.
QTransform groundAround(Point pixels, const View &view) {
  const Point clicked = view.toMap(pixels);
  const Point right = (view.toMap(pixels + Point{1, 0}) - clicked) * (1 / view.pixelSize);
  const Point up = (view.toMap(pixels + Point{0, 1}) - clicked) * (1 / view.pixelSize);
  return {right.x, right.y, up.x, up.y, clicked.x, clicked.y};
}

std::optional<Subject> featureAt(Point pixels, const FilmMoment &moment,
                                 const QList<QgsVectorLayer *> &layers, compat::GeometryType type) {
  const Point clicked = moment.view().toMap(pixels);
  const double reach = kClickReach * moment.view().pixelSize;
  const QTransform toGround = groundAround(pixels, moment.view());
  const QgsGeometry origin = QgsGeometry::fromPointXY({0, 0});
  const QgsFeatureRequest request =
      QgsFeatureRequest(QgsRectangle(toGround.mapRect(QRectF(-reach, -reach, 2 * reach, 2 * reach))))
          .setDestinationCrs(moment.film().labels().crs, QgsProject::instance()->transformContext());
  const QgsVectorLayer *bestLayer = nullptr;
  QgsFeature best;
  // Where several areas hold the point, the smallest is meant.
  std::pair least(type == compat::kPolygonGeometry ? 0 : reach, HUGE_VAL);
  for (const QgsVectorLayer *layer : layers) {
    QgsFeatureIterator features =
        layer->geometryType() == type ? layer->getFeatures(request) : QgsFeatureIterator();
    for (QgsFeature feature; features.nextFeature(feature);) {
      QgsGeometry seen = feature.geometry();
      seen.transform(toGround.inverted());
      if (const std::pair own(seen.distance(origin), feature.geometry().area());
          own.first >= 0 && own < least) {
        least = own;
        best = feature;
        bestLayer = layer;
      }
    }
  }
  return bestLayer ? std::optional(subjectOfFeature(best, *bestLayer, clicked, moment.film().index()))
                   : std::nullopt;
}

bool liesWithin(Point pixels, const SeenBox &box) {
  for (std::size_t i = 0; i < box.size(); ++i) {
    if (cross(box[(i + 1) % box.size()] - box[i], pixels - box[i]) <= 0)
      return false;
  }
  return true;
}

} // namespace

int showingAt(Point pixels, const FilmMoment &moment) {
  const PlannedLabels &labels = moment.film().shownLabels();
  const auto found = std::ranges::find_if(labels, [&](const PlannedLabel &label) {
    return label.span.contains(moment.time()) &&
           std::ranges::any_of(moment.outlineOf(label),
                               [&](const SeenBox &box) { return liesWithin(pixels, box); });
  });
  return found == labels.end() ? -1 : int(found - labels.begin());
}

Subject subjectOfShowing(int showing, const FilmMoment &moment) {
  const PlannedLabel &label = moment.film().shownLabels()[showing];
  return {LabelFacts::of(label, label.lookAt(moment.time())), label.anchor.at(moment.time())};
}

std::optional<Subject> subjectAt(Point pixels, const FilmMoment &moment,
                                 const QList<QgsVectorLayer *> &layers) {
  // A dot may lie under another's label, and is still what a click right on it means.
  std::optional<Subject> found = nearestAnchorTo(pixels, kClickReach / 2, false, moment);
  if (const int showing = found ? -1 : showingAt(pixels, moment); showing >= 0)
    return subjectOfShowing(showing, moment);
  found = found ? found : nearestAnchorTo(pixels, kClickReach, false, moment);
  for (const compat::GeometryType type :
       {compat::kPointGeometry, compat::kLineGeometry, compat::kPolygonGeometry})
    found = found ? found : featureAt(pixels, moment, layers, type);
  return found ? found : nearestAnchorTo(pixels, kSiteReach, true, moment);
}

} // namespace tl
