#include "processing/labels/style/carried_symbols.h"

#include "processing/animation/layer_fields.h"
#include "processing/input/styles/style_xml.h"
#include "processing/input/values/stable_hash.h"
#include "processing/labels/style/moving_look.h"

#include <qgssymbollayerutils.h>

namespace tl {
namespace {

/// A name begins with a letter, so that no format takes it for a number.
constexpr auto kNameOfOwnSymbol = "s%1";
constexpr auto kNameOfEmbeddedSymbol = "x%1";
/// A label that brings no symbol has this in place of names, as formats differ in how they keep an empty
/// text.
constexpr auto kNoSymbols = "none";

/// Returns a hash of a marker's settings. Its XML would not do, as newer QGIS gives each part a random id.
QString hashOf(const QgsMarkerSymbol &marker) {
  StableHash hash;
  hash.addNumber(marker.opacity());
  for (int index = 0; index < marker.symbolLayerCount(); ++index) {
    const QVariantMap settings = marker.symbolLayer(index)->properties();
    hash.addText(marker.symbolLayer(index)->layerType());
    for (const QVariant &setting : settings)
      hash.addText(setting.toString());
  }
  return QString::number(hash.value(), 36);
}

} // namespace

CarriedSymbols::CarriedSymbols(const QgsVectorLayer &layer, SymbolSource source)
    : mSource(std::move(source)),
      mLayerOpacity(layer.opacity()), mInputs{{.name = field::kSymbol, .expression = {}, .isWhole = true}} {
  QHash<const QgsSymbol *, QString> titles;
  for (const QgsLegendSymbolItem &item : layer.renderer()->legendSymbolItems())
    titles[item.legacyRuleKey()] = item.label();
  QgsRenderContext context;
  for (const QgsSymbol *own : layer.renderer()->symbols(context)) {
    Symbol &symbol = *mSymbols.emplace_back(std::make_unique<Symbol>());
    symbol.name = QString(kNameOfOwnSymbol).arg(mSymbols.size());
    symbol.title = titles.value(own);
    if (const auto *marker = dynamic_cast<const QgsMarkerSymbol *>(own)) {
      symbol.marker.reset(marker->clone());
      splitProperties(symbol);
    }
  }
}

/// The symbols of a renderer often have the same expressions, which then share their inputs.
void CarriedSymbols::splitProperties(Symbol &symbol) {
  forEachProperty(xmlOf(*symbol.marker), [&](PropertyElement &property) {
    if (asksForHeadingAlone(property.expression()))
      return;
    auto &[split, indices] =
        symbol.properties.emplace_back(SplitExpression(property.expression()), std::vector<int>());
    for (const QString &expression : split.inputs()) {
      const auto known = std::ranges::find(mInputs, expression, &CarriedRule::Input::expression);
      indices.push_back(int(known - mInputs.begin()));
      if (known == mInputs.end())
        mInputs.push_back({.name = property.name(), .expression = expression});
    }
  });
}

CarriedSymbols::Symbol *CarriedSymbols::use(const QgsSymbol &drawn, const QgsSymbolList &ofRenderer) {
  const auto *marker = dynamic_cast<const QgsMarkerSymbol *>(&drawn);
  if (!marker)
    return nullptr;
  Symbol *symbol = nullptr;
  if (const auto own = std::find(ofRenderer.begin(), ofRenderer.end(), marker); own != ofRenderer.end()) {
    symbol = mSymbols.at(own - ofRenderer.begin()).get();
  } else {
    const QString name = QString(kNameOfEmbeddedSymbol).arg(hashOf(*marker));
    if (!mEmbedded.contains(name)) {
      mEmbedded[name] = mSymbols.emplace_back(std::make_unique<Symbol>()).get();
      mEmbedded[name]->name = name;
      mEmbedded[name]->marker.reset(marker->clone());
    }
    symbol = mEmbedded[name];
  }
  symbol->isUsed = true;
  return symbol;
}

std::vector<StoredValue> CarriedSymbols::evaluate(const std::vector<Symbol *> &drawn,
                                                  QgsExpressionContext &context) {
  while (mEvaluators.size() < mInputs.size())
    mEvaluators.emplace_back(mInputs[mEvaluators.size()].expression).prepare(&context);
  std::vector<StoredValue> values(mInputs.size());
  QStringList names;
  for (const Symbol *symbol : drawn) {
    names << symbol->name;
    for (const auto &[split, indices] : symbol->properties) {
      for (const int input : indices)
        values[input] = StoredValue(mEvaluators[input].evaluate(&context));
    }
  }
  values.front() = StoredValue(names.isEmpty() ? QString(kNoSymbols) : names.join(' '));
  return values;
}

QString CarriedSymbols::filterOf(const Symbol &symbol, const InputReader &input) {
  return QStringLiteral("array_contains(string_to_array(%1, ' '), %2)")
      .arg(input(0), QgsExpression::quotedString(symbol.name));
}

std::unique_ptr<QgsMarkerSymbol> CarriedSymbols::markerOf(const Symbol &symbol, const InputReader &input) {
  if (symbol.properties.empty())
    return std::unique_ptr<QgsMarkerSymbol>(symbol.marker->clone());
  const QDomDocument xml = xmlOf(*symbol.marker);
  auto carried = symbol.properties.begin();
  forEachProperty(xml, [&](PropertyElement &property) {
    if (asksForHeadingAlone(property.expression()))
      return;
    property.setExpression(carried->first.with([&](int index) { return input(carried->second[index]); }));
    ++carried;
  });
  return std::unique_ptr<QgsMarkerSymbol>(
      QgsSymbolLayerUtils::loadSymbol<QgsMarkerSymbol>(xml.documentElement(), QgsReadWriteContext()));
}

} // namespace tl
