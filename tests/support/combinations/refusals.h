#pragma once

#include "tests/support/combinations/options.h"

#include <QRegularExpression>

namespace tl::test::combinations {

/// Whether an error tells the user what in the input is the cause: a parameter, a layer or a feature.
inline bool namesItsCause(const QString &error, const QString &algorithm) {
  // No film here comes near the limits of memory or length, so such an error stands for a fault of our own.
  static const QRegularExpression kOwnFault("has a fault|limit with the memory|Memory ran out|49 days");
  static const QRegularExpression kLayerOrFeature("“[^”]+”");
  const QRegularExpression parameter(QString(R"(\b(%1)\b)").arg(parameterNamesOf(algorithm).join('|')));
  return !error.contains(kOwnFault) && (error.contains(parameter) || error.contains(kLayerOrFeature));
}

} // namespace tl::test::combinations
