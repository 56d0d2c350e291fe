#pragma once

#include "core/model/span.h"

#include <QDateTime>
#include <QTimeZone>
#include <QVariant>

#include <vector>

namespace tl {

#if QT_VERSION >= QT_VERSION_CHECK(6, 5, 0)
constexpr auto kUtc = QTimeZone::UTC;
#else
constexpr auto kUtc = Qt::UTC;
#endif

inline QDateTime utcOf(qint64 unixMilliseconds) {
  return QDateTime::fromMSecsSinceEpoch(unixMilliseconds, kUtc);
}

/// Returns a time of the clock as messages write it.
inline QString clockText(double unixSeconds) {
  return utcOf(std::llround(1000 * unixSeconds)).toString("yyyy-MM-ddTHH:mm:ssZ");
}

/// Ties animation time to the Temporal Controller's clock.
struct Clock {
  /// A knot says that by this time of the film the clock has skipped so many seconds, as it does by running
  /// fast through a stop. While the clock waits, as for an opening, that number falls.
  struct Knot {
    Time time = 0;
    double skipped = 0;
  };

  double epoch = 946'684'800; ///< The film starts at these Unix seconds, by default on 2000-01-01.
  double rate = 1;            ///< This many seconds pass on the clock in one second of the film.
  /// The knots are in the order of time, and the first has skipped nothing. What is skipped is linear between
  /// them, and the clock never stands.
  std::vector<Knot> knots = {};

  /// Makes a clock from pairs of a time and the epoch that holds then, which stands in `skipped`. There must
  /// be at least one pair, and they may come in any order.
  static Clock through(std::vector<Knot> epochs, double rate);

  double skippedAt(double milliseconds) const;
  double secondsAt(double milliseconds) const {
    return epoch + rate * milliseconds / 1000 + skippedAt(milliseconds);
  }
  QDateTime at(double milliseconds) const {
    return utcOf(std::llround(epoch * 1000 + rate * milliseconds + 1000 * skippedAt(milliseconds)));
  }
  double millisecondsAt(double unixSeconds) const;
  Time timeAt(const QDateTime &clock) const {
    return std::llround(millisecondsAt(double(clock.toMSecsSinceEpoch()) / 1000));
  }

  /// Returns a clock with fewer knots that is the same within the span.
  Clock during(Span span) const;
};

} // namespace tl
