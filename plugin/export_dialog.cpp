#include "plugin/export_dialog.h"

#include "plugin/algorithm_dialog.h"
#include "plugin/free_path.h"

#include <qgsproject.h>

#include <QDir>
#include <QJsonDocument>
#include <QPointer>

#include <numeric>

namespace tl {
namespace {

constexpr auto kExportAlgorithm = "exportanimation";
constexpr auto kExportScope = "temporal_labeling_export";
constexpr auto kExportKey = "settings";
/// FROM and TO are not among these, since a trial of two seconds would cut the next film short. Nor is
/// LAYOUT, since each film has the one that it was planned with.
constexpr std::array kRememberedOptions{"SIZE",  "RESOLUTION", "FPS",     "FADE",    "MARKER",
                                        "TRAIL", "CREDIT",     "CONTENT", "HANDLES", "QUALITY"};
constexpr std::array kFilmDestinations{"VIDEO", "FRAMES"};

QVariantMap rememberedSettings() {
  return QJsonDocument::fromJson(QgsProject::instance()->readEntry(kExportScope, kExportKey).toUtf8())
      .toVariant()
      .toMap();
}

/// Returns the ratio of a frame that is not wider than high, such as "9:16", and else an empty text.
QString uprightShapeOf(QSize view) {
  if (view.isEmpty() || view.width() > view.height())
    return {};
  const int divisor = std::gcd(view.width(), view.height());
  constexpr int kLargestPlainTerm = 99;
  if (view.height() / divisor > kLargestPlainTerm)
    return {};
  return QStringLiteral("%1:%2").arg(view.width() / divisor).arg(view.height() / divisor);
}

/// Returns the path of a project's first video, which lies beside the project if that is saved.
QString firstVideoPath() {
  const QgsProject *project = QgsProject::instance();
  const QDir folder(project->homePath().isEmpty() ? QDir::homePath() : project->homePath());
  return folder.filePath((project->baseName().isEmpty() ? Text::tr("film") : project->baseName()) + ".mp4");
}

QString pathIn(const QVariant &destination) {
  return destination.userType() == qMetaTypeId<QgsProcessingOutputLayerDefinition>()
             ? destination.value<QgsProcessingOutputLayerDefinition>().sink.staticValue().toString()
             : destination.toString();
}

} // namespace

QVariant ExportDialog::destinationFor(const QVariant &chosen) const {
  if (chosen.toString().isEmpty())
    return {};
  if (chosen == QgsProcessing::TEMPORARY_OUTPUT)
    return chosen;
  QFileInfo path(QgsProject::instance()->readPath(chosen.toString()));
  // The project may have come from another computer.
  if (!path.dir().exists())
    path = QFileInfo(QFileInfo(firstVideoPath()).dir(), path.fileName());
  return freePathBeside(path.absoluteFilePath(), mShape);
}

void ExportDialog::open(const QVariantMap &ofFilm, QSize view) {
  const QVariantMap remembered = rememberedSettings();
  mShape = uprightShapeOf(view);
  mOfFilm = ofFilm;
  mOffered = ofFilm;
  for (const char *name : kRememberedOptions) {
    if (remembered.contains(name))
      mOffered[name] = remembered[name];
  }
  mOffered["VIDEO"] = destinationFor(remembered.value("VIDEO", firstVideoPath()));
  if (const QVariant frames = destinationFor(remembered["FRAMES"]); frames.isValid())
    mOffered["FRAMES"] = frames;
  const QPointer<ExportDialog> self(this);
  ++mOpenDialogs;
  openDialog(kExportAlgorithm, QVariantMap(mOffered), mMainWindow);
  if (self)
    --mOpenDialogs;
}

void ExportDialog::hear(const Algorithm::Finished &run) {
  if (mOpenDialogs == 0 || run.name != kExportAlgorithm)
    return;
  QVariantMap settings = rememberedSettings();
  for (const char *name : kRememberedOptions) {
    // What follows from the plan is not the user's choice, and may be wrong for the next film.
    const QVariant value = run.parameters.value(name);
    if (value.toString().isEmpty() || value == mOfFilm.value(name))
      settings.remove(name);
    else
      settings[name] = value;
  }
  for (const char *name : kFilmDestinations) {
    const QString given = pathIn(run.parameters.value(name));
    if (given.isEmpty() || given == QgsProcessing::TEMPORARY_OUTPUT) {
      settings[name] = given;
      continue;
    }
    // A name that we have numbered is not remembered, or the numbers would pile up.
    if (QFileInfo(given) != QFileInfo(mOffered.value(name).toString()))
      settings[name] = QgsProject::instance()->writePath(run.results.value(name, given).toString());
    // The dialog stays open, and its next run must not write over this film.
    mOffered[name] = destinationFor(settings.value(name, firstVideoPath()));
    changeOpenDialogs(kExportAlgorithm, {{name, mOffered[name]}}, mMainWindow);
  }
  QgsProject::instance()->writeEntry(
      kExportScope, kExportKey,
      QString::fromUtf8(QJsonDocument::fromVariant(settings).toJson(QJsonDocument::Compact)));
}

} // namespace tl
