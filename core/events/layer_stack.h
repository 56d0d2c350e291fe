#pragma once

#include "core/geometry/point.h"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <span>
#include <vector>

namespace tl {

/// A stack of layers as large as the view, on which labels are laid by first fit: each goes on the topmost
/// layer that has room for it. Layer 0 is the top. The stack is kept as one grid, in which each cell has a
/// bit for each layer on which it is taken.
class LayerStack {
public:
  static constexpr int kLayers = 64;

  /// The cell size is in pixels. The grid reaches beyond the view, for the labels that hang over its edge.
  LayerStack(const Box &view, double cellSize)
      : mArea(view.grown(std::min(view.width, view.height) / 4)),
        mCellSize(std::max(cellSize, std::max(mArea.width, mArea.height) / kMostCellsAcross)),
        mCellsPerPixel(1 / mCellSize), mColumns(int(mArea.width / mCellSize) + 1),
        mRows(int(mArea.height / mCellSize) + 1), mTaken(std::size_t(mColumns) * mRows) {}

  /// Lays a label at the one of its places that gets the topmost layer, and returns that layer. If no layer
  /// has room, it returns `kLayers`.
  int lay(std::span<const Box> places) {
    int bestLayer = kLayers;
    Cells bestCells;
    for (const Box &place : places) {
      const Cells cells = cellsOf(place);
      const int layer = topmostFreeLayer(cells, bestLayer);
      if (layer < bestLayer) {
        bestLayer = layer;
        bestCells = cells;
      }
      if (bestLayer == 0)
        break;
    }
    if (bestLayer < kLayers)
      take(bestCells, bestLayer);
    return bestLayer;
  }

private:
  /// The grid has at most this many cells along a side, which bounds the time that tiny labels take.
  static constexpr double kMostCellsAcross = 600;

  using LayerBits = std::uint64_t;
  /// The rows or the columns from `first` up to, but without, `end`.
  struct CellRange {
    int first = 0;
    int end = 0;
  };
  struct Cells {
    CellRange columns;
    CellRange rows;
  };

  static LayerBits bitOf(int layer) { return LayerBits(1) << unsigned(layer); }

  CellRange cellsBetween(double low, double high, int count) const {
    // Moved into the positive numbers, a cast rounds, and that is far quicker than std::round.
    const auto nearestLine = [&](double pixels) {
      return int(std::clamp(pixels * mCellsPerPixel, -2.0, count + 2.0) + 2.5) - 2;
    };
    const int first = nearestLine(low);
    // A box that is smaller than a cell still takes one.
    const int end = std::max(first + 1, nearestLine(high));
    return {.first = std::clamp(first, 0, count), .end = std::clamp(end, 0, count)};
  }

  Cells cellsOf(const Box &box) const {
    return {.columns = cellsBetween(box.left - mArea.left, box.right() - mArea.left, mColumns),
            .rows = cellsBetween(box.bottom - mArea.bottom, box.top() - mArea.bottom, mRows)};
  }

  /// Returns the topmost layer on which all the cells are free, or `limit` if none above `limit` is.
  int topmostFreeLayer(const Cells &cells, int limit) const {
    const LayerBits aboveLimit = limit == kLayers ? ~LayerBits(0) : bitOf(limit) - 1;
    LayerBits taken = 0;
    for (int row = cells.rows.first; row < cells.rows.end; ++row) {
      for (int column = cells.columns.first; column < cells.columns.end; ++column) {
        taken |= mTaken[std::size_t(row) * mColumns + column];
        if ((taken & aboveLimit) == aboveLimit)
          return limit;
      }
    }
    return std::countr_one(taken);
  }

  void take(const Cells &cells, int layer) {
    for (int row = cells.rows.first; row < cells.rows.end; ++row) {
      for (int column = cells.columns.first; column < cells.columns.end; ++column)
        mTaken[std::size_t(row) * mColumns + column] |= bitOf(layer);
    }
  }

  Box mArea;
  double mCellSize;
  double mCellsPerPixel;
  int mColumns;
  int mRows;
  std::vector<LayerBits> mTaken;
};

} // namespace tl
