#pragma once

#include "processing/film/edits/built_film.h"
#include "processing/output/writing/outputs.h"
#include "processing/run/parameters.h"

namespace tl {

/// The work of one run. It is made on the thread that owns the layers, where it takes all that it needs of
/// them, and then does its work in the background.
class Job {
public:
  Job() = default;
  Job(const Job &) = delete;
  Job &operator=(const Job &) = delete;
  virtual ~Job() = default;
  virtual void process(const Run &run, Outputs &outputs) = 0;
  /// What it reads that no parameter names.
  virtual std::vector<Use> otherInputs() const { return {}; }
  /// False if its parameters were given for a run that read more tables than it does.
  virtual bool readsAllTables() const { return true; }
  /// Null unless it has built one.
  const std::shared_ptr<const BuiltFilm> &film() const { return mFilm; }

protected:
  void keep(BuiltFilm film) { mFilm = std::make_shared<const BuiltFilm>(std::move(film)); }

private:
  std::shared_ptr<const BuiltFilm> mFilm;
};

/// All that differs between our algorithms.
struct Recipe {
  QString name;
  QString title;
  bool isStep = false; ///< One of the single steps, for those who want to look between them.
  QString help;
  std::function<void(const Parameters &)> declare;
  std::function<std::unique_ptr<Job>(const Run &)> prepare;
};

template <typename ConcreteJob>
Recipe recipeOf(QString name, QString title, bool isStep, QString help) {
  return {std::move(name),
          std::move(title),
          isStep,
          std::move(help),
          &ConcreteJob::declare,
          [](const Run &run) { return std::make_unique<ConcreteJob>(run); }};
}

Recipe labelRouteRecipe();
Recipe labelTourRecipe();
Recipe labelTimelineRecipe();
Recipe exportAnimationRecipe();
Recipe buildCameraRecipe();
Recipe buildTourRecipe();
Recipe buildInstanceRecipe();
Recipe solveRecipe();
Recipe validateRecipe();
Recipe compareRecipe();
/// For the panel, and not in the toolbox: it builds the film of a whole job's parameters and a stored CAMERA,
/// and has no outputs.
Recipe rebuildRecipe();

/// Runs a recipe in the Processing framework, and turns every failure into a message.
class Algorithm : public QgsProcessingAlgorithm {
public:
  explicit Algorithm(Recipe recipe) : mRecipe(std::move(recipe)) {}

  /// A run that has succeeded.
  struct Finished {
    QString name;
    QVariantMap parameters;
    QVariantMap results;
    std::shared_ptr<const BuiltFilm> film; ///< May be null.
  };
  /// Hears of those runs in the open project that end on the main thread, before their layers load.
  static std::function<void(const Finished &)> &listener();

  /// Between the run and its post-processing; null if it failed.
  std::shared_ptr<const BuiltFilm> film() const { return mFinished ? mFinished->film : nullptr; }

  QString name() const override { return mRecipe.name; }
  QString displayName() const override { return mRecipe.title; }
  QString group() const override {
    return mRecipe.isStep ? Text::tr("Single steps") : Text::tr("Animations");
  }
  QString groupId() const override { return mRecipe.isStep ? "steps" : "animations"; }
  QString shortHelpString() const override { return mRecipe.help; }
  QString shortDescription() const override { return mRecipe.help.section('\n', 0, 0); }
  QStringList tags() const override {
    return Text::tr("label,animation,temporal,flicker,route,tour,video").split(',');
  }
  QIcon icon() const override;
  QString svgIconPath() const override;
  bool checkParameterValues(const QVariantMap &parameters, QgsProcessingContext &context,
                            QString *message) const override;

protected:
  QgsProcessingAlgorithm *createInstance() const override {
    return std::make_unique<Algorithm>(mRecipe).release();
  }
  void initAlgorithm(const QVariantMap &configuration) override;
  bool prepareAlgorithm(const QVariantMap &parameters, QgsProcessingContext &context,
                        QgsProcessingFeedback *feedback) override;
  QVariantMap processAlgorithm(const QVariantMap &parameters, QgsProcessingContext &context,
                               QgsProcessingFeedback *feedback) override;
  QVariantMap postProcessAlgorithm(QgsProcessingContext &context, QgsProcessingFeedback *feedback) override;

private:
  Recipe mRecipe;
  std::unique_ptr<Job> mJob;
  std::unique_ptr<Destinations> mDestinations;
  std::exception_ptr mFailure;
  std::optional<Finished> mFinished;
};

} // namespace tl
