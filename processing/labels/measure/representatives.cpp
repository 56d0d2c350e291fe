#include "processing/labels/measure/representatives.h"

#include "processing/input/styles/style_xml.h"
#include "processing/input/styles/view_dependence.h"
#include "processing/labels/style/properties.h"

#include <qgscategorizedsymbolrenderer.h>
#include <qgsgraduatedsymbolrenderer.h>

#include <QRegularExpression>

#include <numeric>

namespace tl {
namespace {

/// ASCII's unit separator stands between the parts of a row's kind, since no text has it.
constexpr QChar kSeparator(0x1f);

/// Returns whether an expression needs more than a row: a frame, the row's symbol, or a setting's own value.
bool needsMoreThanRow(const QString &expression) {
  static const QRegularExpression kVariables(R"([@'](symbol_|value\b))");
  return mentionsView(expression) || expression.contains(kVariables);
}

/// Returns whether the digits of a rule's text reach the screen as they are, and in one font.
bool keepsDigits(const QgsPalLayerSettings &settings) {
  using Property = QgsPalLayerSettings::Property;
  static const QRegularExpression kDigit("[0-9]");
  QString rewritten = settings.wrapChar;
  for (const QgsStringReplacement &replacement :
       settings.useSubstitutions ? settings.substitutions.replacements() : QList<QgsStringReplacement>())
    rewritten += replacement.match() + replacement.replacement();
  return !settings.formatNumbers && !rewritten.contains(kDigit) &&
         std::ranges::none_of(std::array{Property::NumFormat, Property::Family, Property::FontStyle,
                                         Property::MultiLineWrapChar},
                              [&](Property property) { return isDefined(settings, property); });
}

/// Returns the field or the expression by whose values a renderer chooses symbols, if it is of such a kind.
QString classifiedBy(const QgsFeatureRenderer &renderer) {
  if (const auto *categories = dynamic_cast<const QgsCategorizedSymbolRenderer *>(&renderer))
    return categories->classAttribute();
  const auto *ranges = dynamic_cast<const QgsGraduatedSymbolRenderer *>(&renderer);
  return ranges ? ranges->classAttribute() : QString();
}

bool isAtLeast(const std::vector<double> &sizes, const std::vector<double> &others) {
  return std::ranges::equal(sizes, others, std::greater_equal());
}

} // namespace

Representatives::Representatives(const LabeledLayer &layer, const QStringList &texts,
                                 const std::vector<CarriedRule> &carried, const QgsFeatureRenderer *renderer,
                                 Symbols symbols)
    : mLayer(layer) {
  mContext.setExpressionContext(layer.expressions);
  mContext.expressionContext().setFields(layer.fields);
  for (int rule = 0; rule < layer.rules.size(); ++rule)
    adoptRule(rule, texts[rule], carried[rule]);
  for (const RuleTree::Rule *rule : layer.rules.root().descendants()) {
    if (rule->active() && !rule->isElse())
      requireSame(rule->filterExpression());
  }
  if (renderer)
    adoptRenderer(*renderer, symbols);
}

Representatives::~Representatives() {
  if (mClassifier)
    mClassifier->stopRender(mContext);
}

QgsExpression Representatives::prepared(const QString &expression) {
  QgsExpression parsed(mLayer.fields.lookupField(expression) >= 0 ? QgsExpression::quotedColumnRef(expression)
                                                                  : expression);
  parsed.prepare(&mContext.expressionContext());
  return parsed;
}

void Representatives::requireSame(const QString &expression) {
  if (expression.trimmed().isEmpty() || std::ranges::count(mSame, expression, &QgsExpression::expression) > 0)
    return;
  if (!needsMoreThanRow(expression)) {
    mSame.push_back(prepared(expression));
    return;
  }
  // Such an expression gives the same for two rows in every frame if it reads the same from both.
  const QgsExpression parsed(expression);
  const QSet<QString> columns = parsed.referencedColumns();
  if (columns.contains(QgsFeatureRequest::ALL_ATTRIBUTES) || parsed.referencedFunctions().contains("$id") ||
      parsed.referencedVariables().contains("id")) {
    requireSame("$id");
    return;
  }
  for (const QString &column : columns)
    requireSame(QgsExpression::quotedColumnRef(column));
}

void Representatives::adoptRule(int rule, const QString &text, const CarriedRule &carried) {
  Retelling &retelling = mRetellings.emplace_back();
  const QgsPalLayerSettings &settings = mLayer.rules.settings(rule);
  if (!mLayer.rules.rule(rule).active())
    return;
  if (keepsDigits(settings) && !needsMoreThanRow(text)) {
    retelling.text = int(mTexts.size());
    mTexts.push_back({.expression = prepared(text),
                      .markup = settings.format().allowHtmlFormatting() ? Markup::Html : Markup::None,
                      .widths = DigitWidths(settings.format().font())});
  } else {
    requireSame(text);
  }
  if (settings.geometryGeneratorEnabled)
    requireSame(settings.geometryGenerator);
  // A label that has a limit on its size in pixels is not just smaller with a smaller font, but may be gone.
  const bool growsWithFont =
      !settings.fontLimitPixelSize && !isDefined(settings, QgsPalLayerSettings::Property::FontLimitPixel);
  const auto isRetold = [&](const QString &property, const QString &expression) {
    return !needsMoreThanRow(expression) && (isPaint(property) || (property == "Size" && growsWithFont));
  };
  forEachProperty(xmlOf(settings), [&](PropertyElement &property) {
    if (!isRetold(property.name(), property.expression()))
      requireSame(property.expression());
    else if (!isPaint(property.name()))
      mFontSizes.push_back(prepared(property.expression()));
  });
  for (int index = 0; index < carried.ownInputCount(); ++index) {
    const CarriedRule::Input &input = carried.inputs()[index];
    if (input.isWhole && isRetold(input.name, input.expression))
      retelling.inputs.emplace_back(index, prepared(input.expression));
    else
      requireSame(input.expression);
  }
}

void Representatives::adoptRenderer(const QgsFeatureRenderer &renderer, Symbols symbols) {
  const QString attribute = classifiedBy(renderer);
  if (!attribute.isEmpty() && !needsMoreThanRow(attribute)) {
    mClassifier.reset(renderer.clone());
    mClassifier->startRender(mContext, mLayer.fields);
    mNeedsSameSymbol = symbols != Symbols::WhetherDrawn;
  }
  if (renderer.usesEmbeddedSymbols())
    requireSame("$id");
  forEachElement(xmlOf(renderer).documentElement(), [&](QDomElement &element) {
    if (const auto property = PropertyElement::of(element);
        property && (symbols == Symbols::All || !isPaint(property->name())))
      requireSame(property->expression());
    if (!mClassifier)
      requireSame(element.attribute("attr"));
    if (const QString filter = element.attribute("filter"); filter != "ELSE")
      requireSame(filter);
    return symbols != Symbols::WhetherDrawn || element.tagName() != "symbol";
  });
}

Representatives::Traits Representatives::traitsOf(const Version &row) {
  QgsExpressionContext &context = mContext.expressionContext();
  context.setFeature(row.feature);
  Traits traits{.kind = QString::number(row.variant), .sizes = {}};
  const auto addToKind = [&](const QString &part) { traits.kind.append(kSeparator).append(part); };
  for (QgsExpression &expression : mSame) {
    const StoredValue value(expression.evaluate(&context));
    addToKind(value.kind() == StoredValue::Kind::Null ? QString(kSeparator) : value.text());
  }
  if (mClassifier) {
    const QgsSymbol *symbol = mClassifier->originalSymbolForFeature(row.feature, mContext);
    addToKind(QString::number(mNeedsSameSymbol ? quintptr(symbol) : quintptr(symbol != nullptr)));
  }
  for (NumberedText &numbered : mTexts) {
    const QVariant value = numbered.expression.evaluate(&context);
    const QString text = value.isNull() ? QString() : value.toString();
    addToKind(numbered.expression.hasEvalError() ? QString(kSeparator) : withZeros(text, numbered.markup));
    numbered.widths.addWidthsIn(text, numbered.markup, traits.sizes);
    mDigits.push_back(digitsOf(text, numbered.markup));
  }
  for (QgsExpression &expression : mFontSizes) {
    const QVariant size = expression.evaluate(&context);
    // If a font size is null or not above 0, QGIS takes that of the settings or draws no label. Such a size
    // cannot be compared with others.
    const bool isUsable = !size.isNull() && size.toDouble() > 0;
    addToKind(isUsable ? QString() : '=' + StoredValue(size).text());
    traits.sizes.push_back(isUsable ? size.toDouble() : 0);
  }
  return traits;
}

std::vector<Version> Representatives::chooseFor(std::span<const Version> rows) {
  mRows = rows;
  mDigits.clear();
  std::vector<Traits> traits;
  std::vector<double> totals;
  for (const Version &row : rows) {
    const std::vector<double> &sizes = traits.emplace_back(traitsOf(row)).sizes;
    totals.push_back(std::accumulate(sizes.begin(), sizes.end(), 0.0));
  }
  // The largest rows come first, so that each finds any row that can represent it already chosen.
  std::vector<int> order(rows.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(), [&](int row) { return totals[row]; });
  QHash<QString, std::vector<int>> chosenOfKind;
  std::vector<int> representatives(rows.size());
  for (const int row : order) {
    std::vector<int> &chosen = chosenOfKind[traits[row].kind];
    const auto larger = std::ranges::find_if(
        chosen, [&](int other) { return isAtLeast(traits[other].sizes, traits[row].sizes); });
    representatives[row] = larger == chosen.end() ? chosen.emplace_back(row) : *larger;
  }
  std::vector<Version> versions;
  for (std::size_t row = 0; row < rows.size(); ++row) {
    if (versions.empty() || versions.back().variant != representatives[row])
      versions.push_back({.from = rows[row].from,
                          .feature = rows[representatives[row]].feature,
                          .variant = representatives[row]});
  }
  return versions;
}

void Representatives::addSteps(Span span, const Measurement &measured,
                               std::vector<LabelContent::Step> &steps) {
  Retelling &retelling = mRetellings[measured.ruleOfLayer];
  QgsExpressionContext &context = mContext.expressionContext();
  for (std::size_t row = indexOfVersionAt(mRows, span.start);
       row < mRows.size() && mRows[row].from < span.end; ++row) {
    LabelContent::Step step{
        .from = std::max(span.start, mRows[row].from), .text = measured.text, .values = measured.values};
    if (retelling.text >= 0) {
      const QString &digits = mDigits[row * mTexts.size() + retelling.text];
      step.text = withDigits(step.text, Markup::None, digits);
      // The first input of a rule whose text needs no frame is that text.
      step.values.front() = StoredValue(mTexts[retelling.text].markup == Markup::Html
                                            ? withDigits(step.values.front().text(), Markup::Html, digits)
                                            : step.text);
    }
    if (!retelling.inputs.empty())
      context.setFeature(mRows[row].feature);
    for (auto &[index, expression] : retelling.inputs)
      step.values[index] = StoredValue(expression.evaluate(&context));
    if (steps.empty() || steps.back().values != step.values)
      steps.push_back(std::move(step));
  }
}

} // namespace tl
