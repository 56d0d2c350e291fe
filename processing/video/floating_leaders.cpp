#include "processing/video/floating_leaders.h"

namespace tl {

FloatingLeaders::FloatingLeaders(const LabeledLayer &layer, const QgsMapSettings &frame,
                                 const QgsExpressionContext &expressions, QPainter &painter)
    : mLayer(layer), mContext(QgsRenderContext::fromMapSettings(frame)) {
  mContext.setPainter(&painter);
  mContext.setExpressionContext(expressions);
  mContext.setSymbologyReferenceScale(layer.referenceScale);
}

FloatingLeaders::~FloatingLeaders() {
  for (const auto &[rule, callout] : mCalloutOfRule)
    callout->stopRender(mContext);
}

void FloatingLeaders::draw(int rule, const QgsFeature &row, const QRectF &text) {
  const QgsPalLayerSettings &settings = mLayer.rules.settings(rule);
  mContext.expressionContext().setFeature(row);
  if (!settings.dataDefinedProperties().valueAsBool(int(QgsPalLayerSettings::Property::CalloutDraw),
                                                    mContext.expressionContext(),
                                                    settings.callout()->enabled()))
    return;
  std::unique_ptr<QgsCallout> &callout = mCalloutOfRule[rule];
  if (!callout) {
    callout.reset(settings.callout()->clone());
    callout->startRender(mContext);
  }
  mContext.painter()->setRenderHint(QPainter::Antialiasing);
  QgsCallout::QgsCalloutContext unused;
  callout->render(mContext, text, 0, QgsGeometry::fromPointXY({0, 0}), unused);
}

} // namespace tl
