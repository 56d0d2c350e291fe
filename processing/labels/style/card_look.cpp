#include "processing/labels/style/card_look.h"

#include "processing/labels/style/properties.h"
#include "processing/qgis/messages.h"

#include <qgsrulebasedlabeling.h>

#include <QFontMetricsF>

namespace tl {
namespace {

/// Returns the settings of the rule for cards, or null. That rule comes after those of the source layers.
QgsPalLayerSettings *settingsOfCardsIn(const QgsAbstractVectorLayerLabeling *labeling) {
  const auto *rules = dynamic_cast<const QgsRuleBasedLabeling *>(labeling);
  if (!rules)
    return nullptr;
  QgsPalLayerSettings *found = nullptr;
  for (const QgsRuleBasedLabeling::Rule *rule : rules->rootRule()->children()) {
    // A source layer may have the same name, but hardly a balloon too.
    if (rule->description() == titleOfCards() && rule->settings() &&
        dynamic_cast<const QgsBalloonCallout *>(rule->settings()->callout()))
      found = rule->settings();
  }
  return found;
}

/// Returns the width of a line of usual letters in a format's font, at a fixed size.
double widthOfLettersIn(const QgsTextFormat &format) {
  constexpr int kPixelsOfSample = 100;
  QFont font = format.font();
  font.setPixelSize(kPixelsOfSample);
  return QFontMetricsF(font).horizontalAdvance(QStringLiteral("The quick brown fox jumps over the lazy dog"));
}

QgsTextFormat formatWithLookOf(const QgsPalLayerSettings &earlier, const QgsPalLayerSettings &planned) {
  const QgsTextFormat &own = planned.format();
  QgsTextFormat format = earlier.format();
  // A wider font is set smaller, so that it fits the room of the planned one.
  format.setSize(std::round(own.size() * std::min(1.0, widthOfLettersIn(own) / widthOfLettersIn(format))));
  format.setSizeUnit(own.sizeUnit());
  // The background is the picture, if either film has one.
  if (isDefined(earlier, QgsPalLayerSettings::Property::ShapeDraw) ||
      isDefined(planned, QgsPalLayerSettings::Property::ShapeDraw))
    format.setBackground(own.background());
  return format;
}

std::unique_ptr<QgsCallout> plateWithLookOf(const QgsCallout &earlier, const QgsCallout &planned) {
  const auto &own = static_cast<const QgsBalloonCallout &>(planned);
  std::unique_ptr<QgsBalloonCallout> plate(static_cast<const QgsBalloonCallout &>(earlier).clone());
  plate->setMargins(own.margins());
  plate->setMarginsUnit(own.marginsUnit());
  plate->setWedgeWidth(own.wedgeWidth());
  plate->setWedgeWidthUnit(own.wedgeWidthUnit());
  plate->setDataDefinedProperties(own.dataDefinedProperties());
  return plate;
}

/// Adds the properties that the user has defined. Those that read a column of values belong to the old plan.
void addUsersProperties(const QgsPropertyCollection &earlier, QgsPropertyCollection &planned) {
  for (const int key : earlier.propertyKeys()) {
    const QgsProperty property = earlier.property(key);
    if (property.isActive() && !planned.isActive(key) && !property.asExpression().contains("\"v_"))
      planned.setProperty(key, property);
  }
}

} // namespace

QString titleOfCards() {
  return Text::tr("Cards");
}

std::unique_ptr<QgsAbstractVectorLayerLabeling>
withLookOfCards(const QgsAbstractVectorLayerLabeling *planned,
                const QgsAbstractVectorLayerLabeling *earlier) {
  const QgsPalLayerSettings *old = settingsOfCardsIn(earlier);
  if (!old || !settingsOfCardsIn(planned))
    return nullptr;
  std::unique_ptr<QgsAbstractVectorLayerLabeling> restyled(planned->clone());
  QgsPalLayerSettings &cards = *settingsOfCardsIn(restyled.get());
  cards.setFormat(formatWithLookOf(*old, cards));
  cards.setCallout(plateWithLookOf(*old->callout(), *cards.callout()).release());
  cards.multilineAlign = old->multilineAlign;
  addUsersProperties(old->dataDefinedProperties(), cards.dataDefinedProperties());
  return restyled;
}

} // namespace tl
