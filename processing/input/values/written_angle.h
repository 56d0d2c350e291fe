#pragma once

#include <QString>

#include <array>
#include <optional>

namespace tl {

enum class Axis { Unknown, Longitude, Latitude };

/// This is north, south, east or west. South and west have the sign -1.
struct Hemisphere {
  Axis axis = Axis::Unknown;
  int sign = 1;

  /// Reads a letter or a word, such as “N” or “north”. For any other text, the result's axis is unknown.
  static Hemisphere of(const QString &text);
};

/// This is a longitude or a latitude as one cell gives it: 56.2, 56.2W, W 56° 12.0', 56 12 00 W, 56:12 and
/// the like.
struct WrittenAngle {
  /// This is the angle without its sign. If the cell is a single number, only its column tells whether these
  /// are degrees.
  double size = 0;
  bool hasMinus = false;
  Hemisphere hemisphere = {};
  /// A single number has this many digits before its decimal mark, leading zeros included. It is 0 if the
  /// cell has minutes.
  int wholeDigits = 0;

  static std::optional<WrittenAngle> of(const QString &text);
};

/// These are the two angles of one cell, in the order in which they are written.
struct WrittenPair {
  std::array<WrittenAngle, 2> angles;
  /// This is the axis of the first angle, if the cell tells it, as WKT and the letters of hemispheres do.
  Axis first = Axis::Unknown;

  static std::optional<WrittenPair> of(const QString &text);
};

} // namespace tl
