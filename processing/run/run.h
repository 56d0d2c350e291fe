#pragma once

#include "core/run/control.h"
#include "processing/qgis/messages.h"
#include "processing/qgis/qgis_versions.h"
#include "processing/run/mixed_shapes.h"

#include <qgsprocessingalgorithm.h>
#include <qgsprocessingcontext.h>

#include <optional>

namespace tl {

/// One call of an algorithm: its parameters by name, and the way back to the user.
class Run {
public:
  Run(const QgsProcessingAlgorithm &algorithm, const QVariantMap &parameters, QgsProcessingContext &context,
      QgsProcessingFeedback &feedback)
      : mAlgorithm(algorithm), mParameters(parameters), mContext(context), mFeedback(feedback) {}

  const QgsProcessingAlgorithm &algorithm() const { return mAlgorithm; }
  const QVariantMap &parameters() const { return mParameters; }
  QgsProcessingContext &context() const { return mContext; }
  const QgsProcessingParameterDefinition *definition(const QString &name) const {
    return mAlgorithm.parameterDefinition(name);
  }

  /// Whether the user gave a value that is not blank.
  bool isSet(const QString &name) const;
  QVariant valueOrDefault(const QString &name) const;
  /// The value itself, or what it gives if it is data-defined.
  QVariant evaluated(const QVariant &value) const;
  /// Fails outside the parameter's range, which QGIS does not check for every caller.
  double number(const QString &name) const;
  double numberOr(const QString &name, double fallback) const {
    return isSet(name) ? number(name) : fallback;
  }
  int integer(const QString &name) const { return int(number(name)); }
  int choice(const QString &name) const;
  bool flag(const QString &name) const;
  /// A field name or an expression; empty if not set.
  QString text(const QString &name) const;
  /// A date and time as Unix seconds. With no zone it is UTC, like the Temporal Controller's.
  std::optional<double> unixSeconds(const QString &name) const;
  /// Invalid if not set.
  QgsCoordinateReferenceSystem crs(const QString &name) const;
  /// Gets an item of a parameter and its layer, which may be null. May return a layer to use in its stead.
  using Substitute = std::function<QgsMapLayer *(const QVariant &, QgsMapLayer *)>;
  /// Opens an item before QGIS tries to, or returns null.
  using Opener = std::function<QgsMapLayer *(const QVariant &)>;
  /// Each once. A file that the run itself opens gets the style that is stored with it, and brings all its
  /// folders.
  QList<QgsMapLayer *> layers(const QString &name, const Substitute &substitute = {},
                              const Opener &opener = {}) const;
  /// A layer, and the other folders of its file if the run itself has opened that. `name` is the parameter's.
  QList<QgsMapLayer *> withOtherFolders(const QString &name, QgsMapLayer &first) const;
  /// The layers, each followed by one for every other kind of geometry that it holds.
  QList<QgsMapLayer *> withOtherKinds(const QList<QgsMapLayer *> &layers, MixedShapeUse use) const;
  /// Whether the layer is a file or a table that was opened for this run, and is in no project.
  bool hasOpened(const QgsMapLayer &layer) const;
  /// Whether a script gave the layer as a source with "selected features only".
  bool wantsSelectionOf(const QString &name, const QgsMapLayer &layer) const;

  /// Lets one part of a job leave a fact for another, while the job is made.
  void note(const QString &fact) const { mNotes << fact; }
  bool hasNoted(const QString &fact) const { return mNotes.contains(fact); }

  void info(const QString &message) const { mFeedback.pushInfo(message); }
  void warn(const QString &message) const { mFeedback.pushWarning(message); }
  /// Shows what the run is doing.
  void announce(const QString &text) const { mFeedback.setProgressText(text); }
  /// How many cores QGIS's settings allow.
  int cores() const;
  bool isCancelled() const;
  /// Throws Cancelled.
  void checkCancelled() const;
  /// Begins a step that moves the progress bar between two percentages.
  Control step(const QString &title, double from, double to) const;

private:
  QList<QgsMapLayer *> layersIn(const QString &name, const QVariant &item) const;

  const QgsProcessingAlgorithm &mAlgorithm;
  const QVariantMap &mParameters;
  QgsProcessingContext &mContext;
  QgsProcessingFeedback &mFeedback;
  mutable QSet<QString> mNotes;
};

bool takesLayers(const QgsProcessingParameterDefinition &definition);

/// QGIS 3.22 names all layers that it opens from one file after the file.
void nameAfterTable(QgsMapLayer &layer);

/// The layer of a value that may also say which of its features to use.
QVariant wholeLayerOf(const QVariant &value);

} // namespace tl
