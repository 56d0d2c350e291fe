#include "processing/labels/style/play_expressions.h"

#include "processing/input/styles/view_dependence.h"

#include <QRegularExpression>

#include <cmath>

namespace tl::expression {
namespace {

constexpr auto kSteadyClock = R"((epoch(@map_start_time) / 1000 - "epoch_s"))";
constexpr auto kSkippingClock =
    R"(with_variable('clock', epoch(@map_start_time) / 1000 - "epoch_s", @clock - if("skips" <> '',)"
    R"( array_sum(array_foreach(from_json("skips"), @element[2] *)"
    R"( clamp(0, (@clock - @element[0]) / (@element[1] - @element[0]), 1))), 0)))";
constexpr auto kTurn = "radians(coalesce(@map_rotation, 0))";

// We know our own expressions, also inside a user's, by comments around them.
const QString kOpening = "/*tl:%1*/";
const QString kClosing = "/*:%1*/";

QString marked(const QString &kind, const QString &body) {
  return kOpening.arg(kind) + body + kClosing.arg(kind);
}

QRegularExpression partsMarked(const QString &kinds) {
  return QRegularExpression(R"(/\*tl:()" + kinds + R"()\*/.*?/\*:\1\*/)",
                            QRegularExpression::DotMatchesEverythingOption);
}

QString withNow(const QString &body) {
  return QStringLiteral("with_variable('now', %1,\n  %2)").arg(now(), body);
}

} // namespace

QString now() {
  return QStringLiteral(R"(coalesce(@%1 / 1000, round(%2 / "time_rate", 3), 0))")
      .arg(variable::kTime, marked("time", kSteadyClock));
}

QString withSkips(QString expression) {
  static const QRegularExpression kClocks = partsMarked("time");
  return expression.replace(kClocks, marked("time", kSkippingClock));
}

QString withLooks(const QString &expression, const QSet<QString> &columns) {
  // The pattern also matches string literals, so that what looks like a column inside one is passed over.
  static const QRegularExpression kQuoted(R"re('(?:[^'\\]|\\.)*'|"(\w+)")re");
  static const QString kLook =
      withNow(R"(array_last(array_filter(from_json("looks"), @element['from'] <= @now)))");
  QString result;
  int copied = 0;
  QRegularExpressionMatchIterator matches = kQuoted.globalMatch(expression);
  while (matches.hasNext()) {
    const QRegularExpressionMatch match = matches.next();
    if (!columns.contains(match.captured(1)))
      continue;
    result += expression.mid(copied, match.capturedStart() - copied) +
              marked("look", QStringLiteral(R"(with_variable('look', if("looks" <> '', %1, map()),
  if(map_exist(@look, '%2'), @look['%2'], "%2")))")
                                 .arg(kLook, match.captured(1)));
    copied = int(match.capturedEnd());
  }
  return result + expression.mid(copied);
}

QString isShown() {
  return marked("on", withNow(R"("start_s" <= @now AND @now < "end_s")"));
}

QString showsLabel() {
  return QStringLiteral("@%1 IS NULL AND\n%2").arg(variable::kDrawnElsewhere, isShown());
}

QString zoom() {
  return QStringLiteral("coalesce(@%1, 1)").arg(variable::kZoom);
}

QString magnification() {
  return QStringLiteral("coalesce(@%1, 1)").arg(variable::kMagnified);
}

QString zoomOnPaper() {
  return QStringLiteral("(%1 / %2)").arg(zoom(), magnification());
}

QString step() {
  return marked("step", withNow(R"(array_length(array_filter(from_json("changes"), @element <= @now)))"));
}

