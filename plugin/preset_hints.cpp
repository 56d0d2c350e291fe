#include "plugin/preset_hints.h"

#include "processing/algorithms/parameters/presets.h"
#include "processing/qgis/messages.h"

#include <QAbstractSpinBox>
#include <QComboBox>

namespace tl {
namespace {

/// Returns the dialog's widget for a parameter, or null if it has none. QGIS does not name these widgets, so
/// we know them by the parameter's tooltip.
template <typename Widget>
Widget *widgetFor(const QgsProcessingParameterDefinition &parameter, const QWidget &dialog) {
  for (auto *widget : dialog.findChildren<Widget *>()) {
    if (widget->toolTip() == parameter.toolTip())
      return widget;
  }
  return nullptr;
}

/// `choice` is an index into the presets, or null for none.
void showValuesOfPreset(const QVariant &choice, const QWidget &dialog,
                        const QgsProcessingAlgorithm &algorithm) {
  const Preset none{.name = Text::tr("Default"), .purpose = {}, .values = {}};
  const Preset &preset = choice.isNull() ? none : presets().at(choice.toInt());
  const QVariantMap values = valuesOf(preset, algorithm);
  for (const QgsProcessingParameterDefinition *option : algorithm.parameterDefinitions()) {
    if (!option->metadata().contains(kFallbackKey))
      continue;
    const QString value = valueText(*option, values.value(option->name(), fallbackOf(*option)));
    const QString hint = Text::tr("%1: %2").arg(preset.name, value);
    if (auto *number = widgetFor<QAbstractSpinBox>(*option, dialog))
      number->setSpecialValueText(hint);
    else if (auto *list = widgetFor<QComboBox>(*option, dialog))
      list->setItemText(0, hint);
  }
}

} // namespace

void showPresetValuesIn(const QWidget &dialog, const QgsProcessingAlgorithm &algorithm) {
  const QgsProcessingParameterDefinition *parameter = algorithm.parameterDefinition("PRESET");
  auto *list = parameter ? widgetFor<QComboBox>(*parameter, dialog) : nullptr;
  if (!list)
    return;
  // The dialog may outlive the provider's algorithm, so it gets a copy.
  const std::shared_ptr<const QgsProcessingAlgorithm> copy(algorithm.create());
  const auto show = [list, &dialog, copy] { showValuesOfPreset(list->currentData(), dialog, *copy); };
  QObject::connect(list, qOverload<int>(&QComboBox::currentIndexChanged), list, show);
  show();
}

} // namespace tl
