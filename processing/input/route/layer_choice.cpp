#include "processing/input/route/layer_choice.h"

#include "processing/qgis/gdal_files.h"

#include <QRegularExpression>

namespace tl {
namespace {

/// The points or the lines of one layer.
struct Part {
  QString layer;
  bool isLines = false;
  int features = 0;
  int timed = 0; ///< Features.
  Route way = {};
  double metres = 0;
  bool isMixed = false; ///< Its layer has other kinds too.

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
    std::array<Part, 2> own{Part{layer->GetName(), false}, Part{layer->GetName(), true}};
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
      if (part.metres > 0)
        parts.push_back(std::move(part));
    }
  }
  return parts;
}

/// The longest lines, with those of other folders that go on from their ends, as the days of a trip do.
std::vector<const Part *> linesAmong(const std::vector<Part> &parts) {
  std::vector<const Part *> others;
  for (const Part &part : parts) {
    if (part.isLines)
      others.push_back(&part);
  }
  // A recording goes before the plan for it.
  std::ranges::stable_sort(others, std::greater(),
                           [](const Part *part) { return part->metres * (part->hasTimes() ? 4 : 1); });
  std::vector<const Part *> chain(others.begin(), others.begin() + (others.empty() ? 0 : 1));
  std::erase(others, chain.empty() ? nullptr : chain.front());
  const auto apart = [](const RoutePoint &a, const RoutePoint &b) {
    return metresBetween(a.position, b.position);
  };
  const auto adjoins = [&](const Part *before, const Part *after) {
    return before->hasTimes() == after->hasTimes() &&
           apart(before->way.points.back(), after->way.points.front()) <
               std::min(before->metres, after->metres) / 4;
  };
  const auto follows = [&](const Part *before, const Part *after) {
    const double gap = apart(before->way.points.back(), after->way.points.front());
    // Two versions of one round trip also end where the other starts.
    return adjoins(before, after) && 2 * gap < apart(before->way.points.front(), after->way.points.front());
  };
  for (auto other = others.begin(); other != others.end();) {
    const bool isNext = follows(chain.back(), *other);
    if (!isNext && !follows(*other, chain.front())) {
      ++other;
      continue;
    }
    chain.insert(isNext ? chain.end() : chain.begin(), *other);
    others.erase(other);
    other = others.begin();
  }
  // Where the folders follow each other as listed, that is their order. A round trip would else begin at
  // its longest day, and take a loop on the way for its end.
  std::vector<const Part *> listed = chain;
  std::ranges::sort(listed);
  const auto breaks = [&](const Part *before, const Part *after) { return !adjoins(before, after); };
  if (std::ranges::adjacent_find(listed, breaks) == listed.end())
    return listed;
  // A round trip that is listed in another order begins with the first folder.
  if (adjoins(chain.back(), chain.front()))
    std::ranges::rotate(chain, std::ranges::min_element(chain));
  return chain;
}

/// Several layers as one.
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
  return "“" + names.mid(0, 8).join("”, “") + (names.size() > 8 ? "”, …" : "”");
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
  // Loggers write a track twice: as a line, and as points, which alone have the times.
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
    // Lines of the same length are copies.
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
  // A source's parts are separated by bars.
  const bool needsUnion = chosen.size() > 1 || used.front().contains('|');
  return OpenableRoute{(needsUnion ? unionOf(path, chosen) : path + "|layername=" + used.front()) +
                           (!isMixed  ? ""
                            : isLines ? "|geometrytype=LineString25D"
                                      : "|geometrytype=Point25D"),
                       used.join(", "), path,
                       chosen.size() > 1 && std::ranges::all_of(chosen, [](const Part *part) {
                         return part->features == 1 && !part->hasTimes();
                       })};
}

/// In a database, lines may as well be a town's roads, so the order of its layers counts for more than their
/// size.
std::optional<OpenableRoute> routeInLayers(GDALDataset &file, const QString &path, const Run &run) {
  static const QRegularExpression kWay("route|track|trip|trace|ride|walk|hike|flight|path",
                                       QRegularExpression::CaseInsensitiveOption);
  QStringList names;
  std::pair<int, QString> best{-1, {}};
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
    // The first layer was always taken, and stays so if it can be a route at all.
    const bool isFirst = layer == file.GetLayer(0);
    const int rank = layer->GetFeatureCount() < (isLines ? 1 : 2)  ? 0
                     : isFirst && (isLines || hasTimes || isNamed) ? 5
                     : isNamed                                     ? 4
                     : isLines && layer->GetFeatureCount() == 1    ? 3
                     : isFirst                                     ? 2
                                                                   : 1;
    names << name;
    best = rank > best.first ? std::pair(rank, name) : best;
  }
  if (names.isEmpty())
    return std::nullopt;
  names.removeAll(best.second);
  run.info(Text::tr("The route is the layer “%2” of “%1”.").arg(QFileInfo(path).fileName(), best.second) +
           (names.isEmpty()
                ? QString()
                : ' ' + Text::tr("It also has %1.").arg(quoted(names)) + ' ' + cureFor(names.front())));
  return OpenableRoute{path + "|layername=" + best.second};
}

} // namespace

std::optional<OpenableRoute> routeInFile(const QString &path, const QString &layer, const Run &run) {
  const QString suffix = QFileInfo(path).suffix().toLower();
  const bool isKml = suffix == "kml" || suffix == "kmz";
  // Others have one layer, and some take long to open.
  const bool mayHaveLayers = QStringList{"gpkg", "sqlite", "gdb", "gml", "zip"}.contains(suffix);
  const GDALDatasetUniquePtr file =
      isKml || (mayHaveLayers && layer.isEmpty()) ? openWithGdal(path, GDAL_OF_VECTOR) : nullptr;
  return !file                       ? std::nullopt
         : isKml                     ? routeInKml(*file, path, layer, run)
         : file->GetLayerCount() > 1 ? routeInLayers(*file, path, run)
                                     : std::nullopt;
}

} // namespace tl
