#include "processing/qgis/edge/map_edge.h"

#include "processing/qgis/edge/map_gaps.h"
#include "processing/qgis/edge/unrolled_shape.h"
#include "processing/qgis/qgis_versions.h"

namespace tl {
namespace {

constexpr double kMetresInDegree = 111'320;
/// Small shapes are judged together, by square cells whose side has this many degrees.
constexpr double kCellDegrees = 0.5;
/// No side of a piece is longer than this many degrees, since a cut is straight on the globe and may bend on
/// the map.
constexpr double kLongestSide = 1;
/// A shape that reaches over more turns of the globe than this has coordinates of another CRS.
constexpr double kMostTurns = 1000;

bool isLineOrArea(const QgsGeometry &shape) {
  return !shape.isEmpty() &&
         (shape.type() == compat::kLineGeometry || shape.type() == compat::kPolygonGeometry);
}

/// Returns the single parts of one type. That drops the crumbs of a lower dimension that a repair or a cut
/// leaves.
QVector<QgsGeometry> partsOfType(const QgsGeometry &shape, compat::GeometryType type) {
  QVector<QgsGeometry> parts;
  for (const QgsGeometry &part : shape.asGeometryCollection()) {
    if (part.isMultipart())
      parts << partsOfType(part, type);
    else if (part.type() == type && !part.isEmpty())
      parts << part;
  }
  return parts;
}

} // namespace

MapEdge::MapEdge(const QgsCoordinateReferenceSystem &from, const QgsCoordinateReferenceSystem &map,
                 const QgsCoordinateTransformContext &context)
    : mMap(map), mContext(context), mToMap(from, map, context), mToDegrees(from, wgs84(), context),
      mDegreesToMap(wgs84(), map, context), mDegreesToSource(wgs84(), from, context),
      mIsFromDegrees(from.isGeographic()),
      // Degrees on a map of degrees stay as they are written, also past 180°.
      mHasEdge(from != map && !(from.isGeographic() && map.isGeographic()) && mToDegrees.isValid() &&
               mDegreesToMap.isValid()),
      mDegreeLength(mIsFromDegrees ? 1
                                   : kMetresInDegree * QgsUnitTypes::fromUnitToUnitFactor(compat::kMetres,
                                                                                          from.mapUnits())) {}

const QgsGeometry &MapEdge::gaps() {
  if (!mGaps)
    mGaps = gapsOf(mMap, mContext);
  return *mGaps;
}

/// This is a quick test for small shapes: the map must show their cell and the eight around it evenly.
bool MapEdge::isFarFromEdge(const QgsRectangle &bounds) {
  const double side = kCellDegrees * mDegreeLength;
  if (!(bounds.width() < side && bounds.height() < side))
    return false;
  const double column = std::floor(bounds.center().x() / side);
  const double row = std::floor(bounds.center().y() / side);
  const auto [cell, isNew] = mEvenCells.try_emplace({column, row});
  if (isNew)
    cell->second = showsEvenly(
        mToMap, QgsRectangle((column - 1) * side, (row - 1) * side, (column + 2) * side, (row + 2) * side));
  return cell->second;
}

std::optional<QgsGeometry> MapEdge::withoutGaps(const QgsGeometry &part) {
  const QgsRectangle bounds = part.boundingBox();
  const QgsRectangle ofGaps = gaps().boundingBox();
  const double firstTurn = std::ceil((bounds.xMinimum() - ofGaps.xMaximum()) / 360);
  const double lastTurn = std::floor((bounds.xMaximum() - ofGaps.xMinimum()) / 360);
  if (gaps().isEmpty() || !(std::abs(firstTurn) + std::abs(lastTurn) < kMostTurns))
    return std::nullopt;
  std::optional<QgsGeometry> rest;
  for (int turn = int(firstTurn); turn <= int(lastTurn); ++turn) {
    const QgsGeometry moved = movedByTurns(gaps(), turn);
    // The bounds are quicker to test than the part, and GEOS needs them to have an area.
    if (!moved.intersects(bounds.buffered(1e-6)) || (!moved.intersects(part) && moved.lastError().isEmpty()))
      continue;
    const QgsGeometry whole =
        rest ? *rest : QgsGeometry::collectGeometry(partsOfType(part.makeValid(), part.type()));
    rest = QgsGeometry::collectGeometry(partsOfType(whole.difference(moved), part.type()));
  }
  return rest;
}

std::optional<QgsGeometry> MapEdge::piecesInDegrees(const QgsGeometry &shape) {
  if (!mHasEdge || !isLineOrArea(shape) || isFarFromEdge(shape.boundingBox()))
    return std::nullopt;
  QgsGeometry straight = shape;
  straight.convertToStraightSegment();
  // The side of a projected area is straight in its own plane, however long it is.
  if (!mIsFromDegrees && shape.type() == compat::kPolygonGeometry &&
      shape.length() < 360 * kMostTurns * mDegreeLength)
    straight = straight.densifyByDistance(kLongestSide * mDegreeLength);
  const QgsGeometry inDegrees = mToDegrees.toMap(straight);

  QVector<QgsGeometry> pieces;
  bool isCut = false;
  for (const QgsGeometry &part : partsOfType(inDegrees, shape.type())) {
    // Where the map goes on at the date line, QGIS draws a box across it.
    const double latitude = part.boundingBox().center().y();
    const bool boxesGoShortWay =
        part.boundingBox().width() > 180 &&
        showsEvenly(mDegreesToMap, QgsRectangle(179.9, latitude - 0.1, 180.1, latitude + 0.1));
    for (const QgsGeometry &plane : partsOfType(unrolled(part, boxesGoShortWay), shape.type())) {
      const std::optional<QgsGeometry> rest = withoutGaps(plane);
      isCut = isCut || rest;
      pieces << partsOfType(rest ? rest->densifyByDistance(kLongestSide) : plane, shape.type());
    }
  }
  if (!isCut)
    return std::nullopt;
  for (QgsGeometry &piece : pieces) {
    piece = movedByTurns(piece, -int(std::round(piece.boundingBox().center().x() / 360)));
    // A ragged horizon may have a notch between the samples that found it. That costs a point, not the piece.
    piece.filterVertices([&](const QgsPoint &vertex) {
      return mDegreesToMap.toMap(Point{vertex.x(), vertex.y()}).isFinite();
    });
  }
  return QgsGeometry::collectGeometry(pieces);
}

QgsGeometry MapEdge::toMap(const QgsGeometry &shape) {
  const std::optional<QgsGeometry> pieces = piecesInDegrees(shape);
  return pieces ? mDegreesToMap.toMap(*pieces) : mToMap.toMap(shape);
}

std::optional<QgsGeometry> MapEdge::cut(const QgsGeometry &shape) {
  const std::optional<QgsGeometry> pieces = piecesInDegrees(shape);
  return pieces ? std::optional(mDegreesToSource.toMap(*pieces)) : std::nullopt;
}

bool MapEdge::mayCut(const QgsRectangle &bounds) {
  if (!mHasEdge || bounds.isNull() || isFarFromEdge(bounds))
    return false;
  // The bounds of one straight line may have no area, so they are widened a little. The points that are added
  // let the sides bend.
  const QgsGeometry outline = QgsGeometry::fromRect(bounds.buffered(1e-6 * mDegreeLength)).densifyByCount(15);
  const QgsGeometry inDegrees = mToDegrees.toMap(outline);
  return inDegrees.isNull() || inDegrees.boundingBox().width() > 180 || piecesInDegrees(outline);
}

bool seesEdgeOfLayerCrs(const QgsReferencedRectangle &view, const QgsCoordinateReferenceSystem &layerCrs,
                        const QgsCoordinateTransformContext &context) {
  // QGIS projects the view into the layer's CRS to find the features in it. So here the view is the shape
  // that may be torn, and the layer's CRS plays the part of the map.
  return MapEdge(/*from=*/view.crs(), /*map=*/layerCrs, context).mayCut(view);
}

} // namespace tl
