#include "processing/algorithms/algorithm.h"

#include "core/model/instance.h"
#include "core/run/limits.h"
#include "processing/algorithms/parameters/label_parameters.h"
#include "processing/algorithms/parameters/option_names.h"
#include "processing/algorithms/parameters/output_parameters.h"
#include "processing/input/tables/point_table.h"
#include "processing/input/tables/position_fields.h"
#include "processing/input/web/address_text.h"
#include "processing/run/plugin_folder.h"

#include <QIcon>

namespace tl {
namespace {

QString limitText(const LimitExceeded &error) {
  const QString most = QLocale(QLocale::English).toString(qint64(error.limit));
  switch (error.quantity) {
  case Quantity::Points:
    return Text::tr("More than %1 points come into view, which is the limit with the memory that is free. "
                    "Filter the layers, zoom in with SCALE, or shorten the animation.")
        .arg(most);
  case Quantity::Keyframes:
    return Text::tr("The route or camera has more than %1 points, which is the limit with the memory that is "
                    "free. Simplify or split it.")
        .arg(most);
  case Quantity::Conflicts:
    return Text::tr(
               "Labels overlap more than %1 times, which is the limit with the memory that is free. Filter "
               "out minor features, zoom in with SCALE, use smaller labels or fewer pins, shorten the "
               "animation, or leave THIN on.")
        .arg(most);
  case Quantity::Overlaps:
    return Text::tr(
               "The places of labels overlap more than %1 times, which is the limit with the memory that is "
               "free. Filter out minor features, zoom in with SCALE, shorten the animation, set PLACES to 0, "
               "or leave THIN on.")
        .arg(most);
  case Quantity::DurationSeconds:
    break;
  }
  return Text::tr("The animation would last more than %1 seconds, which is the limit. Set DURATION, or check "
                  "the speeds and times.")
      .arg(most);
}

/// All that a run says passes through here, so no message prints a key, whoever has written it.
QString asUsersRead(const QString &message, const QgsProcessingAlgorithm &algorithm) {
  return withTitlesOfOptions(addressWithoutSecrets(message), algorithm);
}

} // namespace

std::function<void(const Algorithm::Finished &)> &Algorithm::listener() {
  static std::function<void(const Finished &)> instance;
  return instance;
}

QIcon Algorithm::icon() const {
  return QIcon(svgIconPath());
}

QString Algorithm::svgIconPath() const {
  return iconPath("temporal_labeling");
}

void Algorithm::initAlgorithm(const QVariantMap &) {
  mRecipe.declare({[this](auto parameter) { addParameter(parameter.release()); },
                   [this](auto result) { addOutput(result.release()); }});
}

bool Algorithm::checkParameterValues(const QVariantMap &parameters, QgsProcessingContext &context,
                                     QString *message) const {
  // QGIS cannot open every CSV file that we can read, and says less about a layer than we will.
  for (const QgsProcessingParameterDefinition *definition : parameterDefinitions()) {
    const QVariant value = parameters.value(definition->name());
    if ((takesLayers(*definition) && !value.isNull()) ||
        (value.isNull() && definition->defaultValue().isValid()) ||
        (definition->type() == "extent" && isTextTable(value)) ||
        definition->checkValueIsAcceptable(value, &context) ||
        QStringList{"number", "datetime", "matrix"}.contains(definition->type()))
      continue;
    const QString flaw =
        value.isNull()
            ? Text::tr("%1 is missing. %2").arg(definition->name(), definition->help())
            : Text::tr("%1 cannot be “%2”. %3").arg(definition->name(), value.toString(), definition->help());
    if (message)
      *message = asUsersRead(flaw, *this);
    return false;
  }
  return true;
}

Run Algorithm::runOf(const QVariantMap &parameters, QgsProcessingContext &context,
                     QgsProcessingFeedback &feedback) const {
  const auto makeExpressions = [this, &parameters, &context](QgsProcessingFeatureSource *source) {
    return createExpressionContext(parameters, context, source);
  };
  return {context, feedback, makeExpressions,
          [this](const QString &message) { return asUsersRead(message, *this); }};
}

bool Algorithm::prepareAlgorithm(const QVariantMap &parameters, QgsProcessingContext &context,
                                 QgsProcessingFeedback *feedback) {
  QgsProcessingFeedback silent;
  const Run run = runOf(parameters, context, feedback ? *feedback : silent);
  // Thrown from here, a message would only reach the log and not the caller of processing.run.
  try {
    const Arguments arguments(*this, parameters, run);
    if (const QString sentence = presetSentenceOf(arguments); !sentence.isEmpty())
      run.info(sentence);
    // qgis_process passes on a parameter that the algorithm does not have, and says nothing.
    if (parameterDefinition("STOP_TILT") && parameters.value("TILT").toDouble() != 0)
      run.warn(Text::tr("A tour has no TILT, so that is ignored. Give STOP_TILT instead."));
    if (mRecipe.readRequest)
      mSelections = readLabels(arguments).selections();
    mJob = mRecipe.prepare(arguments);
    PositionFields{arguments.positionFields()}.checkUse(run);
    std::vector<Use> inputs = mJob->otherInputs();
    for (Use &use : usesOfInputs(arguments.inputs(), run))
      inputs.push_back(std::move(use));
    mDestinations = std::make_unique<Destinations>(readDestinations(arguments), std::move(inputs));
  } catch (...) {
    mFailure = std::current_exception();
  }
  return true;
}

QVariantMap Algorithm::processAlgorithm(const QVariantMap &parameters, QgsProcessingContext &context,
                                        QgsProcessingFeedback *feedback) {
  QgsProcessingFeedback silent;
  const Run run = runOf(parameters, context, feedback ? *feedback : silent);
  const auto refusal = [this](const QString &message) {
    return QgsProcessingException(asUsersRead(message, *this));
  };
  const QString cancelled = Text::tr("The run was cancelled, and left no result.");
  try {
    if (mFailure)
      std::rethrow_exception(mFailure);
    const std::unique_ptr<Job> job = std::move(mJob);
    Outputs outputs(run, *mDestinations);
    job->process(run, outputs);
    run.step({}, 100, 100);
    mFinished = {.name = name(),
                 .parameters = parameters,
                 .results = outputs.commit(),
                 .film = job->film(),
                 .selections = mSelections};
    return mFinished->results;
  } catch (const Cancelled &) {
    throw refusal(cancelled);
  } catch (const InvalidInstance &) {
    throw refusal(
        Text::tr("A label with several places is in view for more than 49 days of animation, or enters the "
                 "view more than "
                 "65,535 times at them. Shorten the animation, or set PLACES to 0."));
  } catch (const LimitExceeded &error) {
    throw refusal(limitText(error));
  } catch (const std::bad_alloc &) {
    throw refusal(
        Text::tr("Memory ran out. Filter the layers, zoom in with SCALE, or shorten the animation."));
  } catch (const QgsException &error) {
    // Ctrl+C also ends the programs that we started, which may be noticed first.
    throw refusal(run.isCancelled() ? cancelled : error.what());
  } catch (const std::exception &error) {
    throw refusal(Text::tr("Temporal Labeling has a fault: %1. Please report it with the inputs of this run.")
                      .arg(error.what()));
  }
}

QVariantMap Algorithm::postProcessAlgorithm(QgsProcessingContext &context, QgsProcessingFeedback *) {
  if (!mFinished)
    return {};
  mDestinations->reloadLayers(context);
  if (QThread::currentThread() == qApp->thread() && context.project() == QgsProject::instance() && listener())
    listener()(*mFinished);
  mFinished.reset();
  return {};
}

} // namespace tl
