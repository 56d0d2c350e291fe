#include "processing/algorithms/parameters/output_parameters.h"

namespace tl {

void declareCameraOutput(const Parameters &parameters) {
  parameters.sink("CAMERA", Text::tr("Camera"), compat::kPoints, Parameters::Made::ByDefault,
                  Text::tr("The keyframes that playback and export follow."));
}

void declareInstanceOutputs(const Parameters &parameters, Parameters::Made made) {
  parameters.sink("PRESENCES", Text::tr("Presences"), compat::kAnyGeometry, made,
                  Text::tr("When each label is in view."));
  parameters.sink("CONFLICTS", Text::tr("Conflicts"), compat::kAnyTable, made,
                  Text::tr("When a label overlaps another, or an obstacle."));
}

void declareScheduleOutputs(const Parameters &parameters) {
  parameters.sink(
      "ACTIVITIES", Text::tr("Labels"), compat::kAnyGeometry, Parameters::Made::ByDefault,
      Text::tr("One feature for each showing of a label, styled and ready for the Temporal Controller."));
  parameters.result("TOTAL_WEIGHT", Text::tr("Weight × seconds shown"));
  parameters.result("UPPER_BOUND", Text::tr("No schedule shows more than"));
  parameters.result("GAP", Text::tr("Gap to the bound"));
  parameters.result<QgsProcessingOutputBoolean>("OPTIMAL", Text::tr("Proven optimal"));
  parameters.result("SOLVE_SECONDS", Text::tr("Seconds spent solving"));
  parameters.result("CHANGED", Text::tr("Labels that differ from the earlier ones"));
}

std::optional<Destination> readDestination(const QString &name, const Arguments &arguments) {
  const QgsProcessingParameterDefinition *declared = arguments.definition(name);
  const QVariant value = arguments.valueOrDefault(name);
  Destination to{
      .parameter = name,
      .result = QgsProcessingParameters::parameterAsFileOutput(declared, value, arguments.run().context()),
      .definition = value.value<QgsProcessingOutputLayerDefinition>(),
      .title = declared->description()};
  if (to.result.isEmpty())
    return std::nullopt;
  if (declared->type() == QgsProcessingParameterFeatureSink::typeName())
    return locatedLayer(std::move(to), arguments.run());
  if (declared->type() == QgsProcessingParameterFolderDestination::typeName())
    to.kind = Destination::Kind::Frames;
  else
    to.kind = name == "VIDEO" ? Destination::Kind::Video : Destination::Kind::Page;
  to.result = to.path = QFileInfo(to.result).absoluteFilePath();
  return to;
}

std::vector<Destination> readDestinations(const Arguments &arguments) {
  std::vector<Destination> destinations;
  for (const QgsProcessingParameterDefinition *definition : arguments.definitions()) {
    if (!definition->isDestination())
      continue;
    if (std::optional<Destination> to = readDestination(definition->name(), arguments))
      destinations.push_back(std::move(*to));
  }
  return destinations;
}

} // namespace tl
