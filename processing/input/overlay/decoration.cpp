#include "processing/input/overlay/decoration.h"

#include "processing/animation/perspective.h"
#include "processing/input/overlay/cover.h"
#include "processing/qgis/map_crs.h"
#include "processing/qgis/qgis_versions.h"

#include <qgsannotation.h>
#include <qgsapplication.h>
#include <qgsbearingutils.h>
#include <qgssvgcache.h>
#include <qgssymbollayerutils.h>
#include <qgstextrenderer.h>

#include <QSvgRenderer>

namespace tl {
namespace {

/// A millimetre has this many pixels at 96 dpi.
constexpr double kMillimetre = 96 / 25.4;

class TextDecoration : public Decoration {
public:
  TextDecoration(const DecorationSettings &settings, Docking::Corner usual, const QColor &band)
      : mDocking(settings, usual), mTemplate(settings.text("Label")), mFormat(settings.textFormat("Font")),
        mBandColor(band) {}

  QRectF layOut(const QgsMapSettings &view, QgsRenderContext &context) override {
    const QStringList lines =
        QgsExpression::replaceExpressionText(mTemplate, &context.expressionContext()).split('\n');
    if (lines != std::exchange(mLines, lines)) {
      const QSizeF size(QgsTextRenderer::textWidth(context, mFormat, lines),
                        QgsTextRenderer::textHeight(context, mFormat, lines));
      const QPointF margin = mDocking.marginIn(view.outputSize() - size);
      mBox = mDocking.place(size, margin, view.outputSize());
      mBand = QRectF(0, mBox.top() - margin.y(), view.outputSize().width(), size.height() + 2 * margin.y());
    }
    return mBandColor.alpha() > 0 ? mBand | mBox : mBox;
  }

  void draw(QgsRenderContext &context) override {
    context.painter()->fillRect(mBand, mBandColor);
    double x = mBox.center().x();
    if (mDocking.side() == Qt::AlignLeft)
      x = mBox.left();
    else if (mDocking.side() == Qt::AlignRight)
      x = mBox.right();
    QgsTextRenderer::drawText(
        QPointF(x, mBox.bottom() - QgsTextRenderer::fontMetrics(context, mFormat).descent()), 0,
        QgsTextRenderer::convertQtHAlignment(mDocking.side()), mLines, context, mFormat);
  }

private:
  Docking mDocking;
  QString mTemplate;
  QgsTextFormat mFormat;
  QColor mBandColor;
  QStringList mLines;
  QRectF mBox;
  QRectF mBand;
};

class Picture : public Decoration {
public:
  Picture(const DecorationSettings &settings, const QString &path)
      : mDocking(settings, Docking::Corner::BottomLeft),
        mLongSide(settings.number("Size", 16) * kMillimetre) {
    bool isMissing = path.isEmpty();
    if (!isMissing && (path.endsWith(".svg", Qt::CaseInsensitive) || !QFileInfo::exists(path)))
      mSvg.load(QgsApplication::svgCache()->svgContent(
          path, mLongSide, settings.color("Color", "#000000"), settings.color("OutlineColor", "#ffffff"),
          /*strokeWidth=*/1, /*widthScaleFactor=*/1, /*fixedAspectRatio=*/0,
          /*blocking=*/true, {}, &isMissing));
    mSize = isMissing ? QSizeF() : mSvg.viewBoxF().size();
    if (mSize.isEmpty() && !path.isEmpty()) {
      mRaster = path.startsWith("base64:") ? QImage::fromData(QByteArray::fromBase64(path.mid(7).toLatin1()))
                                           : QImage(path);
      mSize = mRaster.size();
    }
    if (!mSize.isEmpty())
      mSize.scale(mLongSide, mLongSide, Qt::KeepAspectRatio);
    mSize = {std::floor(mSize.width()), std::floor(mSize.height())};
  }

  bool isEmpty() const { return mSize.isEmpty(); }

  QRectF layOut(const QgsMapSettings &view, QgsRenderContext &) override {
    const QSizeF room = view.outputSize() - QSizeF(mSize.width(), mSize.width());
    mBox = mDocking.place(mSize, mDocking.tightMarginIn(room), view.outputSize());
    return mBox;
  }

