#pragma once

#include "processing/labels/style/carried_symbols.h"
#include "processing/labels/style/moving_look.h"

#include <qgsrulebasedrenderer.h>

/// These functions make and read the rules with which a layer of labels draws symbols. There is a group of
/// rules for each source layer, with one rule in it for each of its symbols.
namespace tl {

using SymbolRule = QgsRuleBasedRenderer::Rule;

/// This says which rows a group of rules draws, and where.
struct SymbolRows {
  /// These are the values that the rows have in the column `rule`.
  QList<int> rules;
  /// This is the expression for a row's anchor. It is empty if the anchor is the row's geometry.
  QString position;
  /// A label that is set by hand has its symbol at `points_at`, and not at its anchor.
  bool hasLabelsSetByHand = false;
  CarriedSymbols::InputReader input;
  /// This says whether the plan stores the layer's tracks, from which the plugin draws its moving points.
  bool hasStoredTracks = false;
};

/// Returns the group that draws a source layer's symbols while their labels are shown.
std::unique_ptr<SymbolRule> symbolGroupOf(const CarriedSymbols &symbols, const SymbolRows &rows);
/// Returns the rule by which a QGIS without the plugin draws a layer's moving points and their tails. If
/// their symbols are carried by a group, it draws only the tails.
std::unique_ptr<SymbolRule> movingPointsRule(const QString &title, const StoredTracks &stored,
                                             const SymbolRows &rows, bool areCarried);
/// Returns the rule that gives moving points a plain dot, but for the rows of these label rules.
std::unique_ptr<SymbolRule> movingDotsRule(const QString &position, const QList<int> &rulesWithSymbols = {});
/// Returns a group with an invisible symbol for every row that is shown, since QGIS labels only the features
/// that a rule draws.
std::unique_ptr<SymbolRule> ruleForLabelsAlone(bool rowsArePoints);

/// Returns the groups of a renderer, which may be null. They draw nothing while sprites draw the labels.
QList<SymbolRule *> symbolGroupsOf(QgsFeatureRenderer *renderer);
/// Returns the marker in the symbol of a group's rule, or null if it has none.
QgsMarkerSymbol *markerIn(QgsSymbol &symbol);
/// Takes the opacity of its source layer out of such a marker, and returns it. QGIS applies a layer's opacity
/// to the finished picture, and a symbol's to each of its parts, which then shine through each other.
double takeLayerOpacity(QgsMarkerSymbol &marker);

} // namespace tl
