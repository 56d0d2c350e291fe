#include "processing/output/rows/symbol_style.h"

#include "processing/labels/style/symbol_rules.h"

namespace tl {
namespace {

std::vector<const CarriedSymbols *> carriedSymbolsOf(const CarriedStyle &carried) {
  std::vector<const CarriedSymbols *> all;
  for (const CarriedRule &rule : carried.rules) {
    if (rule.symbols() && std::ranges::count(all, rule.symbols()) == 0)
      all.push_back(rule.symbols());
  }
  return all;
}

SymbolRows rowsWith(const CarriedSymbols &symbols, const CarriedStyle &carried, const QString &position) {
  SymbolRows rows;
  rows.position = position;
  for (const auto &[rule, needs] : carried.needs) {
    if (carried.rules[rule].symbols() != &symbols)
      continue;
    rows.rules << rule + 1;
    rows.hasLabelsSetByHand |= needs.hasLabelsSetByHand;
    // All rules of a layer keep the inputs of its symbols in the same columns, so any of them can tell those.
    rows.input = [&carried, index = rule](int input) {
      return carried.columns.expressionFor(index, carried.rules[index].ownInputCount() + input);
    };
  }
  return rows;
}

bool hasTrackWithoutSymbol(const PlannedLabels &labels, const QList<int> &rulesWithSymbols) {
  return std::ranges::any_of(labels, [&](const PlannedLabel &label) {
    return !label.firstLook().source.track.isEmpty() && !rulesWithSymbols.contains(label.firstLook().rule);
  });
}

} // namespace

std::vector<SymbolSource> symbolSourcesOf(const CarriedStyle &carried) {
  std::vector<SymbolSource> sources;
  std::ranges::transform(carriedSymbolsOf(carried), std::back_inserter(sources), &CarriedSymbols::source);
  return sources;
}

std::unique_ptr<QgsFeatureRenderer> symbolRendererOf(const FilmLabels &labels, const QString &position) {
  const auto &carried = std::get<CarriedStyle>(labels.origin);
  auto root = std::make_unique<SymbolRule>(nullptr);
  QList<int> rulesWithSymbols;
  for (const CarriedSymbols *symbols : carriedSymbolsOf(carried)) {
    const SymbolRows rows = rowsWith(*symbols, carried, position);
    if (!rows.rules.isEmpty())
      root->appendChild(symbolGroupOf(*symbols, rows).release());
    rulesWithSymbols << rows.rules;
  }
  if (rulesWithSymbols.isEmpty())
    return nullptr;
  if (hasTrackWithoutSymbol(labels.presences, rulesWithSymbols))
    root->appendChild(movingDotsRule(position, rulesWithSymbols).release());
  return std::make_unique<QgsRuleBasedRenderer>(root.release());
}

} // namespace tl
