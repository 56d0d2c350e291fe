#pragma once

#include <QString>

#include <array>
#include <optional>

namespace tl {

enum class Axis { Unknown, Longitude, Latitude };

/// North, south, east or west.
struct Hemisphere {
  Axis axis = Axis::Unknown;
  int sign = 1;

  /// From a letter or a word. Its axis is unknown for any other text.
  static Hemisphere of(const QString &text);
};

/// A longitude or a latitude as one cell gives it: 56.2, 56.2W, W 56° 12.0', 56 12 00 W, 56:12 and the like.
struct WrittenAngle {
  double size = 0; ///< Without any sign. Of a single number, its column says whether these are degrees.
  bool hasMinus = false;
  Hemisphere hemisphere = {};
  int wholeDigits = 0; ///< Of a single number, with leading zeros; 0 if there are minutes.

  static std::optional<WrittenAngle> of(const QString &text);
};

/// Two angles in one cell, as they follow each other.
struct WrittenPair {
  std::array<WrittenAngle, 2> angles;
  Axis first = Axis::Unknown; ///< Where the form says so, as WKT and letters do.

  static std::optional<WrittenPair> of(const QString &text);
};

} // namespace tl
