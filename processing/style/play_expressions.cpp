#include "processing/style/play_expressions.h"

#include "processing/typesetting/view_dependence.h"

#include <cmath>

namespace tl::expression {
namespace {

QString withNow(const QString &body) {
  return QStringLiteral("with_variable('now', %1,\n  %2)").arg(now(), body);
}

} // namespace

QString now() {
  return QStringLiteral(
             R"(coalesce(@%1 / 1000, round((epoch(@map_start_time) / 1000 - "epoch_s") / "time_rate", 3), 0))")
      .arg(variable::kTime);
}

QString isShown() {
  return withNow(R"("start_s" <= @now AND @now < "end_s")");
}

QString showsLabel() {
  return QStringLiteral("@%1 IS NULL AND\n%2").arg(variable::kDrawnElsewhere, isShown());
}

QString zoom() {
  return QStringLiteral("coalesce(@%1, 1)").arg(variable::kZoom);
}

QString step() {
  return withNow(R"(array_length(array_filter(from_json("changes"), @element <= @now)))");
}

QString positionOnTrack(int mostPoints) {
  // A long track is first searched in strides.
  const QString from =
      mostPoints <= 16
          ? "1"
          : QStringLiteral("array_last(array_filter(generate_series(1, num_points($geometry), %1),\n"
                           "    z(point_n($geometry, @element)) <= @now))")
                .arg(int(std::sqrt(mostPoints)) * 3 / 2);
  return withNow(
      QStringLiteral(
          "with_variable('next', array_filter(generate_series(%1, num_points($geometry)),\n"
          "    z(point_n($geometry, @element)) > @now, 1)[0],\n"
          "  with_variable('a', point_n($geometry, @next - 1), "
          "with_variable('b', point_n($geometry, @next),\n"
          "    project(@a, distance(@a, @b) * (@now - z(@a)) / (z(@b) - z(@a)), azimuth(@a, @b)))))")
          .arg(from));
}

bool isPositionOnTrack(const QString &expression) {
  return expression.contains("point_n($geometry, @");
}

bool asksMoreOfFrame(QString expression) {
  static const QString kShown = isShown();
  static const QString kStep = step();
  return !isPositionOnTrack(expression) && mentionsView(expression.remove(kShown).remove(kStep));
}

} // namespace tl::expression
