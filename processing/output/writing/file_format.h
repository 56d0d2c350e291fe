#pragma once

#include "processing/input/values/values.h"
#include "processing/qgis/qgis_versions.h"

namespace tl {

/// A format from which our layers read back whole, and what it takes to get them there.
struct FileFormat {
  enum class Geometry { AsText, Flat, WithZ };
  /// What becomes of rows that have no geometry.
  enum class Tables { Kept, AsEmptyPoints, Lost };

  QStringList suffixes; ///< QGIS's writer insists on the first.
  QString driver;
  Geometry geometry = Geometry::WithZ;
  Tables tables = Tables::Kept;
  /// Of the files beside it that belong to it, whether we write them or another program did.
  QStringList sideSuffixes = {};
  QStringList layerOptions = {};
  int longestText = 0; ///< Bytes; 0 is no limit.
  Formulas formulas = Formulas::None;
  bool isDatabase = false; ///< It holds several tables, and their styles.

  /// The file and its side files.
  QStringList filesOf(const QString &path) const;
  /// Why a layer of this geometry would not read back whole; empty if it would.
  QString lossOf(compat::WkbType type) const;

  /// Null for any other format.
  static const FileFormat *of(const QString &path);
  /// Those that this QGIS can write.
  static QStringList writableSuffixes();
};

} // namespace tl
