#include "processing/film/camera/stop_reader.h"

#include "core/camera/tilt.h"
#include "core/run/limits.h"
#include "processing/animation/layer_fields.h"
#include "processing/film/camera/main_part.h"
#include "processing/film/camera/stop_card_reader.h"
#include "processing/film/camera/stop_time_expression.h"
#include "processing/film/camera/stop_title.h"
#include "processing/film/camera/usual_hold.h"
#include "processing/input/source/layer_origin.h"
#include "processing/input/tables/point_table.h"
#include "processing/input/values/feature_order.h"
#include "processing/qgis/feature_expression.h"
#include "processing/qgis/whole_features.h"

#include <qgsbookmarkmanager.h>
#include <qgsproviderregistry.h>

#include <QDir>

namespace tl {
namespace {

/// This is an expression whose value for each stop is a number, or blank.
class StopNumber {
public:
  StopNumber(const char *parameter, const QString &text, const QString &layer,
             const QgsExpressionContext &context)
      : mParameter(parameter), mExpression(text, parameter, layer, context), mContext(context) {}

  /// Returns the number for the context's feature. If it lies outside the range, this fails with `cure` as
  /// its advice.
  std::optional<double> of(const WishedStop &stop, double least, double most, const QString &cure) {
    const QVariant value = mExpression.value(mContext);
    const std::optional<double> number = mParameter == "STOP_SCALE" ? parseScale(value) : parseNumber(value);
    if (!isBlank(value) && !(number && *number >= least && *number <= most))
      fail(Text::tr("%1 has the %2 “%3”. %4").arg(stop.title, mParameter, value.toString(), cure));
    return number;
  }

private:
  QString mParameter;
  FeatureExpression mExpression;
  const QgsExpressionContext &mContext;
};

std::optional<Time> timeOf(std::optional<double> seconds) {
  return seconds ? std::optional(fromSeconds(std::clamp(*seconds, 0.0, 1e8))) : std::nullopt;
}

std::optional<double> secondsOfFeature(const QgsFeature &feature, const QHash<QgsFeatureId, double> &stored) {
  return stored.contains(feature.id()) ? std::optional(stored[feature.id()]) : std::nullopt;
}

QgsGeometry withShortSegments(QgsGeometry shape) {
  shape.convertToStraightSegment();
  const QgsRectangle bounds = shape.boundingBox();
  const double size = std::max(bounds.width(), bounds.height());
  // Only areas get more vertices, since a line's long leg may mean the way across the antimeridian.
  return shape.type() == compat::kPolygonGeometry && size > 0 ? shape.densifyByDistance(size / 16) : shape;
}

QgsGeometry framedPartOf(const QgsGeometry &shape, const WishedStop &stop, const Run &run) {
  const int parts = shape.constGet()->partCount();
  if (parts < 2)
    return shape;
  QgsGeometry main = mainPartOf(shape, MapProjection(stop.crs, wgs84(), run.context().transformContext()));
  if (const int leftOut = parts - main.constGet()->partCount(); leftOut > 0)
    run.info(Text::tr("%1 is framed by its main part, without %2 of its %3 parts that lie far from it.")
                 .arg(stop.title, QString::number(leftOut), QString::number(parts)));
  return main;
}

void warnIfCardIsTooBrief(const WishedStop &stop, const Run &run) {
  const bool hasPicture = !stop.picture.isEmpty();
  if (!stop.hold || !stop.hasCard())
    return;
  if (*stop.hold == 0)
    run.warn(Text::tr("%1 is held for no time, so its card is not shown.").arg(stop.title));
  else if (*stop.hold < shortestHoldFor(stop.caption, hasPicture))
    run.warn(
        Text::tr("%1 is held for %2 s, which is too short to read its card. Give it %3 s, leave its HOLD "
                 "empty, or shorten its caption.")
            .arg(stop.title, QString::number(toSeconds(*stop.hold)),
                 QString::number(toSeconds(usualHoldFor(stop.caption, hasPicture)))));
}

/// Returns a feature with the fields of all sources, since the folders of one file may have different ones.
QgsFeature withFields(const QgsFeature &feature, const QgsFields &own, const QgsFields &all) {
  QgsFeature widened(all, feature.id());
  widened.setGeometry(feature.geometry());
  for (int field = 0; field < own.count(); ++field)
    widened.setAttribute(own.at(field).name(), feature.attribute(field));
  widened.setValid(true);
  return widened;
}

} // namespace

StopReader::StopReader(StopOptions options, const Run &run) : mOptions(std::move(options)) {
  if (mOptions.layer.isSet())
    openLayer(run);
  else
    openBookmarks(run);
  if (const QgsProject *project = run.context().project(); project && !project->homePath().isEmpty())
    mFolders << project->homePath();
  mFolders << QDir::currentPath();
  mFolders.removeDuplicates();
}

void StopReader::addSource(const QVariant &stops, const QgsVectorLayer *layer, const Run &run) {
  Source &source = mSources.emplace_back();
  source.features = featureSourceOf(stops, run);
  if (!source.features)
    fail(Text::tr("STOPS: “%1” cannot be opened as a layer. Check the path and the layer name.")
             .arg(stops.toString()));
  source.crs = layer ? crsOfShapesIn(*layer) : source.features->sourceCrs();
  if (!source.crs.isValid())
    fail(Text::tr("The stops “%1” have no CRS. Assign one in the layer's properties.")
             .arg(source.features->sourceName()));
  if (!layer)
    return;
  source.table = tableNameOf(*layer);
  source.hashes = FeatureHashes(*layer);
  source.storedTimes = StoredTimes(layer, nameOfFieldIn(mOptions.time, layer->fields()));
  source.storedEndTimes = StoredTimes(layer, nameOfFieldIn(mOptions.endTime, layer->fields()));
  if (missingFieldOf(QgsExpression(layer->displayExpression()), source.features->fields()).isEmpty())
    source.displayName = layer->displayExpression();
}

void StopReader::openLayer(const Run &run) {
  QVariant stops = mOptions.layer.value;
  QgsVectorLayer *layer = vectorLayerOf(stops, run);
  if (layer && run.context().temporaryLayerStore()->mapLayer(layer->id()))
    nameAfterTable(*layer);
  if (layer) {
    const QVariantMap parts =
        QgsProviderRegistry::instance()->decodeUri(layer->providerType(), layer->source());
    if (const QFileInfo file(parts["path"].toString()); file.isFile())
      mFolders << file.absolutePath();
  }
  if (QgsVectorLayer *points = pointsOfTable(mOptions.layer, stops, layer, run)) {
    layer = points;
    stops = points->id();
  }
  for (QgsMapLayer *folder : layer ? withOtherFolders("STOPS", *layer, run) : QList<QgsMapLayer *>{nullptr})
    addSource(folder == layer ? stops : folder->id(), qobject_cast<QgsVectorLayer *>(folder), run);
  QgsProcessingFeatureSource &first = *mSources.front().features;
  mName = first.sourceName();
  if (!mOptions.bookmarkGroup.isEmpty())
    run.warn(Text::tr("BOOKMARKS is not used, since STOPS is set."));
  mExpressions = run.expressionsFor(&first);
  QgsFields fields;
  for (const Source &source : mSources)
    fields.extend(source.features->fields());
  mExpressions.setFields(fields);
}

void StopReader::openBookmarks(const Run &run) {
  const QgsProject *project = run.context().project();
  const std::vector<SavedView> all = project ? savedViewsOf(*project) : std::vector<SavedView>();
  if (all.empty())
    fail(Text::tr(
        "The tour has no stops: STOPS is not set, and the project has no spatial bookmarks. Choose a layer, "
        "or press “Add this view” in the panel. On the command line, give the project with --project_path."));
  mViews = savedViewsOf(*project, mOptions.bookmarkGroup);
  if (mViews.empty()) {
    QStringList groups = project->bookmarkManager()->groups();
    groups.removeAll({});
    fail(Text::tr("The tour has no stops: the project has no bookmarks in the group “%1”. Leave BOOKMARKS "
                  "empty for all%2.")
             .arg(mOptions.bookmarkGroup,
                  groups.isEmpty() ? QString() : Text::tr(", or use one of “%1”").arg(groups.join("”, “"))));
  }
  mName = Text::tr("bookmarks");
  mExpressions = run.expressionsFor();
  mExpressions.setFields(fieldsOf({{"name", QMetaType::QString}, {"group", QMetaType::QString}}));
}

std::vector<StopReader::Listed> StopReader::list(const Run &run) const {
  std::vector<Listed> all;
  for (const SavedView &view : mViews) {
    QgsFeature feature(mExpressions.fields(), std::ssize(all) + 1);
    feature.setAttributes(QVector<QVariant>{view.name, view.group});
    feature.setGeometry(view.extent.isNull() || !view.extent.isFinite() ? QgsGeometry()
                                                                        : QgsGeometry::fromRect(view.extent));
    all.push_back({.feature = feature, .view = view});
  }
  const Limit limit(Quantity::Keyframes);
  for (const Source &source : mSources) {
    FeatureHashes hashes = source.hashes;
    const QHash<QgsFeatureId, double> times = source.storedTimes.read();
    const QHash<QgsFeatureId, double> endTimes = source.storedEndTimes.read();
    WholeFeatures whole(source.features->sourceName(), [&] {
      return source.features->getFeatures(QgsFeatureRequest(), compat::kSkipValidityChecks);
    });
    for (QgsFeature feature; whole.next(feature);) {
      run.checkCancelled();
      limit.check(double(all.size()));
      // A stop is matched to a label by both hashes, so it does not matter whether others share one.
      const QString thing = hashes.textOf(hashes.of(feature));
      all.push_back({.feature = withFields(feature, source.features->fields(), mExpressions.fields()),
                     .source = &source,
                     .key = source.table.isEmpty() ? QString() : LabelKey::of(source.table, thing),
                     .storedTime = secondsOfFeature(feature, times),
                     .storedEndTime = secondsOfFeature(feature, endTimes)});
    }
  }
  if (all.empty())
    fail(
        Text::tr("The tour has no stops, as “%1” is empty. Check its filter and selection, or add a feature.")
            .arg(mName));
  return all;
}

std::vector<WishedStop> StopReader::read(const Run &run) const {
  std::vector<Listed> all = list(run);
  QgsExpressionContext context = mExpressions;
  FeatureExpression order(mOptions.orderBy, "ORDER_BY", mName, context);
  int number = 0;
  for (Listed &item : all) {
    item.number = number++;
    context.setFeature(item.feature);
    item.order = order.value(context);
  }
  if (order.isSet())
    sortByOrder(all);
  const QString displayName = mSources.empty() ? "name" : mSources.front().displayName;
  FeatureExpression name(mOptions.name.isEmpty() ? displayName : mOptions.name, "STOP_NAME", mName, context);
  StopNumber scale("STOP_SCALE", mOptions.scale, mName, context);
  StopNumber rotation("STOP_ROTATION", mOptions.rotation, mName, context);
  StopNumber tilt("STOP_TILT", mOptions.tilt, mName, context);
  StopNumber hold("HOLD", mOptions.hold, mName, context);
  StopNumber flight("FLIGHT_TIME", mOptions.flightTime, mName, context);
  StopTimeExpression time("STOP_TIME", mOptions.time, mName, context);
  StopTimeExpression endTime("STOP_END_TIME", mOptions.endTime, mName, context);
  StopCardReader cards(mOptions.caption, mOptions.image, mName, context, mFolders);
  const auto orTyped = [](const QVariant &given, const QString &typed) {
    return isBlank(given) ? QVariant(typed) : given;
  };
  const QString seconds = Text::tr("Give a number of seconds, 0 or more.");
  std::vector<WishedStop> stops;
  for (const Listed &item : all) {
    const QgsFeature &feature = item.feature;
    const SavedView &view = item.view;
    const Source *source = item.source;
    context.setFeature(feature);
    WishedStop &stop = stops.emplace_back();
    stop.name = name.value(context).toString();
    stop.key = item.key;
    stop.title = titleOfStop(stops.size(), stop.name,
                             source ? Text::tr("feature %1 of layer “%2”")
                                          .arg(QString::number(feature.id()), source->features->sourceName())
                                    : Text::tr("a bookmark"));
    if (feature.geometry().isEmpty())
      fail(Text::tr("%1 has an empty geometry. Give it a place, or leave it out with a filter.")
               .arg(stop.title));
    if (source)
      stop.kind = WishedStop::Kind::Feature;
    else
      stop.kind = view.isComposed ? WishedStop::Kind::ComposedView : WishedStop::Kind::Bookmark;
    stop.keepsScale = view.keepsScale;
    stop.crs = source ? source->crs : view.extent.crs();
    if (!stop.crs.isValid())
      fail(Text::tr("%1 has no CRS. Give the project one, and save the view again.").arg(stop.title));
    stop.shape = withShortSegments(framedPartOf(widestPartsOf(feature.geometry()), stop, run));
    stop.scale = scale
                     .of(stop, 1e-3, 1e10,
                         Text::tr("Give a number such as 5000 for 1:5000, or nothing to fit the stop."))
                     .value_or(0);
    stop.rotation = rotation.of(stop, -1e6, 1e6, Text::tr("Give degrees clockwise.")).value_or(view.rotation);
    stop.tilt = tilt.of(stop, 0, kMostTilt, Text::tr("Give degrees from straight down, from 0 to 60."))
                    .value_or(view.tilt);
    const std::optional<double> held = hold.of(stop, 0, 1e8, seconds);
    const std::optional<double> flown = flight.of(stop, 0, 1e8, seconds);
    stop.hold = timeOf(held ? held : view.hold);
    stop.flight = timeOf(flown ? flown : view.flight);
    stop.time = orTyped(time.value(context, item.storedTime), view.time);
    stop.endTime = orTyped(endTime.value(context, item.storedEndTime), view.endTime);
    stop.caption = cards.captionOr(view.caption, stop.title);
    stop.picture = cards.picture(stop.title);
    warnIfCardIsTooBrief(stop, run);
  }
  return stops;
}

Story StopReader::storyOf(const std::vector<WishedStop> &stops) const {
  std::vector<WrittenStopTimes> written;
  written.reserve(stops.size());
  for (const WishedStop &stop : stops)
    written.push_back({.title = stop.title, .start = stop.time, .end = stop.endTime});
  const QString &given = mOptions.time.isEmpty() ? mOptions.endTime : mOptions.time;
  return readStory(written, {.field = nameOfFieldIn(given, mExpressions.fields())});
}

} // namespace tl
