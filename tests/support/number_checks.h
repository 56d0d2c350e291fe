#pragma once

#include "core/model/span.h"

#include <QTest>

// Qt 5 can only compare for equality. These checks also show both values when they fail.

/// Checks a comparison of two numbers, as in `VERIFY_THAT(count, >, 100)`.
#define VERIFY_THAT(actual, comparison, limit)                                                               \
  do {                                                                                                       \
    const auto actualNumber = double(actual);                                                                \
    const auto limitNumber = double(limit);                                                                  \
    QVERIFY2(actualNumber comparison limitNumber,                                                            \
             qPrintable(QString("%1 is %2, but should be %3 %4")                                             \
                            .arg(#actual, QString::number(actualNumber, 'g', 12), #comparison,               \
                                 QString::number(limitNumber, 'g', 12))));                                   \
  } while (false)

/// Checks that a number is less than `tolerance` away from the expected one.
#define VERIFY_NEAR(actual, expected, tolerance)                                                             \
  VERIFY_THAT(std::abs(double(actual) - double(expected)), <, tolerance)

namespace tl {

/// QCOMPARE finds this function, and shows a span with it.
inline char *toString(const Span &span) {
  return QTest::toString(QString("%1 to %2 ms").arg(span.start).arg(span.end));
}

namespace test {

/// Runs a check with the seeds from 0 up to `count`. It stops at the first that fails, and names that.
inline void forEachSeed(int count, const std::function<void(int)> &check) {
  for (int seed = 0; seed < count; ++seed) {
    check(seed);
    if (QTest::currentTestFailed()) {
      qWarning("The seed was %d.", seed);
      return;
    }
  }
}

} // namespace test
} // namespace tl
