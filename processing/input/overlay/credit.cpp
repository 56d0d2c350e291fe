#include "processing/input/overlay/decoration.h"

#include "processing/qgis/qgis_versions.h"

#include <qgstextrenderer.h>

#include <QPainter>

namespace tl {
namespace {

class Credit : public Decoration {
public:
  explicit Credit(QString text) : mText(std::move(text)) {
    mFormat.setSizeUnit(compat::kPixels);
    mFormat.setSize(11);
    mFormat.setColor(QColor(51, 51, 51));
  }

  QRectF layOut(const QgsMapSettings &view, QgsRenderContext &context) override {
    if (mLines.isEmpty()) {
      const auto fits = [&](const QString &line) {
        return QgsTextRenderer::textWidth(context, mFormat, {line}) <= view.outputSize().width() - 2 * kRim;
      };
      for (const QString &word : mText.split(' ')) {
        if (!mLines.isEmpty() && fits(mLines.back() + ' ' + word))
          mLines.back() += ' ' + word;
        else
          mLines << word;
      }
      mBox.setSize(
          {std::ceil(QgsTextRenderer::textWidth(context, mFormat, mLines)) + 2 * kRim,
           std::ceil(QgsTextRenderer::fontMetrics(context, mFormat).lineSpacing() * double(mLines.size())) +
               kRim});
    }
    mBox.moveBottomRight(QPointF(view.outputSize().width(), view.outputSize().height()));
    return mBox;
  }

  void draw(QgsRenderContext &context) override {
    context.painter()->fillRect(mBox, QColor(255, 255, 255, 190));
    const double descent = QgsTextRenderer::fontMetrics(context, mFormat).descent();
    QgsTextRenderer::drawText(mBox.bottomRight() - QPointF(kRim, kRim / 2 + descent), 0,
                              QgsTextRenderer::convertQtHAlignment(Qt::AlignRight), mLines, context, mFormat);
  }

private:
  static constexpr double kRim = 4;

  QString mText;
  QgsTextFormat mFormat;
  QStringList mLines;
  QRectF mBox;
};

} // namespace

std::unique_ptr<Decoration> creditSaying(const QString &text) {
  return std::make_unique<Credit>(text);
}

bool hasCopyrightLabel(const QgsProject *project) {
  return project && DecorationSettings(*project, "CopyrightLabel").flag("Enabled", false);
}

} // namespace tl
