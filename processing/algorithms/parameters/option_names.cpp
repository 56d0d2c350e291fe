#include "processing/algorithms/parameters/option_names.h"

#include <QRegularExpression>

namespace tl {

QString shortTitleOf(const QgsProcessingParameterDefinition &definition) {
  return definition.description().section(" (", 0, 0);
}

QString withTitlesOfOptions(const QString &message, const QgsProcessingAlgorithm &algorithm) {
  // An id stands as a word by itself. In a path, or before an equals sign, it is something else.
  static const QRegularExpression kQuotationOrId(
      QStringLiteral(R"(“(?:[^“”]|(?R))*”|(?<![^\s(])[A-Z][A-Z_]{2,}(?=[,.:;)]?(?:\s|$)))"));
  QString named;
  qsizetype copied = 0;
  for (auto matches = kQuotationOrId.globalMatch(message); matches.hasNext();) {
    const QRegularExpressionMatch match = matches.next();
    const QgsProcessingParameterDefinition *option = algorithm.parameterDefinition(match.captured());
    // CRS is an ordinary word too.
    if (!option || option->name() == "CRS" || option->flags().testFlag(compat::kHidden))
      continue;
    named += message.mid(int(copied), int(match.capturedStart() - copied));
    named += Text::tr("“%1” (%2)").arg(shortTitleOf(*option), option->name());
    copied = match.capturedEnd();
  }
  return named + message.mid(int(copied));
}

QString presetSentenceOf(const Arguments &arguments) {
  QVariantMap values = arguments.valuesFromPreset();
  // PACE is given, and so wins over the preset.
  if (arguments.isSet("PACE")) {
    for (const char *paced : {"MODEL", "MIN_DURATION", "RETURN_AFTER"})
      values.remove(paced);
  }
  QStringList settings;
  for (const QgsProcessingParameterDefinition *option : arguments.definitions()) {
    if (values.contains(option->name()) && values[option->name()] != fallbackOf(*option))
      settings << Text::tr("%1 to “%2”").arg(option->name(), valueText(*option, values[option->name()]));
  }
  if (settings.isEmpty())
    return {};
  const Preset &preset = *arguments.preset();
  QStringList sentences{Text::tr("%1 sets %2.").arg(preset.name, settings.join(", "))};
  if (values.contains("TEXT_SCALE") && preset.smallestText > 0)
    sentences << Text::tr("No text is smaller than %1 pixels.").arg(preset.smallestText);
  return sentences.join(' ');
}

} // namespace tl
