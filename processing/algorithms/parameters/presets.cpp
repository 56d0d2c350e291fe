#include "processing/algorithms/parameters/presets.h"

#include "processing/qgis/messages.h"

namespace tl {
namespace {

/// The dialogs start at this preset, which is Screen.
constexpr int kPresetOfDialogs = 1;

QVariantMap withOverrides(QVariantMap values, const QVariantMap &changes) {
  values.insert(changes);
  return values;
}

/// The benchmark's part `presets` measures the films that these values make.
std::vector<Preset> makePresets() {
  const QVariantMap dense{{"PLACES", 1},       {"MODEL", 2},      {"MIN_DURATION", 1},
                          {"RETURN_AFTER", 2}, {"EVENT_TIME", 1}, {"LEADER", 150}};
  const QVariantMap screen = withOverrides(
      dense, {{"MIN_DURATION", 2}, {"CHANGE_COST", 3}, {"READING_SPEED", 17}, {"EVENT_TIME", 2}});
  // No preset asks for showings of more than 2 s, since a tour holds at a stop for that long.
  const QVariantMap broadcast = withOverrides(screen, {{"MAX_ACTIVE", 18},
                                                       {"CHANGE_COST", 4},
                                                       {"READING_SPEED", 14},
                                                       {"TEXT_SCALE", 1.5},
                                                       {"PADDING", 4},
                                                       {"SYMBOLS", 1},
                                                       {"FOCUS", 8},
                                                       {"MARKER_SIZE", 24}});
  const QVariantMap navigation = withOverrides(broadcast, {{"MAX_ACTIVE", 11}, {"TILT", 50}});
  return {{.name = Text::tr("Dense"), .purpose = Text::tr("as many as fit"), .values = dense},
          {.name = Text::tr("Screen"),
           .purpose = Text::tr("full but calm"),
           .values = screen,
           .favoursReadability = true},
          {.name = Text::tr("Broadcast"),
           .purpose = Text::tr("few and large, for TV and phones"),
           .values = broadcast,
           .favoursReadability = true,
           .smallestText = 20},
          {.name = Text::tr("Navigation"),
           .purpose = Text::tr("a few names along the way"),
           .values = navigation,
           .favoursReadability = true,
           .smallestText = 20,
           .keepsMarkerFree = true}};
}

} // namespace

const std::vector<Preset> &presets() {
  static const std::vector<Preset> kPresets = makePresets();
  return kPresets;
}

QVariantMap valuesOf(const Preset &preset, const QgsProcessingAlgorithm &algorithm) {
  QVariantMap values;
  for (auto value = preset.values.begin(); value != preset.values.end(); ++value) {
    if (algorithm.parameterDefinition(value.key()))
      values.insert(value.key(), value.value());
  }
  // A tour or a timeline has no traveller, so room for a marker would only be a hole in the picture.
  const QgsProcessingParameterDefinition *camera = algorithm.parameterDefinition("CAMERA");
  if (!algorithm.parameterDefinition("ROUTE") && (!camera || camera->isDestination()))
    values.remove("MARKER_SIZE");
  return values;
}

QString valueText(const QgsProcessingParameterDefinition &option, const QVariant &value) {
  const auto *list = dynamic_cast<const QgsProcessingParameterEnum *>(&option);
  return list ? list->options().value(value.toInt()) : value.toString();
}

void declarePreset(const Parameters &parameters) {
  QStringList choices;
  for (const Preset &preset : presets())
    choices << Text::tr("%1: %2").arg(preset.name, preset.purpose);
  parameters.added()
      .onlyInDialogs(kPresetOfDialogs)
      .add<QgsProcessingParameterEnum>(
          Text::tr(
              "This sets how many labels there are, how large they are and how long they stay. The advanced "
              "parameters show its values, and one that you fill in wins."),
          "PRESET", Text::tr("Kind of film"), choices);
}

} // namespace tl
