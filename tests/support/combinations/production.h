#pragma once

#include "tests/support/combinations/clicks.h"
#include "tests/support/combinations/edits.h"
#include "tests/support/combinations/refusals.h"
#include "tests/support/combinations/stage.h"
#include "tests/support/combinations/view_checks.h"

#include <QJsonDocument>

namespace tl::test::combinations {

struct Outcome {
  QStringList faults;
  QString refusal;     ///< The error of a plan that was refused with a named cause.
  int labelsDrawn = 0; ///< In all frames that were judged.
  QString log;         ///< Each run, with its parameters and what it said.
};

/// Takes one seed's film from its first plan to its frames, and checks each result on the way.
class Production {
public:
  Production(int seed, const QDir &folder)
      : mDice(seed), mFolder(folder), mScript(drawScript(mDice.named("script"))) {}

  Outcome run() {
    mEdits = drawEdits(mDice.named("first edits"), guessedPresencesOf(mScript));
    if (!plan("first"))
      return mOutcome;
    mScript = revised(mScript, mDice.named("revision"));
    for (const DrawnEdit &edit : drawEdits(mDice.named("second edits"), mPresences))
      mEdits.push_back(edit);
    if (plan("second") && saveAndReopen()) {
      clickInPanel();
      exportAsDrawn();
      exportLabelsAndJudge();
    }
    return mOutcome;
  }

private:
  std::unique_ptr<Call> call(const QString &algorithm, const QVariantMap &parameters) {
    std::unique_ptr<Call> result = callAndListen(algorithm, parameters, mFinished);
    mOutcome.log += algorithm + ' ' + QJsonDocument::fromVariant(parameters).toJson(QJsonDocument::Compact) +
                    '\n' + result->warnings() + result->error() + '\n';
    return result;
  }

  /// For a run that has no reason to refuse.
  bool succeeded(const Call &run, const QString &what) {
    if (!run.error().isEmpty())
      mOutcome.faults << QString("Failed %1: %2").arg(what, run.error());
    return run.error().isEmpty();
  }

  QVariantMap outputsIn(const QDir &folder) const {
    const auto path = [&](const QString &name) { return folder.filePath(name + '.' + mScript.format); };
    const QString previous = mOutputs.value("ACTIVITIES").toString();
    const bool replaces = previous.endsWith('.' + mScript.format) && mDice.named("replaces").chance(0.5);
    return {{"ACTIVITIES", replaces ? previous : path("labels")},
            {"CAMERA", path("camera")},
            {"PRESENCES", path("presences")},
            // FlatGeobuf holds no table without geometry.
            {"CONFLICTS", mScript.format == "fgb" ? folder.filePath("conflicts.csv") : path("conflicts")}};
  }

  /// Returns whether there is a plan. The second goes on from the first.
  bool plan(const QString &name) {
    const QDir folder(mFolder.filePath(name));
    QVariantMap parameters = Stage(mScript, mDice.named("stage"), folder).parameters();
    if (!mEdits.empty())
      parameters["EDITS"] = writeText(folder.filePath("edits.csv"), tableOf(mEdits));
    if (!mOutputs.isEmpty())
      parameters["PREVIOUS"] = mOutputs["ACTIVITIES"];
    mOutputs = outputsIn(folder);
    parameters.insert(mOutputs);
    mOutcome.log += QString("The %1 plan, in the region “%2”, with the project's CRS “%3”:\n")
                        .arg(name, mScript.region.name, mScript.projectCrs);
    // Whoever looks into a failure can run the plan again on this project.
    QgsProject::instance()->write(folder.filePath("before.qgs"));
    const std::unique_ptr<Call> planned = call(mScript.algorithm(), parameters);
    if (namesItsCause(planned->error(), mScript.algorithm())) {
      mOutcome.refusal = planned->error();
      return false;
    }
    if (!succeeded(*planned, name + " plan"))
      return false;
    mCameraId = planned->layer("CAMERA")->id();
    mLabelsId = planned->layer("ACTIVITIES")->id();
    if (mFinished)
      remember(*mFinished, *layer(mLabelsId));
    mPresences = rowsIn(mOutputs["PRESENCES"].toString());
    mShowings = rowsIn(mOutputs["ACTIVITIES"].toString());
    validate(parameters);
    const MapCamera camera = cameraOf(layer(mCameraId));
    for (const QString &fault : lostEdits(mEdits, mScript, mPresences, mShowings, planned->warnings()) +
                                    missedStops(mScript, camera) +
                                    forgottenPoints(mScript, camera, mPresences))
      mOutcome.faults << QString("%1 This is in the %2 plan.").arg(fault, name);
    return true;
  }

  void validate(const QVariantMap &planned) {
    QVariantMap parameters = optionsFor("validate", planned);
    // Some algorithms plan under other default rules than `validate` has, unless a preset or a pace sets
    // them.
    const bool hasDefaults = !planned.contains("PRESET") && !planned.contains("PACE");
    for (const QString &name : hasDefaults ? parameterNamesOf("validate") : QStringList()) {
      const auto *own = algorithmNamed(mScript.algorithm()).parameterDefinition(name);
      if (own && !parameters.contains(name) &&
          fallbackOf(*own) != fallbackOf(*algorithmNamed("validate").parameterDefinition(name)))
        parameters[name] = fallbackOf(*own);
    }
    const std::unique_ptr<Call> checked = call("validate", parameters);
    if (succeeded(*checked, "validation") && !(*checked)["VALID"].toBool())
      mOutcome.faults << "Invalid plan: " + checked->warnings().trimmed().section('\n', -1);
  }

  static QgsVectorLayer *layer(const QString &id) {
    return QgsProject::instance()->mapLayer<QgsVectorLayer *>(id);
  }

