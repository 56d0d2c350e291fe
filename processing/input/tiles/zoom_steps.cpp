#include "processing/input/tiles/zoom_steps.h"

#include "core/events/keyframe_tree.h"
#include "core/events/presences.h"
#include "processing/input/styles/style_xml.h"

#include <QRegularExpression>

namespace tl {
namespace {

/// With more steps, a growing text is followed more closely, but is measured and drawn more often.
constexpr int kStepsInZoom = 4;

/// The tiles in view are looked for again when the view has moved by this many pixels.
constexpr double kPixelsBetweenLooks = 8;

QString exactText(double number) {
  return QString::number(number, 'g', 12);
}

double pixelsBetween(const View &a, const View &b, double radius) {
  return (a.centre - b.centre).length() / a.pixelSize +
         radius * (std::abs(radians(a.rotation - b.rotation)) +
                   std::abs(std::log(a.pixelSize / b.pixelSize)) + std::abs(radians(a.tilt - b.tilt)));
}

} // namespace

void setZoomVariables(QgsExpressionContextScope &scope, double zoom, int styleLevel, bool areStatic) {
  scope.setVariable(QStringLiteral("vector_tile_zoom"), zoom, areStatic);
  scope.setVariable(QStringLiteral("zoom_level"), styleLevel, areStatic);
}

ZoomSteps::ZoomSteps(const TileGrid &grid, const MapCamera &camera, const KeyframeTree &tree,
                     const SpanSet &shown)
    : mGrid(grid), mCamera(camera) {
  const Span period = camera.camera.period();
  const QgsMapSettings middle = camera.settingsAt(period.start + period.length() / 2);
  const double scalePerPixelSize = middle.scale() / middle.mapUnitsPerPixel();
  const double coarsest = tree.node(0).maxPixelSize * scalePerPixelSize;
  const double finest = tree.node(0).minPixelSize * scalePerPixelSize;
  const double leastZoom = grid.zoomAt(coarsest);
  const double mostZoom = grid.zoomAt(finest);
  const auto stepOf = [](double zoom) { return int(std::floor(kStepsInZoom * std::clamp(zoom, 0.0, 30.0))); };
  for (int step = stepOf(leastZoom); step <= stepOf(mostZoom); ++step) {
    const double from = step == stepOf(leastZoom) ? HUGE_VAL : grid.scaleOfZoom(double(step) / kStepsInZoom);
    const double to = step == stepOf(mostZoom) ? 0 : grid.scaleOfZoom(double(step + 1) / kStepsInZoom);
    const double scale = std::sqrt(std::min(from, coarsest) * std::max(to, finest));
    mSteps.push_back(
        {.zoom = std::clamp((step + 0.5) / kStepsInZoom, leastZoom, mostZoom),
         .styleLevel = grid.styleLevelAt(scale),
         .level = grid.levelAt(scale),
         .times = whenInScaleRange(tree, to / scalePerPixelSize, from / scalePerPixelSize, shown)});
  }

  // Each zoom halves the scale.
  const auto zoomFrom = [](double scale, int zoom) {
    return QStringLiteral("log(2, %1 / @map_scale)").arg(exactText(std::ldexp(scale, zoom)));
  };
  const int known = grid.leastLevel() + 1;
  mZoomExpression = mSteps.size() == 1
                        ? '(' + exactText(mSteps.front().zoom) + ')'
                        : QStringLiteral("clamp(%1, (floor(%2 * %3) + 0.5) / %2, %4)")
                              .arg(exactText(leastZoom), QString::number(kStepsInZoom),
                                   zoomFrom(grid.scaleOfZoom(known), known), exactText(mostZoom));
  const int first = mSteps.front().styleLevel;
  const int last = mSteps.back().styleLevel;
  mLevelExpression = first == last
                         ? QString::number(first)
                         : QStringLiteral("to_int(clamp(%1, floor(%2), %3))")
                               .arg(QString::number(first), zoomFrom(grid.scaleOfStyleLevel(last), last),
                                    QString::number(last));
}

SpanSet ZoomSteps::timesOf(const Choice &choice) const {
  std::vector<Span> spans;
  for (std::size_t step = 0; step < mSteps.size(); ++step) {
    if (choice[step])
      spans.insert(spans.end(), mSteps[step].times.begin(), mSteps[step].times.end());
  }
  return merged(spans);
}

std::set<TileId> ZoomSteps::tilesSeen(const Choice &choice, const Control &control) const {
  const Camera &camera = mCamera.camera;
  const double radius = std::hypot(camera.width(), camera.height()) / 2;
  std::set<TileId> tiles;
  for (std::size_t step = 0; step < mSteps.size(); ++step) {
    for (const Span span : choice[step] ? mSteps[step].times : SpanSet()) {
      View looked;
      for (Time next = span.start; next < span.end + kUsualFrame && tiles.size() <= TileGrid::kMostTiles;
           next += kUsualFrame) {
        const Time time = std::min(next, span.end - 1);
        const View view = camera.at(double(time));
        if (next > span.start && next < span.end && pixelsBetween(looked, view, radius) < kPixelsBetweenLooks)
          continue;
        control.throwIfCancelled();
        looked = view;
        mGrid.addTilesIn(mCamera.settingsAt(time), mSteps[step].level, tiles, view.perspective());
      }
    }
  }
  return tiles;
}

QString ZoomSteps::withoutZoomVariables(const QString &expression) const {
  // Texts and the names of fields are matched too, so that they are passed over.
  static const QRegularExpression kToken(
      R"((?|@(vector_tile_zoom|zoom_level)\b|\bvar\s*\(\s*'(vector_tile_zoom|zoom_level)'\s*\))|'(?:[^'\\]|\\.)*'|"[^"]*")");
  QString result;
  qsizetype copied = 0;
  for (auto tokens = kToken.globalMatch(expression); tokens.hasNext();) {
    const QRegularExpressionMatch token = tokens.next();
    if (token.captured(1).isEmpty())
      continue;
    result += QStringView(expression).mid(copied, token.capturedStart() - copied).toString() +
              (token.captured(1) == "zoom_level" ? mLevelExpression : mZoomExpression);
    copied = token.capturedEnd();
  }
  return result + QStringView(expression).mid(copied).toString();
}

QgsPalLayerSettings ZoomSteps::withoutZoomVariables(const QgsPalLayerSettings &settings) const {
  const QDomDocument xml = xmlOf(settings);
  forEachElement(xml.documentElement(), [&](QDomElement &element) {
    std::optional<PropertyElement> property = PropertyElement::of(element);
    if (property)
      property->setExpression(withoutZoomVariables(property->expression()));
    return !property;
  });
  QgsPalLayerSettings plain = settingsIn(xml);
  if (plain.isExpression)
    plain.fieldName = withoutZoomVariables(plain.fieldName);
  plain.geometryGenerator = withoutZoomVariables(plain.geometryGenerator);
  return plain;
}

} // namespace tl