  void draw(QgsRenderContext &context) override {
    if (mRaster.isNull())
      return mSvg.render(context.painter(), mBox);
    if (const QSize pixels = (mSize * context.painter()->device()->devicePixelRatioF()).toSize();
        mRaster.size() != pixels)
      mRaster = mRaster.scaled(pixels, Qt::IgnoreAspectRatio, Qt::SmoothTransformation);
    context.painter()->drawImage(mBox, mRaster);
  }

protected:
  Docking mDocking;
  double mLongSide;
  QRectF mBox;

private:
  QSvgRenderer mSvg;
  QImage mRaster;
  QSizeF mSize;
};

class NorthArrow : public Picture {
public:
  NorthArrow(const DecorationSettings &settings, const QString &path)
      : Picture(settings, path), mFindsNorth(settings.flag("Automatic", true)),
        mAngle(settings.number("Rotation", 0)) {}

  QRectF layOut(const QgsMapSettings &view, QgsRenderContext &context) override {
    Picture::layOut(view, context);
    // At the right and in the lower corners, QGIS leaves the arrow room to turn.
    mBox.translate(
        mDocking.side() == Qt::AlignRight ? (mBox.width() - mLongSide) / 2 : 0,
        mDocking.isAtTop() || mDocking.side() == Qt::AlignHCenter ? 0 : (mBox.height() - mLongSide) / 2);
    if (mFindsNorth)
      mAngle = view.rotation() + northOf(view);
    return turn().mapRect(mBox);
  }

  void draw(QgsRenderContext &context) override {
    context.painter()->setTransform(turn(), /*combine=*/true);
    Picture::draw(context);
  }

private:
  static double northOf(const QgsMapSettings &view) {
    try {
      return QgsBearingUtils::bearingTrueNorth(view.destinationCrs(), view.transformContext(),
                                               view.extent().center());
    } catch (const QgsException &) {
      return 0;
    }
  }

  QTransform turn() const {
    const QPointF centre = mBox.center();
    return QTransform().translate(centre.x(), centre.y()).rotate(mAngle).translate(-centre.x(), -centre.y());
  }

  bool mFindsNorth;
  double mAngle;
};

/// Draws an annotation's balloon from an image. A form or a web page can be drawn only on its own thread, and
/// a text would jump from pixel to pixel.
class Note : public Decoration {
public:
  Note(const QgsAnnotation &annotation, double resolution)
      : mCrs(annotation.mapPositionCrs()), mShare(annotation.relativePosition()),
        mBalloon(QPointF(), annotation.frameSizeMm() * kMillimetre) {
    if (annotation.hasFixedMapPosition()) {
      mOnMap = {annotation.mapPosition().x(), annotation.mapPosition().y()};
      mBalloon.translate(annotation.frameOffsetFromReferencePointMm() * kMillimetre);
    }
    constexpr int kRoomForMarker = 100;
    mImageArea = (mBalloon | QRectF(0, 0, 1, 1))
                     .toAlignedRect()
                     .adjusted(-kRoomForMarker, -kRoomForMarker, kRoomForMarker, kRoomForMarker);
    mImage = blankImage(mImageArea.size() * resolution, 96);
    QPainter painter(&mImage);
    QgsRenderContext context = QgsRenderContext::fromQPainter(&painter);
    compat::preferVectors(context);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.scale(resolution, resolution);
    painter.translate(-mImageArea.topLeft());
    annotation.render(context);
  }

  QRectF layOut(const QgsMapSettings &view, QgsRenderContext &) override {
    mAt = {mShare.x() * view.outputSize().width(), mShare.y() * view.outputSize().height()};
    if (mOnMap) {
      const Point position =
          MapProjection(mCrs, view.destinationCrs(), view.transformContext()).toMap(*mOnMap);
      mAt = Perspective::of(view).toScreen(view.mapToPixel().transform(position.x, position.y).toQPointF());
    }
    return mBalloon.translated(mAt);
  }

  void draw(QgsRenderContext &context) override {
    // An annotation that is far off the screen, or has no place on this map, is not drawn.
    if (!(mAt.manhattanLength() < 1e5))
      return;
    context.painter()->translate(mAt);
    // Qt draws an image between whole pixels only if it is scaled, however little.
    if (mOnMap)
      context.painter()->scale(1 + 1e-5, 1 + 1e-5);
    context.painter()->setRenderHint(QPainter::SmoothPixmapTransform);
    context.painter()->drawImage(mImageArea, mImage);
  }

