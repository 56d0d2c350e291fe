#pragma once

#include "core/run/control.h"
#include "processing/qgis/messages.h"
#include "processing/qgis/qgis_versions.h"

#include <optional>
#include <qgsprocessingcontext.h>
#include <qgsprocessingfeedback.h>

namespace tl {

/// Holds the surroundings of one piece of work: its project and open layers, and the way back to the user.
class Run {
public:
  /// Makes the variables and functions that the user's expressions may use. The source may be null.
  using ExpressionMaker = std::function<QgsExpressionContext(QgsProcessingFeatureSource *)>;

  /// Turns a message into the words that the user reads.
  using Wording = std::function<QString(const QString &)>;

  /// With no maker, expressions get the variables of QGIS and of the project.
  Run(QgsProcessingContext &context, QgsProcessingFeedback &feedback, ExpressionMaker makeExpressions = {},
      Wording wording = std::identity())
      : mContext(context), mFeedback(feedback), mMakeExpressions(std::move(makeExpressions)),
        mWording(std::move(wording)) {}

  /// Returns the same run with another way back to the user.
  Run reportingTo(QgsProcessingFeedback &feedback) const {
    return {mContext, feedback, mMakeExpressions, mWording};
  }

  /// Returns the same run, which also adds each of its warnings to a list. The list must outlive it.
  Run keepingWarningsIn(QStringList &warnings) const {
    Run run = *this;
    run.mKeptWarnings = &warnings;
    return run;
  }

  QgsProcessingContext &context() const { return mContext; }
  QgsExpressionContext expressionsFor(QgsProcessingFeatureSource *source = nullptr) const;

  /// Lets one part of a job leave a fact for another, while the job is made.
  void note(const QString &fact) const { mNotes << fact; }
  bool hasNoted(const QString &fact) const { return mNotes.contains(fact); }

  void info(const QString &message) const { mFeedback.pushInfo(mWording(message)); }
  void warn(const QString &message) const {
    mFeedback.pushWarning(mWording(message));
    if (mKeptWarnings)
      *mKeptWarnings << message;
  }
  /// Shows what the run is doing.
  void announce(const QString &text) const { mFeedback.setProgressText(text); }
  /// Returns how many cores QGIS's settings allow.
  int cores() const;
  bool isCancelled() const;
  /// Throws Cancelled if the user has cancelled the run.
  void checkCancelled() const;
  /// Begins a step that moves the progress bar between two percentages.
  Control step(const QString &title, double from, double to) const;

private:
  QgsProcessingContext &mContext;
  QgsProcessingFeedback &mFeedback;
  ExpressionMaker mMakeExpressions;
  Wording mWording;
  QStringList *mKeptWarnings = nullptr;
  mutable QSet<QString> mNotes;
};

} // namespace tl
