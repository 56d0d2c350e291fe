#pragma once

#include "processing/labels/source_layer.h"
#include "processing/style/look.h"

#include <qgsrendercontext.h>

namespace tl {

/// What a layer's own label settings make of one feature.
struct Design {
  QString text;
  Look look;
  /// Where the text lies: 0 is above left of the anchor, 4 is over it, and 8 is below right.
  int quadrant = 1;
  Point offset; ///< Pixels, y up.
  double priority = 5;
  bool perPart = false;
  SourceLayer::ScaleRange scaleRange;
};

/// A layer's label settings, simple or rule-based, or the default where it has none.
class LabelRules {
public:
  /// On the thread that owns the layer. `text` replaces the layer's own label text unless it is empty.
  LabelRules(const QgsVectorLayer &layer, SourceLayer &source, const QString &text);

  /// Sizes in map units are fixed at the scale of this view.
  void startReading(const QgsMapSettings &view);
  /// One design for each rule that gives the source's current feature a text.
  std::vector<Design> designs();

private:
  struct Rule {
    FeatureExpression filter;
    bool isElse = false;
    SourceLayer::ScaleRange scaleRange;
    FeatureExpression text;
    std::optional<QgsPalLayerSettings> settings;
    bool drawsLabels = false;
    std::optional<Look> fixedLook; ///< Known once, where no property depends on the feature.
    std::vector<Rule> children;
  };

  void adopt(Rule &rule, const QgsPalLayerSettings *settings, const QString &text);
  bool collect(Rule &rule, SourceLayer::ScaleRange range, std::vector<Design> &found);
  Design designOf(Rule &rule, const QString &text);
  Look lookOf(const QgsPalLayerSettings &settings);
  void place(const QgsPalLayerSettings &settings, Design &design) const;

  SourceLayer &mSource;
  bool mHasOwnText;
  bool mIsPolygon;
  Rule mRoot;
  QgsRenderContext mRendering;
};

} // namespace tl