  bool movesWithMap() const override { return mOnMap.has_value(); }

private:
  QgsCoordinateReferenceSystem mCrs;
  std::optional<Point> mOnMap;
  QPointF mShare;
  QRectF mBalloon;
  QImage mImage;
  QRect mImageArea;
  QPointF mAt;
};

QString pathIn(const DecorationSettings &settings, const QString &key) {
  return QgsSymbolLayerUtils::svgSymbolNameToPath(settings.text(key), settings.project().pathResolver());
}

} // namespace

QColor DecorationSettings::color(const QString &key, const QString &fallback) const {
  return QgsSymbolLayerUtils::decodeColor(text(key, fallback));
}

QgsTextFormat DecorationSettings::textFormat(const QString &key) const {
  QgsTextFormat format;
  QgsReadWriteContext context;
  context.setPathResolver(mProject.pathResolver());
  if (QDomDocument xml; xml.setContent(text(key)))
    format.readXml(xml.documentElement(), context);
  return format;
}

Docking::Docking(const DecorationSettings &settings, Corner usual)
    : mCorner(
          Corner(std::clamp(int(settings.number("Placement", int(usual))), 0, int(Corner::BottomCentre)))),
      mMargin(settings.number("MarginH", 0), settings.number("MarginV", 0)),
      mUnit(settings.text("MarginUnit", "MM")) {}

Qt::AlignmentFlag Docking::side() const {
  if (mCorner == Corner::TopCentre || mCorner == Corner::BottomCentre)
    return Qt::AlignHCenter;
  return mCorner == Corner::TopRight || mCorner == Corner::BottomRight ? Qt::AlignRight : Qt::AlignLeft;
}

QPointF Docking::marginIn(QSizeF room) const {
  const compat::RenderUnit unit = QgsUnitTypes::decodeRenderUnit(mUnit);
  if (unit == compat::kPercent)
    return QPointF(mMargin.x() * room.width(), mMargin.y() * room.height()) / 100;
  return unit == compat::kPixels ? mMargin : mMargin * kMillimetre;
}

QPointF Docking::tightMarginIn(QSizeF room) const {
  const QPointF margin =
      marginIn(room) - (QgsUnitTypes::decodeRenderUnit(mUnit) == compat::kPixels ? QPointF(5, 5) : QPointF());
  return {std::trunc(margin.x()), std::trunc(margin.y())};
}

QRectF Docking::place(QSizeF size, QPointF margin, QSize view) const {
  const QSizeF free = view - size;
  double left = free.width() / 2 + margin.x();
  if (side() == Qt::AlignLeft)
    left = margin.x();
  else if (side() == Qt::AlignRight)
    left = free.width() - margin.x();
  const double top = isAtTop() ? margin.y() : free.height() - margin.y();
  return {QPointF(left, top), size};
}

std::unique_ptr<Decoration> titleOf(const DecorationSettings &settings) {
  return std::make_unique<TextDecoration>(settings, Docking::Corner::TopCentre,
                                          settings.color("BackgroundColor", "0,0,0,99"));
}

std::unique_ptr<Decoration> copyrightOf(const DecorationSettings &settings) {
  return std::make_unique<TextDecoration>(settings, Docking::Corner::BottomRight, Qt::transparent);
}

std::unique_ptr<Decoration> northArrowOf(const DecorationSettings &settings) {
  auto arrow = std::make_unique<NorthArrow>(settings, pathIn(settings, "SvgPath"));
  return arrow->isEmpty() ? std::make_unique<NorthArrow>(settings, ":/images/north_arrows/default.svg")
                          : std::move(arrow);
}

std::unique_ptr<Decoration> imageOf(const DecorationSettings &settings) {
  auto picture = std::make_unique<Picture>(settings, pathIn(settings, "ImagePath"));
  return picture->isEmpty() ? nullptr : std::move(picture);
}

std::unique_ptr<Decoration> noteOf(const QgsAnnotation &annotation, double resolution) {
  return std::make_unique<Note>(annotation, resolution);
}

} // namespace tl
