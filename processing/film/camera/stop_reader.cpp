#include "processing/film/camera/stop_reader.h"

#include "core/run/limits.h"
#include "processing/animation/layer_fields.h"
#include "processing/film/camera/main_part.h"
#include "processing/input/source/layer_origin.h"
#include "processing/input/tables/point_table.h"
#include "processing/input/values/feature_order.h"
#include "processing/qgis/feature_expression.h"
#include "processing/qgis/whole_features.h"

#include <qgsbookmarkmanager.h>

namespace tl {
namespace {

/// An expression whose value is a number, or blank.
class StopNumber {
public:
  StopNumber(const char *parameter, const Run &run, const QString &layer, const QgsExpressionContext &context)
      : mParameter(parameter), mExpression(run.text(parameter), parameter, layer, context),
        mContext(context) {}

  /// For the context's feature. Fails with the cure outside the range.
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

QgsGeometry withShortSegments(QgsGeometry shape) {
  shape.convertToStraightSegment();
  const QgsRectangle bounds = shape.boundingBox();
  const double size = std::max(bounds.width(), bounds.height());
  // A line's long leg may mean the way across the antimeridian.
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

/// The folders of one file may have different fields.
QgsFeature withFields(const QgsFeature &feature, const QgsFields &own, const QgsFields &all) {
  QgsFeature widened(all, feature.id());
  widened.setGeometry(feature.geometry());
  for (int field = 0; field < own.count(); ++field)
    widened.setAttribute(own.at(field).name(), feature.attribute(field));
  widened.setValid(true);
  return widened;
}

} // namespace

void StopReader::declare(const Parameters &parameters) {
  parameters.add<QgsProcessingParameterFeatureSource>(
      Text::tr(
          "Points, lines or areas, in the order of the tour. With none, the project's spatial bookmarks."),
      "STOPS", Text::tr("Stops"), QList{int(compat::kAnyTable)}, QVariant(), true);
  parameters.add<QgsProcessingParameterString>(
      Text::tr("Only the bookmarks of this group are stops. By default all are."), "BOOKMARKS",
      Text::tr("Group of bookmarks"), QVariant(), false, true);
  parameters.expression("HOLD", Text::tr("Seconds at each stop"),
                        Text::tr("A number or an expression. By default 2."), "STOPS");
  parameters.expression(
      "STOP_SCALE", Text::tr("Scale at each stop (1 to)"),
      Text::tr(
          "By default a line or an area fits the view, and a point gets a scale from its nearest neighbour."),
      "STOPS");
  const Parameters advanced = parameters.advanced();
  advanced.expression("FLIGHT_TIME", Text::tr("Seconds on the way to each stop"),
                      Text::tr("By default from the length of the way. 0 is a cut."), "STOPS");
  advanced.expression("STOP_ROTATION", Text::tr("Rotation at each stop"),
                      Text::tr("Degrees clockwise. By default 0, or a bookmark's own."), "STOPS");
  advanced.expression("STOP_NAME", Text::tr("Name of each stop"),
                      Text::tr("A title can show it as @stop_name. By default the layer's display name."),
                      "STOPS");
  advanced.expression("ORDER_BY", Text::tr("Order the stops by"),
                      Text::tr("By default their own order is used."), "STOPS");
}

StopReader::StopReader(const Run &run) {
  if (run.isSet("STOPS"))
    openLayer(run);
  else
    openBookmarks(run);
}

void StopReader::addSource(const QVariant &stops, const QgsVectorLayer *layer, const Run &run) {
  Source &source = mSources.emplace_back();
  source.features.reset(
      QgsProcessingParameters::parameterAsSource(run.definition("STOPS"), stops, run.context()));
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
  if (missingFieldOf(QgsExpression(layer->displayExpression()), source.features->fields()).isEmpty())
    source.displayName = layer->displayExpression();
}

void StopReader::openLayer(const Run &run) {
  QVariant stops = run.parameters().value("STOPS");
  auto *layer = QgsProcessingParameters::parameterAsVectorLayer(run.definition("STOPS"), wholeLayerOf(stops),
                                                                run.context());
  if (layer && run.context().temporaryLayerStore()->mapLayer(layer->id()))
    nameAfterTable(*layer);
  if (QgsVectorLayer *points = pointsOfTable(run, "STOPS", stops, layer)) {
    layer = points;
    stops = points->id();
  }
  addSource(stops, layer, run);
  for (QgsMapLayer *folder : layer ? run.withOtherFolders("STOPS", *layer).mid(1) : QList<QgsMapLayer *>())
    addSource(folder->id(), qobject_cast<QgsVectorLayer *>(folder), run);
  QgsProcessingFeatureSource &first = *mSources.front().features;
  mName = first.sourceName();
  if (run.isSet("BOOKMARKS"))
    run.warn(Text::tr("BOOKMARKS is not used, since STOPS is set."));
  mExpressions = run.algorithm().createExpressionContext(run.parameters(), run.context(), &first);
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
  mViews = savedViewsOf(*project, run.text("BOOKMARKS"));
  if (mViews.empty()) {
    QStringList groups = project->bookmarkManager()->groups();
    groups.removeAll({});
    fail(Text::tr("The tour has no stops: the project has no bookmarks in the group “%1”. Leave BOOKMARKS "
                  "empty for all%2.")
             .arg(run.text("BOOKMARKS"),
                  groups.isEmpty() ? QString() : Text::tr(", or use one of “%1”").arg(groups.join("”, “"))));
  }
  mName = Text::tr("bookmarks");
  mExpressions = run.algorithm().createExpressionContext(run.parameters(), run.context());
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
    WholeFeatures whole(source.features->sourceName(), [&] {
      return source.features->getFeatures(QgsFeatureRequest(), compat::kSkipValidityChecks);
    });
    for (QgsFeature feature; whole.next(feature);) {
      run.checkCancelled();
      limit.check(double(all.size()));
      all.push_back({.feature = withFields(feature, source.features->fields(), mExpressions.fields()),
                     .source = &source});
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
  FeatureExpression order(run.text("ORDER_BY"), "ORDER_BY", mName, context);
  for (int number = 0; Listed & item : all) {
    item.number = number++;
    context.setFeature(item.feature);
    item.order = order.value(context);
  }
  if (order.isSet())
    sortByOrder(all);
  const QString displayName = mSources.empty() ? "name" : mSources.front().displayName;
  FeatureExpression name(run.isSet("STOP_NAME") ? run.text("STOP_NAME") : displayName, "STOP_NAME", mName,
                         context);
  StopNumber scale("STOP_SCALE", run, mName, context);
  StopNumber rotation("STOP_ROTATION", run, mName, context);
  StopNumber hold("HOLD", run, mName, context);
  StopNumber flight("FLIGHT_TIME", run, mName, context);
  const QString seconds = Text::tr("Give a number of seconds, 0 or more.");
  std::vector<WishedStop> stops;
  for (const Listed &item : all) {
    const QgsFeature &feature = item.feature;
    const SavedView &view = item.view;
    const Source *source = item.source;
    context.setFeature(feature);
    WishedStop &stop = stops.emplace_back();
    stop.name = name.value(context).toString();
    stop.key = !source || source->table.isEmpty() ? QString()
                                                  : labelKey(source->table, QString::number(feature.id()));
    stop.title = Text::tr("Stop %1, “%2” (%3),")
                     .arg(QString::number(stops.size()), stop.name,
                          source ? Text::tr("feature %1 of layer “%2”")
                                       .arg(QString::number(feature.id()), source->features->sourceName())
                                 : Text::tr("a bookmark"));
    if (feature.geometry().isEmpty())
      fail(Text::tr("%1 has an empty geometry. Give it a place, or leave it out with a filter.")
               .arg(stop.title));
    stop.kind = source            ? WishedStop::Kind::Feature
                : view.isComposed ? WishedStop::Kind::ComposedView
                                  : WishedStop::Kind::Bookmark;
    stop.crs = source ? source->crs : view.extent.crs();
    if (!stop.crs.isValid())
      fail(Text::tr("%1 has no CRS. Give the project one, and save the view again.").arg(stop.title));
    stop.shape = withShortSegments(framedPartOf(widestPartsOf(feature.geometry()), stop, run));
    stop.scale = scale
                     .of(stop, 1e-3, 1e10,
                         Text::tr("Give a number such as 5000 for 1:5000, or nothing to fit the stop."))
                     .value_or(0);
    stop.rotation = rotation.of(stop, -1e6, 1e6, Text::tr("Give degrees clockwise.")).value_or(view.rotation);
    const std::optional<double> held = hold.of(stop, 0, 1e8, seconds);
    const std::optional<double> flown = flight.of(stop, 0, 1e8, seconds);
    stop.hold = timeOf(held ? held : view.hold);
    stop.flight = timeOf(flown ? flown : view.flight);
  }
  return stops;
}

} // namespace tl
