#include "processing/video/standing_masks.h"

#include "processing/animation/layer_fields.h"
#include "processing/animation/perspective.h"
#include "processing/labels/typesetting/rule_tree.h"
#include "processing/qgis/qgis_versions.h"

#include <qgspainteffect.h>

namespace tl {
namespace {

/// A mask's paint effect is the one place where QGIS lets us at the painter of that mask. This effect gives
/// the painter the opposite of the perspective's distortion, and then applies the user's own effect, if any.
class StandingMaskEffect : public QgsPaintEffect {
public:
  StandingMaskEffect(const QgsPaintEffect *own, const QgsCoordinateTransform &toMap)
      : mOwn(own && own->enabled() ? own->clone() : nullptr), mToMap(toMap) {}

  QString type() const override { return QStringLiteral("TemporalLabelingStandingMask"); }
  QgsPaintEffect *clone() const override {
    return std::make_unique<StandingMaskEffect>(mOwn.get(), mToMap).release();
  }
  QVariantMap properties() const override { return {}; }
  using QgsPaintEffect::readProperties;
  void readProperties(const QVariantMap &) override {}

  void begin(QgsRenderContext &context) override {
    const Perspective perspective = Perspective::of(context);
    if (const std::optional<QPointF> anchor = anchorOfLevelLabel(context); anchor && !perspective.isFlat()) {
      const QPointF shift = perspective.toScreen(*anchor) - *anchor;
      QPainter &painter = *context.painter();
      painter.setWorldTransform(painter.worldTransform() * QTransform::fromTranslate(shift.x(), shift.y()) *
                                perspective.transform().inverted());
    }
    if (mOwn)
      mOwn->begin(context);
  }
  void end(QgsRenderContext &context) override {
    if (mOwn)
      mOwn->end(context);
  }

protected:
  void draw(QgsRenderContext &) override {}

private:
  /// Returns the flat pixel of the label that QGIS is drawing, or nothing if that label turns with the map.
  std::optional<QPointF> anchorOfLevelLabel(const QgsRenderContext &context) const {
    const QgsFeature row = context.expressionContext().feature();
    if (row.geometry().type() != compat::kPointGeometry || !row.attribute(field::kAngle).isNull())
      return std::nullopt;
    try {
      return context.mapToPixel()
          .transform(mToMap.transform(QgsPointXY(row.geometry().vertexAt(0))))
          .toQPointF();
    } catch (const QgsCsException &) {
      return std::nullopt;
    }
  }

  std::unique_ptr<QgsPaintEffect> mOwn;
  QgsCoordinateTransform mToMap;
};

} // namespace

void letMasksStand(QgsVectorLayer &activities, const QgsCoordinateTransform &toMap) {
  const RuleTree rules(activities.labeling());
  for (int rule = 0; rule < rules.size(); ++rule) {
    QgsTextFormat format = rules.settings(rule).format();
    format.mask().setPaintEffect(
        std::make_unique<StandingMaskEffect>(format.mask().paintEffect(), toMap).release());
    rules.settings(rule).setFormat(format);
  }
  activities.setLabeling(rules.labeling().clone());
}

} // namespace tl
