#include "processing/output/report/plot.h"

namespace tl {
namespace {

/// These margins around the plot's area, in pixels, hold the titles and the numbers of the axes.
constexpr int kTopMargin = 24;
constexpr int kRightMargin = 16;
constexpr int kBottomMargin = 40;

std::vector<double> ticksOf(const Plot::Axis &axis) {
  std::vector<double> ticks;
  if (axis.title.isEmpty() || !(axis.to > axis.from))
    return ticks;
  if (axis.isLogarithmic) {
    for (int power = int(std::ceil(std::log10(axis.from))); std::pow(10, power) <= axis.to; ++power)
      ticks.push_back(std::pow(10, power));
    return ticks;
  }
  // The step is 1, 2 or 5 times a power of ten, and gives at most about seven ticks.
  const double rough = (axis.to - axis.from) / 7;
  const double decade = std::pow(10, std::floor(std::log10(rough)));
  double step = decade;
  if (rough > 5 * decade)
    step = decade * 10;
  else if (rough > 2 * decade)
    step = decade * 5;
  else if (rough > decade)
    step = decade * 2;
  for (auto index = qint64(std::ceil(axis.from / step)); double(index) * step <= axis.to; ++index)
    ticks.push_back(double(index) * step);
  return ticks;
}

double shareOf(const Plot::Axis &axis, double value) {
  if (axis.isLogarithmic)
    return std::log(std::max(value, axis.from) / axis.from) / std::log(axis.to / axis.from);
  return axis.to == axis.from ? 0 : (value - axis.from) / (axis.to - axis.from);
}

QString pixels(double value) {
  return QString::number(value, 'f', 1);
}

} // namespace

Plot::Plot(QSize size, int leftMargin, Axis x, Axis y)
    : mArea(leftMargin, kTopMargin, size.width() - leftMargin - kRightMargin,
            size.height() - kTopMargin - kBottomMargin),
      mX(std::move(x)), mY(std::move(y)),
      mSvg(QStringLiteral("<svg viewBox='0 0 %1 %2' width='%1' role='img'>")
               .arg(size.width())
               .arg(size.height())) {
  for (const double tick : ticksOf(mX)) {
    line({{tick, mY.from}, {tick, mY.to}}, "#e6e9ec");
    text({place({tick, 0}).x(), mArea.bottom() + 16}, "middle", QString::number(tick));
  }
  for (const double tick : ticksOf(mY)) {
    line({{mX.from, tick}, {mX.to, tick}}, "#e6e9ec");
    rowTitle(tick, QString::number(tick));
  }
  text({mArea.center().x(), mArea.bottom() + 34}, "middle", mX.title);
  text({4, 12}, "start", mY.title);
}

QPointF Plot::place(QPointF point) const {
  return {mArea.left() + mArea.width() * shareOf(mX, point.x()),
          mArea.bottom() - mArea.height() * shareOf(mY, point.y())};
}

void Plot::text(QPointF at, const QString &anchor, const QString &content) {
  mSvg += QStringLiteral("<text x='%1' y='%2' text-anchor='%3'>%4</text>")
              .arg(pixels(at.x()), pixels(at.y()), anchor, content.toHtmlEscaped());
}

void Plot::rowTitle(double y, const QString &text) {
  this->text({mArea.left() - 6, place({mX.from, y}).y() + 4}, "end", text);
}

void Plot::line(const std::vector<QPointF> &points, const QString &color) {
  mSvg += "<polyline fill='none' stroke-width='1.5' stroke='" + color + "' points='";
  for (const QPointF point : points)
    mSvg += pixels(place(point).x()) + ',' + pixels(place(point).y()) + ' ';
  mSvg += "'/>";
}

void Plot::dot(QPointF point, const QString &color, const QString &tooltip) {
  mSvg += QStringLiteral("<circle r='5' stroke='#fff' cx='%1' cy='%2' fill='%3'><title>%4</title></circle>")
              .arg(pixels(place(point).x()), pixels(place(point).y()), color, tooltip.toHtmlEscaped());
}

void Plot::bar(double fromX, double toX, double y, const QString &color, const QString &tooltip) {
  const QPointF from = place({fromX, y});
  mSvg += QStringLiteral("<rect height='10' x='%1' y='%2' width='%3' fill='%4'><title>%5</title></rect>")
              .arg(pixels(from.x()), pixels(from.y() - 5),
                   pixels(std::max(0.5, place({toX, y}).x() - from.x())), color, tooltip.toHtmlEscaped());
}

} // namespace tl
