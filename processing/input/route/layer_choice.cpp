#include "processing/input/route/layer_choice.h"

#include "processing/qgis/gdal_files.h"

#include <QRegularExpression>

namespace tl {
namespace {

/// Holds either the points or the lines of one layer. A layer of a KML file is a folder.
struct Part {
  QString layer;
  bool isLines = false;
  int features = 0;
  int timed = 0; ///< This many of the features have a time.
  Route way = {};
  double metres = 0;
  bool isMixed = false;        ///< The layer has features of other kinds too.
  std::size_t placeInFile = 0; ///< The parts are numbered in the order in which the file lists them.

  /// At least half of the features must have a time, and points need two times to make a journey.

  bool hasTimes() const { return timed > (isLines ? 0 : 1) && 2 * timed >= features; }
};

void addPoints(const OGRGeometry &geometry, Route &way) {
  if (const auto *point = dynamic_cast<const OGRPoint *>(&geometry); point && point->IsEmpty() == 0)
    way.points.push_back({{point->getX(), point->getY()}});
  if (const auto *line = dynamic_cast<const OGRSimpleCurve *>(&geometry)) {
    for (int i = 0; i < line->getNumPoints(); ++i)
      way.points.push_back({{line->getX(i), line->getY(i)}});
  }
  if (const auto *several = dynamic_cast<const OGRGeometryCollection *>(&geometry)) {
    for (const OGRGeometry *own : *several)
      addPoints(*own, way);
  }
}

std::vector<Part> partsOfKml(GDALDataset &file, const QString &only) {
  std::vector<Part> parts;
  for (OGRLayer *layer : file.GetLayers()) {
    if (!only.isEmpty() && only != layer->GetName())
      continue;
    // The index is the dimension of a geometry.
    std::array<Part, 2> own{Part{.layer = layer->GetName(), .isLines = false},
                            Part{.layer = layer->GetName(), .isLines = true}};
    int features = 0;
    for (const auto &feature : *layer) {
      ++features;
      const OGRGeometry *geometry = feature->GetGeometryRef();
      const int dimension = geometry ? geometry->getDimension() : 2;
      if (dimension > 1 || wkbFlatten(geometry->getGeometryType()) == wkbGeometryCollection)
        continue;
      const auto isSet = [&](const char *name) {
        return feature->GetFieldIndex(name) >= 0 &&
               feature->IsFieldSetAndNotNull(feature->GetFieldIndex(name));
      };
      ++own[dimension].features;
      own[dimension].timed += isSet("begin") || (dimension == 0 && isSet("timestamp")) ? 1 : 0;
      addPoints(*geometry, own[dimension].way);
    }
    for (Part &part : own) {
      part.metres = roughLengthOf(part.way);
      part.isMixed = part.features < features;
      part.placeInFile = parts.size();
      if (part.metres > 0)
        parts.push_back(std::move(part));
    }
  }
  return parts;
}

/// Returns the longest lines, with those of other folders that go on from their ends, as the days of a trip
/// do. They are in the order of travel.
std::vector<const Part *> linesAmong(const std::vector<Part> &parts) {
  std::vector<const Part *> others;
  for (const Part &part : parts) {
    if (part.isLines)
      others.push_back(&part);
  }
  if (others.empty())
    return {};
  // A recording is preferred to the plan for it, unless the plan is this many times as long.
  constexpr double kWeightOfTimes = 4;
  std::ranges::stable_sort(others, std::greater(), [](const Part *part) {
    return part->metres * (part->hasTimes() ? kWeightOfTimes : 1);
  });
  std::vector<const Part *> chain{others.front()};
  others.erase(others.begin());
  const auto apart = [](const RoutePoint &a, const RoutePoint &b) {
    return metresBetween(a.position, b.position);
  };
  // Two parts adjoin if the gap between them is under a quarter of the shorter one's length.
  const auto adjoins = [&](const Part *before, const Part *after) {
    return before->hasTimes() == after->hasTimes() &&
           apart(before->way.points.back(), after->way.points.front()) <
               std::min(before->metres, after->metres) / 4;
  };
  const auto follows = [&](const Part *before, const Part *after) {
    const double gap = apart(before->way.points.back(), after->way.points.front());
    // Two versions of one round trip adjoin too. But they start at the same place, which a sequel does not.
    return adjoins(before, after) && 2 * gap < apart(before->way.points.front(), after->way.points.front());
  };
  const auto extendsChain = [&](const Part *part) {
    return follows(chain.back(), part) || follows(part, chain.front());
  };
  for (;;) {
    const auto next = std::ranges::find_if(others, extendsChain);
    if (next == others.end())
      break;
    chain.insert(follows(chain.back(), *next) ? chain.end() : chain.begin(), *next);
    others.erase(next);
  }
  // If each folder starts where the one before it in the file ends, the file's order is kept. Otherwise a
  // round trip would begin with its longest day, and take a loop on the way for its end.
  std::vector<const Part *> listed = chain;
  std::ranges::sort(listed, {}, &Part::placeInFile);
  const auto breaks = [&](const Part *before, const Part *after) { return !adjoins(before, after); };
  if (std::ranges::adjacent_find(listed, breaks) == listed.end())
    return listed;
  // A round trip that is listed in another order begins with the folder that comes first in the file.
  if (adjoins(chain.back(), chain.front()))
    std::rotate(chain.begin(), std::ranges::min_element(chain, {}, &Part::placeInFile), chain.end());
  return chain;
}

/// Writes a temporary VRT file that shows several layers as one, and returns its path.
QString unionOf(const QString &path, const std::vector<const Part *> &parts) {
  QString text = R"(<OGRVRTDataSource><OGRVRTUnionLayer name="route">)";
  for (const Part *part : parts)
    text +=
        QStringLiteral(R"(<OGRVRTLayer name="%1"><SrcDataSource shared="0">%2</SrcDataSource></OGRVRTLayer>)")
            .arg(part->layer.toHtmlEscaped(), QFileInfo(path).absoluteFilePath().toHtmlEscaped());
  QString file = QgsProcessingUtils::generateTempFilename("route.vrt");
  if (!writeBytes(file, (text + "</OGRVRTUnionLayer></OGRVRTDataSource>").toUtf8()))
    fail(Text::tr("ROUTE: the folders of “%1” cannot be joined, as no temporary file can be written. Check "
                  "the free disk space.")
             .arg(path));
  return file;
}

QString quoted(const QStringList &names) {
  constexpr int kMostNames = 8;
  return "“" + names.mid(0, kMostNames).join("”, “") + (names.size() > kMostNames ? "”, …" : "”");
}

QString cureFor(const QString &other) {
  return Text::tr("For another, put “|layername=%1” after the path.").arg(other);
}

std::optional<OpenableRoute> routeInKml(GDALDataset &file, const QString &path, const QString &layer,
                                        const Run &run) {
  const std::vector<Part> parts = partsOfKml(file, layer);
  if (parts.empty())
    return std::nullopt;
  std::vector<const Part *> chosen = linesAmong(parts);
  double metres = 0;
  std::size_t vertices = 0;
  for (const Part *part : chosen) {
    metres += part->metres;
    vertices += part->way.points.size();
  }
  const Part &points = *std::ranges::max_element(
      parts, {}, [](const Part &part) { return std::tuple(!part.isLines, part.hasTimes(), part.features); });
  // Loggers write a track twice: as a line, and as points, which alone have the times. Such points have at
  // least half as many vertices as the line, and about its length.
  const bool pointsAreTheTrack = !points.isLines && points.hasTimes() &&
                                 2 * points.way.points.size() >= vertices && points.metres > 0.7 * metres &&
                                 points.metres < 1.3 * metres &&
                                 std::ranges::none_of(chosen, &Part::hasTimes);
  if (chosen.empty() || pointsAreTheTrack)
    chosen = {&points};
  QStringList used;
  QStringList others;
  bool leavesLines = false;
  for (const Part *part : chosen)
    used << part->layer;
  for (const Part &part : parts) {
    if (!used.contains(part.layer) && !others.contains(part.layer))
      others.insert(part.isLines ? 0 : others.size(), part.layer);
    // Lines whose length is within 1% of the route's are copies of it, and need no warning.
    leavesLines = leavesLines ||
                  (part.isLines && !used.contains(part.layer) && std::abs(part.metres / metres - 1) > 0.01);
  }
  const bool isLines = chosen.front()->isLines;
  const QString said = (isLines ? Text::tr("The route is the lines in %2 of “%1”.")
                                : Text::tr("The route is the points in %2 of “%1”."))
                           .arg(QFileInfo(path).fileName(), quoted(used)) +
                       (others.isEmpty() ? QString()
                                         : ' ' + Text::tr("It also has %1.").arg(quoted(others)) + ' ' +
                                               cureFor(others.front()));
  if (leavesLines)
    run.warn(said);
  else
    run.info(said);
  const bool isMixed = chosen.size() > 1 || chosen.front()->isMixed;
  // QGIS separates the parts of a source with bars, so a layer with a bar in its name needs a union too.
  const bool needsUnion = chosen.size() > 1 || used.front().contains('|');
  QString source = needsUnion ? unionOf(path, chosen) : path + "|layername=" + used.front();
  if (isMixed)
    source += isLines ? "|geometrytype=LineString25D" : "|geometrytype=Point25D";
  const auto isOneUntimedLine = [](const Part *part) { return part->features == 1 && !part->hasTimes(); };
  return OpenableRoute{.value = source,
                       .name = used.join(", "),
                       .file = path,
                       .isInOrder = chosen.size() > 1 && std::ranges::all_of(chosen, isOneUntimedLine)};
}

/// Says how likely a layer of a database is to be the route, from least to most.
enum class RouteRank { TooFewFeatures, Other, First, SingleLine, NamedLikeRoute, FirstAndFitting };

/// In a database, lines may as well be a town's roads, so the order of its layers counts for more than their
/// size.
std::optional<OpenableRoute> routeInLayers(GDALDataset &file, const QString &path, const Run &run) {
  static const QRegularExpression kWay("route|track|trip|trace|ride|walk|hike|flight|path",
                                       QRegularExpression::CaseInsensitiveOption);
  QStringList names;
  std::optional<RouteRank> bestRank;
  QString best;
  for (OGRLayer *layer : file.GetLayers()) {
    const OGRwkbGeometryType type = OGR_GT_GetCollection(OGR_GT_GetLinear(wkbFlatten(layer->GetGeomType())));
    const bool isLines = type == wkbMultiLineString || wkbFlatten(layer->GetGeomType()) == wkbMultiLineString;
    if (!isLines && type != wkbMultiPoint)
      continue;
    bool hasTimes = false;
    for (int field = 0; field < layer->GetLayerDefn()->GetFieldCount(); ++field)
      hasTimes = hasTimes || layer->GetLayerDefn()->GetFieldDefn(field)->GetType() == OFTDateTime;
    const QString name = layer->GetName();
    const bool isNamed = name.contains(kWay);
    // The first layer is the one that QGIS would open, so it wins if anything suggests a route.
    const bool isFirst = layer == file.GetLayer(0);
    RouteRank rank = RouteRank::Other;
    if (layer->GetFeatureCount() < (isLines ? 1 : 2))
      rank = RouteRank::TooFewFeatures;
    else if (isFirst && (isLines || hasTimes || isNamed))
      rank = RouteRank::FirstAndFitting;
    else if (isNamed)
      rank = RouteRank::NamedLikeRoute;
    else if (isLines && layer->GetFeatureCount() == 1)
      rank = RouteRank::SingleLine;
    else if (isFirst)
      rank = RouteRank::First;
    names << name;
    if (!bestRank || rank > *bestRank) {
      bestRank = rank;
      best = name;
    }
  }
  if (names.isEmpty())
    return std::nullopt;
  names.removeAll(best);
  run.info(Text::tr("The route is the layer “%2” of “%1”.").arg(QFileInfo(path).fileName(), best) +
           (names.isEmpty()
                ? QString()
                : ' ' + Text::tr("It also has %1.").arg(quoted(names)) + ' ' + cureFor(names.front())));
  return OpenableRoute{.value = path + "|layername=" + best};
}

} // namespace

std::optional<OpenableRoute> routeInFile(const QString &path, const QString &layer, const Run &run) {
  const QString suffix = QFileInfo(path).suffix().toLower();
  const bool isKml = suffix == "kml" || suffix == "kmz";
  // Other formats have one layer, and some of them take long to open.
  const bool mayHaveLayers = QStringList{"gpkg", "sqlite", "gdb", "gml", "zip"}.contains(suffix);
  const GDALDatasetUniquePtr file =
      isKml || (mayHaveLayers && layer.isEmpty()) ? openWithGdal(path, GDAL_OF_VECTOR) : nullptr;
  if (!file)
    return std::nullopt;
  if (isKml)
    return routeInKml(*file, path, layer, run);
  return file->GetLayerCount() > 1 ? routeInLayers(*file, path, run) : std::nullopt;
}

} // namespace tl
