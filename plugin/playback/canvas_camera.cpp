#include "plugin/playback/canvas_camera.h"

#include "processing/labels/style/play_expressions.h"

namespace tl {
namespace {

/// So many pixels of the canvas are left beside the view.
constexpr double kRim = 8;
/// If the canvas is larger than the view by less than this factor, the view keeps its true size.
constexpr double kLeastEnlargement = 1.2;

/// This keeps the extent.
void magnify(QgsMapCanvas &canvas, double factor) {
  if (std::abs(factor - canvas.magnificationFactor()) < 1e-4)
    return;
  const QgsRectangle extent = canvas.mapSettings().extent();
  // The canvas ignores a change of less than 1%.
  canvas.setMagnificationFactor(factor + 1);
  canvas.setMagnificationFactor(factor);
  canvas.setExtent(extent, true);
}

double smallestFontOf(const PlannedLabels &showings) {
  double pixels = showings.empty() ? 1 : HUGE_VAL;
  for (const PlannedLabel &showing : showings)
    pixels = std::clamp<double>(showing.firstLook().font.pixels, 1, pixels);
  return pixels;
}

} // namespace

CanvasCamera::CanvasCamera(QgsMapCanvas &canvas, MapCamera camera, const PlannedLabels &showings)
    : mCanvas(&canvas), mCamera(std::move(camera)), mFontPixels(smallestFontOf(showings)),
      mUserMagnification(canvas.magnificationFactor()) {}

CanvasCamera::~CanvasCamera() {
  if (!mCanvas)
    return;
  magnify(*mCanvas, mUserMagnification);
  for (const QString &name : mReadOuts + QStringList{variable::kZoom, variable::kMagnified})
    mCanvas->expressionContextScope().removeVariable(name);
}

void CanvasCamera::moveTo(Time time) {
  const Camera &camera = mCamera.camera;
  const View view = camera.at(double(time));
  const QSizeF size = mCanvas->mapSettings().outputSize();
  const double fitting =
      std::min((size.width() - kRim) / camera.width(), (size.height() - kRim) / camera.height());
  // QGIS rounds font sizes to whole pixels, and a label that it rounds up would touch its neighbours.
  const double zoom = fitting >= 1 && fitting < kLeastEnlargement
                          ? 1
                          : std::min(fitting, (std::floor(fitting * mFontPixels) + 0.49) / mFontPixels);
  if (!(zoom > 0))
    return;
  // At so many dots an inch, the canvas has the planned scale.
  magnify(
      *mCanvas,
      std::clamp(96 * zoom * mCanvas->magnificationFactor() / mCanvas->mapSettings().outputDpi(), 0.1, 15.0));
  mCanvas->setRotation(std::remainder(view.rotation, 360));
  mCanvas->setExtent(
      rectangleAround(view.centre, Point{size.width(), size.height()} * (view.pixelSize / zoom)), true);
  const QVariantMap readOuts = mCamera.readOutsAt(time);
  mReadOuts = readOuts.keys();
  for (auto readOut = readOuts.begin(); readOut != readOuts.end(); ++readOut)
    mCanvas->expressionContextScope().setVariable(readOut.key(), readOut.value(), true);
  scaleLabels(time);
}

void CanvasCamera::scaleLabels(Time time) {
  QgsExpressionContextScope &variables = mCanvas->expressionContextScope();
  variables.setVariable(variable::kZoom,
                        mCamera.camera.at(double(time)).pixelSize / mCanvas->mapUnitsPerPixel(), true);
  variables.setVariable(variable::kMagnified, mCanvas->mapSettings().outputDpi() / 96, true);
}

} // namespace tl
