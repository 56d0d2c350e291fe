#pragma once

#include "core/geometry/geodesy.h"
#include "tests/support/qgis_session.h"

#include <QRegularExpression>
#include <QTest>

/// A route as the log's one line has it.
namespace tl::test {

inline QString newFile(const QString &suffix, const QString &content) {
  static int count = 0;
  return writeFile(QString("route%1.%2").arg(++count).arg(suffix), content.toUtf8());
}

struct ReadRoute {
  explicit ReadRoute(const QString &route, const QVariantMap &more = {}) {
    Call call("buildcamera", with({{"ROUTE", route}, {"DURATION", 20}, {"RECORDED_TIMES", true}}, more));
    said = call.error() + call.warnings();
    log = call.log();
    const QRegularExpressionMatch line =
        QRegularExpression(
            R"(runs from longitude (\S+), latitude (\S+) to longitude (\S+), latitude (\S+): (\S+) km in .*?, (?:from (.*) UTC|at its speeds)\.)")
            .match(log);
    if (!call.error().isEmpty() || !line.hasMatch())
      return;
    const auto number = [&](int index) { return line.captured(index).toDouble(); };
    start = {number(1), number(2)};
    end = {number(3), number(4)};
    kilometres = number(5);
    times = line.captured(6);
    camera = call.camera();
  }

  bool runs(LonLat from, LonLat to, double metres = 1) const {
    return metresBetween(start, from) <= metres && metresBetween(end, to) <= metres;
  }

  QString said; ///< The error and the warnings.
  QString log;
  LonLat start{NAN, NAN};
  LonLat end{NAN, NAN};
  double kilometres = NAN;
  QString times; ///< Empty if speeds are used.
  std::optional<MapCamera> camera;
};

} // namespace tl::test