  /// A plan with no rows has no byte in FlatGeobuf and GeoJSON lines, and no sheet in ODS. QGIS opens
  /// neither.
  bool hasEmptyLabelsFile() const {
    const QFileInfo file(mOutputs["ACTIVITIES"].toString());
    return file.size() == 0 || (file.suffix() == "ods" && mShowings.empty());
  }

  bool saveAndReopen() {
    QgsProject *project = QgsProject::instance();
    const QString path = mFolder.filePath(mDice.named("project").oneOf({"film.qgz", "film.qgs"}));
    const bool isSaved = project->write(path);
    project->clear();
    const bool isBack = isSaved && project->read(path) && layer(mLabelsId) &&
                        (layer(mLabelsId)->isValid() || hasEmptyLabelsFile()) && layer(mCameraId) &&
                        layer(mCameraId)->isValid();
    if (!isBack)
      mOutcome.faults << "Lost project: it does not open again with its labels and camera. " +
                             project->error();
    return isBack;
  }

  /// The frames are then judged with what the clicks have left. Labels in a spreadsheet are not played in the
  /// panel.
  void clickInPanel() {
    if (mShowings.empty() || !layer(mLabelsId)->isSpatial())
      return;
    mOutcome.faults << faultsOfClicks(mDice.named("clicks"), *layer(mLabelsId), *layer(mCameraId),
                                      mOutcome.log);
    mShowings = rowsIn(mOutputs["ACTIVITIES"].toString());
  }

  QVariantMap exportParameters() const {
    return with(
        optionsFor("exportanimation", mScript.options),
        {{"ACTIVITIES", hasEmptyLabelsFile() ? mOutputs["ACTIVITIES"] : mLabelsId}, {"CAMERA", mCameraId}});
  }

  /// Two frames with the script's own options, as a video or as images.
  void exportAsDrawn() {
    Dice dice = mDice.named("export");
    QVariantMap parameters = exportParameters();
    const double from = dice.below(cameraOf(layer(mCameraId)).camera.period().length() - 1000) / 1000.0;
    parameters.insert({{"FROM", from}, {"TO", from + 1.5 / parameters.value("FPS", 25).toDouble()}});
    if (dice.chance(0.25))
      parameters["VIDEO"] = mFolder.filePath(dice.oneOf({"film.mp4", "film.mov", "film.webm", "film.gif"}));
    else
      parameters["FRAMES"] = mFolder.filePath("film");
    if (dice.chance(0.2))
      parameters["BACKGROUND"] = QStringList(QgsProject::instance()->mapLayers().keys());
    const std::unique_ptr<Call> exported = call("exportanimation", parameters);
    if (!namesItsCause(exported->error(), "exportanimation") && succeeded(*exported, "export") &&
        (*exported)["FRAME_COUNT"].toInt() < 2)
      mOutcome.faults << "Failed export: it has fewer than the two frames that were asked for.";
  }

  /// Labels in a spreadsheet have their style in a file beside it.
  void recolor(const Palette &palette) {
    if (layer(mLabelsId)->isSpatial()) {
      palette.applyTo(*layer(mLabelsId));
      return;
    }
    const QString style = layer(mLabelsId)->styleURI();
    // A style loads only into a layer of its own geometry, and moving labels are lines.
    for (const char *geometry : {"Point", "LineString"}) {
      QgsVectorLayer carrier(geometry, "style", "memory");
      bool succeeds = false;
      carrier.loadNamedStyle(style, succeeds);
      if (succeeds) {
        palette.applyTo(carrier);
        carrier.saveNamedStyle(style, succeeds);
        return;
      }
    }
    mOutcome.faults << "Lost style: the labels have none that loads from " + style;
  }

  /// The labels alone, in frames that are spread over the whole film.
  void exportLabelsAndJudge() {
    constexpr int kFrames = 4;
    const MapCamera camera = cameraOf(layer(mCameraId));
    const Time step = camera.camera.period().length() / kFrames;
    std::vector<Time> times{mDice.named("frames").below(step)};
    while (times.size() < kFrames)
      times.push_back(times.back() + step);
    const Palette palette(mShowings, times);
    recolor(palette);
    const QDir frames(mFolder.filePath("labels"));
    const std::unique_ptr<Call> exported =
        call("exportanimation", with(exportParameters(), {{"CONTENT", 1},
                                                          {"HANDLES", 0},
                                                          {"FROM", toSeconds(times.front())},
                                                          {"FPS", 1 / toSeconds(step)},
                                                          {"FRAMES", frames.path()}}));
    if (!succeeded(*exported, "export of the labels"))
      return;
    const bool is720p = mScript.options.value("SIZE") == 1;
    const double resolution = is720p ? 720.0 / std::min(camera.camera.width(), camera.camera.height())
                                     : mScript.options.value("RESOLUTION", 1).toDouble();
    for (int index = 0; index < kFrames; ++index) {
      const QImage frame(frames.filePath(QString("frame_%1.png").arg(index, 6, 10, QChar('0'))));
      if (frame.isNull())
        mOutcome.faults << QString("Failed export of the labels: frame %1 is missing.").arg(index);
      const Ink ink(frame, palette);
      mOutcome.labelsDrawn += int(ink.ofLabel.size());
      mOutcome.faults << faultsOfFrame(ink, resolution, times[index], mScript, camera, mShowings);
    }
  }

  Dice mDice;
  QDir mFolder;
  Script mScript;
  DrawnEdits mEdits;
  Outcome mOutcome;
  std::optional<Algorithm::Finished> mFinished;

  // These are of the latest plan.
  QVariantMap mOutputs;
  QString mCameraId;
  QString mLabelsId;
  StoredRows mPresences;
  StoredRows mShowings;
};

} // namespace tl::test::combinations
