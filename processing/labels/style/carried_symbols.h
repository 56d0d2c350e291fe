#pragma once

#include "processing/labels/style/carried_rule.h"

#include <qgsmarkersymbol.h>
#include <qgsrenderer.h>

namespace tl {

/// This tells a source layer from all others, as the `src_…` columns of its labels do.
struct SymbolSource {
  QString name;
  QString key;
  QString id;
};

/// These are the markers of a source layer's renderer, made to draw from the rows of our layers. Which of
/// them draw a feature is settled when it is measured, whatever the renderer, and its row holds their names.
/// Their data-defined values are read from columns, like those of a carried rule.
class CarriedSymbols {
public:
  struct Symbol {
    /// The name is the same in every plan of the same layer, since the panel adds rows to a stored style.
    QString name;
    /// This is what the source's legend calls the symbol.
    QString title;
    std::unique_ptr<QgsMarkerSymbol> marker;
    /// Each data-defined property comes with the indices of its inputs, in the order of the marker's XML.
    std::vector<std::pair<SplitExpression, std::vector<int>>> properties = {};
    bool isUsed = false;
  };

  /// The constructor must run on the thread that owns the layer, which must have a renderer.
  CarriedSymbols(const QgsVectorLayer &layer, SymbolSource source);

  const SymbolSource &source() const { return mSource; }
  double layerOpacity() const { return mLayerOpacity; }
  const std::vector<std::unique_ptr<Symbol>> &symbols() const { return mSymbols; }
  /// The first input holds the names of a row's symbols, and the others the values of their properties.
  const std::vector<CarriedRule::Input> &inputs() const { return mInputs; }

  /// Returns our copy of a symbol that draws a feature, or null if it is no marker. `ofRenderer` are all
  /// symbols of a clone of the layer's renderer. Any other symbol is embedded in the feature.
  Symbol *use(const QgsSymbol &drawn, const QgsSymbolList &ofRenderer);
  /// Returns the value of each input for the context's feature, which is drawn with these symbols.
  std::vector<StoredValue> evaluate(const std::vector<Symbol *> &drawn, QgsExpressionContext &context);

  /// Such a function gives the expression that reads an input from a row.
  using InputReader = std::function<QString(int)>;
  /// Returns the expression that tells whether a row is drawn with a symbol.
  static QString filterOf(const Symbol &symbol, const InputReader &input);
  /// Returns a symbol's marker as it draws the rows.
  static std::unique_ptr<QgsMarkerSymbol> markerOf(const Symbol &symbol, const InputReader &input);

private:
  void splitProperties(Symbol &symbol);

  SymbolSource mSource;
  double mLayerOpacity;
  /// The renderer's own symbols come first, in its order, and embedded ones after them.
  std::vector<std::unique_ptr<Symbol>> mSymbols;
  QHash<QString, Symbol *> mEmbedded;
  std::vector<CarriedRule::Input> mInputs;
  /// There is one evaluator for each input, from the first call of `evaluate` on.
  std::vector<QgsExpression> mEvaluators;
};

} // namespace tl
