#pragma once

#include "processing/input/values/values.h"
#include "processing/qgis/qgis_versions.h"

namespace tl {

/// This describes a format from which our layers read back whole, and what it takes to write them so.
struct FileFormat {
  enum class Geometry { AsText, Flat, WithZ };
  /// This says what becomes of rows that have no geometry.
  enum class Tables { Kept, AsEmptyPoints, Lost };

  /// QGIS's writer insists on the first of the suffixes.
  QStringList suffixes;
  QString driver;
  Geometry geometry = Geometry::WithZ;
  Tables tables = Tables::Kept;
  /// Files beside the main file with these suffixes belong to it, whether we write them or another program
  /// did.
  QStringList sideSuffixes = {};
  QStringList layerOptions = {};
  /// The format cuts a text after this many bytes. 0 means no limit.
  int longestText = 0;
  Formulas formulas = Formulas::None;
  /// A database holds several tables, and their styles.
  bool isDatabase = false;

  /// Returns the file and its side files.
  QStringList filesOf(const QString &path) const;
  /// Returns why a layer of this geometry would not read back whole, or an empty string if it would.
  QString lossOf(compat::WkbType type) const;

  /// Returns the format that a path's suffix stands for, or null if it is none of ours.
  static const FileFormat *of(const QString &path);
  /// Returns the suffixes of those formats that this QGIS can write.
  static QStringList writableSuffixes();
};

} // namespace tl