QString positionOnTrack(int mostPoints) {
  // A long track is first searched in strides, and then point by point from the last stride.
  constexpr int kMostPointsWithoutStrides = 16;
  const QString from =
      mostPoints <= kMostPointsWithoutStrides
          ? "1"
          : QStringLiteral("array_last(array_filter(generate_series(1, num_points($geometry), %1),\n"
                           "    z(point_n($geometry, @element)) <= @now))")
                .arg(int(std::sqrt(mostPoints)) * 3 / 2);
  return marked(
      "track",
      withNow(QStringLiteral(
                  "with_variable('next', array_filter(generate_series(%1, num_points($geometry)),\n"
                  "    z(point_n($geometry, @element)) > @now, 1)[0],\n"
                  "  with_variable('a', point_n($geometry, @next - 1), "
                  "with_variable('b', point_n($geometry, @next),\n"
                  "    project(@a, distance(@a, @b) * (@now - z(@a)) / (z(@b) - z(@a)), azimuth(@a, @b)))))")
                  .arg(from)));
}

bool isPositionOnTrack(const QString &expression) {
  return expression.startsWith(kOpening.arg("track"));
}

QString floatingOffset(const QString &x, const QString &y, const QString &factor) {
  const QString shift = withNow(R"(if("offsets" <> '', with_variable('way', from_json("offsets"),
  with_variable('next', array_length(array_filter(@way, @element[0] <= @now)),
    with_variable('a', @way[max(@next - 1, 0)], with_variable('b', @way[min(@next, array_length(@way) - 1)],
      with_variable('share', if(@b[0] > @a[0], (@now - @a[0]) / (@b[0] - @a[0]), 0),
        array(@a[1] + (@b[1] - @a[1]) * @share, @a[2] + (@b[2] - @a[2]) * @share)))))),
  array(0, 0)))");
  return QStringLiteral("with_variable('shift', %1,\n  array((%2 + @shift[0]) * %4, -(%3 + @shift[1]) * %4))")
      .arg(marked("float", shift), x, y, factor);
}

QString pixelSize(double perScale) {
  return QStringLiteral("@map_scale * %1 * %2").arg(QString::number(perScale, 'g', 12), zoomOnPaper());
}

QString turnedOffset(const QString &factor) {
  return QStringLiteral(R"(with_variable('turn', %1, array(
  ("offset_x" * cos(@turn) + "offset_y" * sin(@turn)) * %2,
  ("offset_x" * sin(@turn) - "offset_y" * cos(@turn)) * %2)))")
      .arg(marked("turn", kTurn), factor);
}

QString path(const QString &pixelSize) {
  // QGIS makes the line before it asks whether the label is shown.
  return marked("path", QStringLiteral(R"(if(%1 AND "path" <> '',
with_variable('at', start_point($geometry), with_variable('unit', %2,
  with_variable('m', if(@layer_crs = 'EPSG:4326', from_json("in_degrees"), array(1, 0, 0, 1)),
    make_line(array_foreach(from_json("path"), make_point(
      x(@at) + @unit * (@m[0] * @element[0] + @m[2] * @element[1]),
      y(@at) + @unit * (@m[1] * @element[0] + @m[3] * @element[1]))))))),
start_point($geometry)))")
                            .arg(showsLabel(), pixelSize));
}

bool isPath(const QString &expression) {
  return expression.startsWith(kOpening.arg("path"));
}

bool asksMoreOfFrame(QString expression) {
  static const QRegularExpression kKnown = partsMarked("on|look|step|track|float|path|turn");
  return mentionsView(expression.remove(kKnown));
}

QString withMarks(QString older) {
  if (older.contains("point_n($geometry, @"))
    return marked("track", older);
  if (older.contains(R"(array_foreach(from_json("path"))"))
    return marked("path", older);
  if (!older.contains('@'))
    return older;
  static const QRegularExpression kComments(R"(/\*.*?\*/)");
  for (const QString &own :
       {isShown(), withSkips(isShown()), step(), withSkips(step()), marked("turn", kTurn)})
    older.replace(QString(own).remove(kComments), own);
  return older;
}

} // namespace tl::expression
