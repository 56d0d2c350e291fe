#pragma once

#include "processing/qgis/qgis_versions.h"

#include <qgsprocessingoutputs.h>

#include <functional>
#include <optional>

namespace tl {

/// An option that is left to the preset keeps its default under this key of its metadata.
constexpr auto kFallbackKey = "temporal_labeling_fallback";

/// Returns the value of a parameter to which neither the user nor a preset gives one.
inline QVariant fallbackOf(const QgsProcessingParameterDefinition &definition) {
  return definition.metadata().value(kFallbackKey, definition.defaultValue());
}

/// Declares an algorithm's parameters, each with its help, and its results that are not layers.
class Parameters {
public:
  using Sink = std::function<void(std::unique_ptr<QgsProcessingParameterDefinition>)>;
  using ResultSink = std::function<void(std::unique_ptr<QgsProcessingOutputDefinition>)>;

  Parameters(Sink sink, ResultSink results) : mSink(std::move(sink)), mResults(std::move(results)) {}

  /// What is declared through the result goes under "Advanced".
  Parameters advanced() const {
    Parameters changed = *this;
    changed.mAdvanced = true;
    return changed;
  }
  /// Of the inputs that are declared through the result, only these stay outside "Advanced". Name what a
  /// first film needs, and no more than a dialog shows without scrolling.
  Parameters withFirstScreen(const QStringList &names) const {
    Parameters changed = *this;
    changed.mFirstScreen = names;
    return changed;
  }
  /// Use this for an algorithm that no release had: what its dialog would start from is its default.
  Parameters withBetterDefaults() const {
    Parameters changed = *this;
    changed.mHasBetterDefaults = true;
    return changed;
  }

  /// Use this for a parameter that a release did not have. It is optional, or QGIS would call older models
  /// invalid, and its default keeps them as they were. The dialog may start from a better value.
  Parameters added(const QVariant &dialogValue = {}) const {
    Parameters changed = *this;
    changed.mIsAdded = true;
    changed.mDialogValue = dialogValue;
    return changed;
  }

  Parameters startingFrom(const QVariant &dialogValue) const {
    Parameters changed = *this;
    changed.mDialogValue = dialogValue;
    return changed;
  }

  /// The dialog starts from this value, but it never becomes the default of a script.
  Parameters onlyInDialogs(const QVariant &dialogValue) const {
    Parameters changed = startingFrom(dialogValue);
    changed.mHasBetterDefaults = false;
    return changed;
  }

  /// Use this for an option that a preset may set. It starts empty, so that a value in it is always the
  /// user's own. Its default holds only if no preset gives it a value, and `fallbackOf` returns that.
  Parameters leftToPreset() const {
    Parameters changed = *this;
    changed.mIsLeftToPreset = true;
    return changed;
  }

  /// Use this for a parameter that scripts and models may still give, but that no dialog shows.
  Parameters hidden() const {
    Parameters changed = *this;
    changed.mIsHidden = true;
    return changed;
  }

  template <typename Definition, typename... Arguments>
  void add(const QString &help, Arguments &&...arguments) const {
    auto definition = std::make_unique<Definition>(std::forward<Arguments>(arguments)...);
    definition->setHelp(help);
    definition->setGuiDefaultValueOverride(mDialogValue);
    if (mIsAdded && mHasBetterDefaults && mDialogValue.isValid())
      definition->setDefaultValue(mDialogValue);
    if (mIsLeftToPreset) {
      definition->metadata().insert(kFallbackKey, definition->defaultValue());
      definition->setDefaultValue({});
      definition->setGuiDefaultValueOverride({});
    }
    if (mIsHidden)
      definition->setFlags(definition->flags() | compat::kHidden);
    if (mIsAdded || mIsLeftToPreset)
      definition->setFlags(definition->flags() | compat::kOptional);
    if (mFirstScreen && !definition->isDestination() ? !mFirstScreen->contains(definition->name())
                                                     : mAdvanced)
      definition->setFlags(definition->flags() | compat::kAdvanced);
    mSink(std::move(definition));
  }
  template <typename Definition = QgsProcessingOutputNumber>
  void result(const QString &name, const QString &title) const {
    mResults(std::make_unique<Definition>(name, title));
  }

  /// With no default the number is optional.
  void number(const QString &name, const QString &title, const QVariant &fallback, double least, double most,
              const QString &help) const {
    add<QgsProcessingParameterNumber>(help, name, title, compat::kDouble, fallback, !fallback.isValid(),
                                      least, most);
  }
  void integer(const QString &name, const QString &title, int fallback, int least, int most,
               const QString &help) const {
    add<QgsProcessingParameterNumber>(help, name, title, compat::kInteger, fallback, false, least, most);
  }
  void flag(const QString &name, const QString &title, const QString &help, bool fallback = false) const {
    add<QgsProcessingParameterBoolean>(help, name, title, fallback);
  }
  void choice(const QString &name, const QString &title, const QStringList &options, int fallback,
              const QString &help) const {
    add<QgsProcessingParameterEnum>(help, name, title, options, false, fallback);
  }
  void expression(const QString &name, const QString &title, const QString &help,
                  const QString &layer = {}) const {
    add<QgsProcessingParameterExpression>(help, name, title, QVariant(), layer, true);
  }
  void field(const QString &name, const QString &title, const QString &layer, const QString &help) const {
    add<QgsProcessingParameterField>(help, name, title, QVariant(), layer, compat::kAnyField, false, true);
  }
  void dateTime(const QString &name, const QString &title, const QString &help) const {
    add<QgsProcessingParameterDateTime>(help, name, title, compat::kDateTime, QVariant(), true);
  }
  void crs(const QString &title, const QString &help) const {
    add<QgsProcessingParameterCrs>(help, "CRS", title, QVariant(), true);
  }
  void source(const QString &name, const QString &title, const QList<int> &types, const QString &help) const {
    add<QgsProcessingParameterFeatureSource>(help, name, title, types);
  }
  void table(const QString &name, const QString &title, const QString &help) const {
    source(name, title, {int(compat::kAnyTable)}, help);
  }
  void layers(const QString &name, const QString &title, compat::SourceType type, bool optional,
              const QString &help) const {
    add<QgsProcessingParameterMultipleLayers>(help, name, title, type, QVariant(), optional);
  }

  enum class Made { ByDefault, OnRequest };
  /// Left out of a call, an output that is made by default becomes a temporary layer.
  void sink(const QString &name, const QString &title, compat::SourceType type, Made made,
            const QString &help) const {
    const bool byDefault = made == Made::ByDefault;
    add<QgsProcessingParameterFeatureSink>(help, name, title, type,
                                           byDefault ? QVariant(QgsProcessing::TEMPORARY_OUTPUT) : QVariant(),
                                           true, byDefault);
  }

private:
  Sink mSink;
  ResultSink mResults;
  bool mAdvanced = false;
  std::optional<QStringList> mFirstScreen;
  bool mHasBetterDefaults = false;
  bool mIsAdded = false;
  bool mIsLeftToPreset = false;
  bool mIsHidden = false;
  QVariant mDialogValue;
};

} // namespace tl
