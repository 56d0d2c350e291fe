#include "processing/output/rows/label_layout.h"

#include "processing/labels/style/card_look.h"
#include "processing/labels/style/play_expressions.h"
#include "processing/output/rows/symbol_style.h"

#include <set>

namespace tl {
namespace {

QStringList optionalColumnsOf(const FilmLabels &labels, const CarriedStyle &carried) {
  using namespace field;
  std::set<const char *> columns{kFormat};
  const auto addIf = [&](bool isNeeded, std::initializer_list<const char *> names) {
    if (isNeeded)
      columns.insert(names);
  };
  for (const auto &[rule, needs] : carried.needs) {
    addIf(needs.hasCalloutEnds || (needs.hasLabelsSetByHand && carried.rules[rule].symbols()), {kPointsAt});
    addIf(needs.hasTurnedLabels, {kAngle, kOutline});
  }
  addIf(labels.instance.thinned() > 0, {kThinned});
  for (const PlannedLabel &label : labels.presences) {
    addIf(label.looks.size() > 1, {kLooks});
    addIf(label.offsets.has_value(), {kOffsets});
    addIf(!label.street.isNull(), {kStreet});
    addIf(label.characters > 0, {kCharacters});
    addIf(!label.atStop.empty(), {kAtStop});
    addIf(!label.mustShow.empty(), {kMustShow});
    addIf(!label.clock.knots.empty(), {kSkips});
    for (const LabelLook &look : label.looks) {
      addIf(label.anchor.moves() || !look.source.track.isEmpty(), {kTrackId});
      addIf(!look.path.empty(), {kPath, kInDegrees});
      addIf(look.site.has_value(), {kSite});
      addIf(look.symbolBox.has_value(), {kSymbolBox});
    }
  }
  return {columns.begin(), columns.end()};
}

/// The style must read these columns from the look that holds, and not from the row.
QSet<QString> varyingColumnsOf(const FilmLabels &labels, const RowLayout &layout) {
  const LabelRowWriter writer(layout.fields, layout.styleFields);
  QSet<QString> varying;
  for (const PlannedLabel &label : labels.presences) {
    if (label.looks.size() > 1)
      writer.cellsOf(label, &varying);
  }
  return varying;
}

/// This is empty where each row's geometry is its anchor.
QString positionExpressionOf(const FilmLabels &labels, const RowLayout &layout) {
  if (layout.geometryType == compat::WkbType::Point)
    return {};
  std::size_t mostFixes = 2;
  for (const PlannedLabel &label : labels.presences)
    mostFixes = std::max(mostFixes, label.anchor.fixes().size());
  return expression::positionOnTrack(int(mostFixes));
}

} // namespace

RowLayout layoutOf(const FilmLabels &labels) {
  if (const auto *stored = std::get_if<StoredLayout>(&labels.origin))
    return {.fields = stored->fields, .styleFields = {}, .geometryType = stored->geometryType};
  const auto &carried = std::get<CarriedStyle>(labels.origin);
  const QStringList optional = optionalColumnsOf(labels, carried);
  RowLayout layout{.fields = presenceFields(optional),
                   .styleFields = carried.columns.fields(),
                   .geometryType = optional.contains(field::kTrackId) ? compat::WkbType::LineStringZ
                                                                      : compat::WkbType::Point};
  layout.fields.extend(layout.styleFields);
  return layout;
}

LabelStyle styleOf(const FilmLabels &labels, const RowLayout &layout) {
  if (const auto *stored = std::get_if<StoredLayout>(&labels.origin))
    return stored->style;
  const auto &carried = std::get<CarriedStyle>(labels.origin);
  LabelStyle style;
  style.symbolSources = symbolSourcesOf(carried);
  style.timedSources = carried.timedSources;
  style.plannedSources = carried.plannedSources;
  if (carried.needs.empty())
    return style;
  const std::vector<CarriedRule> &rules = carried.rules;
  const bool sharesReferenceScale = std::ranges::all_of(
      rules, [&](const CarriedRule &rule) { return rule.referenceScale() == rules[0].referenceScale(); });
  const QSet<QString> varying = varyingColumnsOf(labels, layout);
  const QString position = positionExpressionOf(labels, layout);
  style.renderer = symbolRendererOf(labels, position);
  style.referenceScale = sharesReferenceScale ? rules[0].referenceScale() : -1;
  // One rule alone is a simple labeling, which is easier to edit. But cards are known by their rule's name.
  const bool isSimple =
      carried.needs.size() == 1 && rules[carried.needs.begin()->first].title() != titleOfCards();
  auto root = std::make_unique<RuleTree::Rule>(nullptr);
  for (auto [rule, needs] : carried.needs) {
    needs.position = position;
    needs.sharesReferenceScale = sharesReferenceScale;
    const auto expressionFor = [&, index = rule](int input) {
      return carried.columns.expressionFor(index, input);
    };
    auto settings = std::make_unique<QgsPalLayerSettings>(rules[rule].settings(expressionFor, needs));
    if (varying.contains(field::kText) && !std::exchange(settings->isExpression, true))
      settings->fieldName = QgsExpression::quotedColumnRef(settings->fieldName);
    if (isSimple) {
      style.labeling = std::make_shared<QgsVectorLayerSimpleLabeling>(*settings);
      continue;
    }
    // Finding a row's look takes long, and most rows are not shown.
    const QString isShown = varying.contains(field::kRule) ? expression::showsLabel() + " AND " : QString();
    const QString filter = isShown + QStringLiteral("\"rule\" = %1").arg(rule + 1);
    root->appendChild(
        std::make_unique<RuleTree::Rule>(settings.release(), 0, 0, filter, rules[rule].title()).release());
  }
  if (!isSimple)
    style.labeling = std::make_shared<QgsRuleBasedLabeling>(root.release());
  return varying.isEmpty() ? style : readingLooks(style, varying);
}

} // namespace tl
