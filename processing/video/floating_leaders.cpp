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

void FloatingLeaders::draw(const QgsFeature &row, const Text &text, QPointF offset) {
  const QgsPalLayerSettings &settings = mLayer.rules.settings(text.rule);
  mContext.expressionContext().setFeature(row);
  if (!settings.dataDefinedProperties().valueAsBool(int(QgsPalLayerSettings::Property::CalloutDraw),
                                                    mContext.expressionContext(),
                                                    settings.callout()->enabled()))
    return;
  std::unique_ptr<QgsCallout> &callout = mCalloutOfRule[text.rule];
  if (!callout) {
    callout.reset(settings.callout()->clone());
    // The leader ends at the painter's origin, wherever the flat map would have its end.
    for (const QgsCallout::Property axis :
         {QgsCallout::Property::DestinationX, QgsCallout::Property::DestinationY})
      callout->dataDefinedProperties().setProperty(int(axis), QgsProperty());
    callout->startRender(mContext);
  }
  mContext.painter()->setRenderHint(QPainter::Antialiasing);
  mContext.painter()->rotate(text.angle);
  QRectF levelled(QPointF(), text.size);
  levelled.moveCenter(QTransform().rotate(-text.angle).map(text.centre + offset));
  QgsCallout::QgsCalloutContext unused;
  callout->render(mContext, levelled, 0, QgsGeometry::fromPointXY({0, 0}), unused);
}

} // namespace tl
