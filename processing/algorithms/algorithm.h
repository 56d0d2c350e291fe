#pragma once

#include "processing/algorithms/parameters/arguments.h"
#include "processing/algorithms/parameters/parameters.h"
#include "processing/film/film.h"
#include "processing/film/request.h"
#include "processing/output/writing/outputs.h"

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
  /// Returns the files that the job reads although no parameter names them.
  virtual std::vector<Use> otherInputs() const { return {}; }
  /// Returns the film that it has planned with its camera, or null.
  virtual std::shared_ptr<const Film> film() const { return nullptr; }
};

/// All that differs between our algorithms.
struct Recipe {
  QString name;
  QString title;
  bool isStep = false; ///< Whether it is one of the single steps.
  QString help;
  std::function<void(const Parameters &)> declare;
  std::function<std::unique_ptr<Job>(const Arguments &)> prepare;
  /// Only an algorithm that plans a whole film has this.
  std::function<Request(const Arguments &)> readRequest = {};
};

template <typename ConcreteJob>
Recipe recipeOf(const QString &name, const QString &title, bool isStep, const QString &help) {
  return {.name = name,
          .title = title,
          .isStep = isStep,
          .help = help,
          .declare = &ConcreteJob::declare,
          .prepare = [](const Arguments &arguments) {
            return std::make_unique<ConcreteJob>(arguments, arguments.run());
          }};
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

/// Runs a recipe in the Processing framework, and turns every failure into a message.
class Algorithm : public QgsProcessingAlgorithm {
public:
  explicit Algorithm(Recipe recipe) : mRecipe(std::move(recipe)) {}

  /// A run that has succeeded.
  struct Finished {
    QString name;
    QVariantMap parameters;
    QVariantMap results;
    /// Only an algorithm that plans a whole film gives the members below.
    std::shared_ptr<const Film> film;
    Selections selections;
  };
  /// Hears of those runs in the open project that end on the main thread, before their layers load.
  static std::function<void(const Finished &)> &listener();

  bool plansWholeFilm() const { return bool(mRecipe.readRequest); }
  /// Returns what these parameters ask for, without running anything. The algorithm must be one that plans a
  /// whole film. Fails as a run would if a parameter is wrong.
  Request requestOf(const QVariantMap &parameters, const Run &run) const {
    return mRecipe.readRequest(Arguments(*this, parameters, run));
  }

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
  Run runOf(const QVariantMap &parameters, QgsProcessingContext &context,
            QgsProcessingFeedback &feedback) const;

  Recipe mRecipe;
  Selections mSelections;
  std::unique_ptr<Job> mJob;
  std::unique_ptr<Destinations> mDestinations;
  std::exception_ptr mFailure;
  std::optional<Finished> mFinished;
};

} // namespace tl
