#include "processing/input/source/filter_check.h"

#include <qgsmemoryproviderutils.h>
#include <qgsvectorlayertemporalproperties.h>

namespace tl {

FilterCheck::FilterCheck(QgsVectorLayer &layer) : mFields(layer.fields()) {
  QDomElement root = mSettings.appendChild(mSettings.createElement("layer")).toElement();
  layer.temporalProperties()->writeXml(root, mSettings, QgsReadWriteContext());
}

FilterCheck::~FilterCheck() = default;

bool FilterCheck::shows(const QgsExpressionContext &context, double seconds) {
  if (!mStandIn) {
    mStandIn.reset(QgsMemoryProviderUtils::createMemoryLayer({}, mFields));
    mStandIn->temporalProperties()->readXml(mSettings.documentElement(), QgsReadWriteContext());
  }
  QgsVectorLayerTemporalContext layer;
  layer.setLayer(mStandIn.get());
  const qint64 from = std::llround(seconds * 1000);
  const QString filter = qobject_cast<QgsVectorLayerTemporalProperties *>(mStandIn->temporalProperties())
                             ->createFilterString(layer, {utcOf(from), utcOf(from + 1000),
                                                          /*includeBeginning=*/true, /*includeEnd=*/false});
  return filter.isEmpty() || QgsExpression(filter).evaluate(&context).toBool();
}

bool FilterCheck::disagrees(const QgsExpressionContext &context, Lifetimes::Period period) {
  // QGIS is asked this many seconds inside and outside each end of the period.
  constexpr double kMargin = 3;
  constexpr int kCheckedWholeDays = 20;
  const bool lastsOneDay = period.to - period.from == 86'400;
  if (lastsOneDay)
    ++mWholeDays;
  const bool isDue = mSeen >= mNext || (lastsOneDay && mWholeDays <= kCheckedWholeDays);
  ++mSeen;
  if (!isDue)
    return false;
  // The checked features lie 5% further apart each time.
  mNext = mSeen + mSeen / 20;
  if (!(period.to - period.from > 3 * kMargin))
    return false;
  const auto differsAt = [&](double edge, double inward) {
    return std::isfinite(edge) && (!shows(context, edge + inward) || shows(context, edge - inward));
  };
  return differsAt(period.from, kMargin) || differsAt(period.to, -kMargin);
}

} // namespace tl
