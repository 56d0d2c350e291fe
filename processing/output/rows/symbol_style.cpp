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

bool isSameLayer(const TimedSource &timed, const QString &key, const QString &id) {
  return timed.key == key && timed.id == id;
}

/// Returns the values that the rows of a layer's moving points have in the column `rule`.
QList<int> rulesOfTracksIn(const TimedSource &timed, const PlannedLabels &labels) {
  QList<int> rules;
  for (const PlannedLabel &label : labels) {
    for (const LabelLook &look : label.looks) {
      if (!look.source.track.isEmpty() && !rules.contains(look.rule) &&
          isSameLayer(timed, look.source.layerKey, look.source.layerId))
        rules << look.rule;
    }
  }
  return rules;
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
    SymbolRows rows = rowsWith(*symbols, carried, position);
    const auto hasItsTracks = [&](const TimedSource &timed) {
      return !timed.tracks.isEmpty() && isSameLayer(timed, symbols->source().key, symbols->source().id);
    };
    rows.hasStoredTracks = !position.isEmpty() && std::ranges::any_of(carried.timedSources, hasItsTracks);
    if (!rows.rules.isEmpty())
      root->appendChild(symbolGroupOf(*symbols, rows).release());
    rulesWithSymbols << rows.rules;
  }
  for (const TimedSource &timed : carried.timedSources) {
    const std::optional<StoredTracks> stored = unpackedTracks(timed.tracks);
    const QList<int> rules = stored ? rulesOfTracksIn(timed, labels.presences) : QList<int>();
    if (!stored || rules.isEmpty())
      continue;
    const bool areCarried = rulesWithSymbols.contains(rules.front());
    // This rule comes first, so that a tail lies under a carried symbol.
    if (!areCarried || stored->tail > 0)
      root->insertChild(0, movingPointsRule(Text::tr("%1 (without the plugin)").arg(timed.name), *stored,
                                            {.rules = rules, .position = position, .input = {}}, areCarried)
                               .release());
    rulesWithSymbols << rules;
  }
  if (rulesWithSymbols.isEmpty())
    return nullptr;
  if (hasTrackWithoutSymbol(labels.presences, rulesWithSymbols))
    root->appendChild(movingDotsRule(position, rulesWithSymbols).release());
  const auto lacksSymbol = [](const PlannedLabel &label) {
    return std::ranges::any_of(label.looks, [](const LabelLook &look) { return !look.symbolBox; });
  };
  if (!position.isEmpty() || std::ranges::any_of(labels.presences, lacksSymbol))
    root->appendChild(ruleForLabelsAlone(position.isEmpty()).release());
  return std::make_unique<QgsRuleBasedRenderer>(root.release());
}

} // namespace tl
