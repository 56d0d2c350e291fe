#include "plugin/editing/reasons.h"

#include <qgsexpressioncontextutils.h>
#include <qgsrulebasedlabeling.h>

namespace tl {
namespace {

/// A scale of 0 heeds no range.
bool isInRange(double scale, double zoomedIn, double zoomedOut) {
  return scale == 0 || (scale >= zoomedIn && (zoomedOut == 0 || scale <= zoomedOut));
}

bool labelsAt(double scale, const QgsPalLayerSettings &settings) {
  return !settings.scaleVisibility || isInRange(scale, settings.maximumScale, settings.minimumScale);
}

bool labelsAt(double scale, const QgsRuleBasedLabeling::Rule &rule, const QgsExpressionContext &feature) {
  if (!rule.active() || !isInRange(scale, rule.maximumScale(), rule.minimumScale()) ||
      (!rule.isElse() && !rule.filterExpression().isEmpty() &&
       !QgsExpression(rule.filterExpression()).evaluate(&feature).toBool()))
    return false;
  return (rule.settings() && labelsAt(scale, *rule.settings())) ||
         std::ranges::any_of(rule.children(),
                             [&](const auto *child) { return labelsAt(scale, *child, feature); });
}

bool isOutOfScaleRange(const QgsVectorLayer &layer, QgsFeatureId id, double scale) {
  if (!layer.isInScaleRange(scale))
    return true;
  const auto *rules = dynamic_cast<const QgsRuleBasedLabeling *>(layer.labeling());
  if (!rules)
    return layer.labeling() && !labelsAt(scale, layer.labeling()->settings());
  QgsExpressionContext feature(QgsExpressionContextUtils::globalProjectLayerScopes(&layer));
  feature.setFeature(layer.getFeature(id));
  return labelsAt(0, *rules->rootRule(), feature) && !labelsAt(scale, *rules->rootRule(), feature);
}

/// Returns why a subject has no presence now, as the rest of a sentence.
QString absenceOf(const Subject &subject, const FilmMoment &moment, const QList<QgsVectorLayer *> &layers) {
  const Film &film = moment.film();
  if (std::ranges::any_of(film.labels().leftOut, [&](const auto &left) {
        return left.span.contains(moment.time()) && left.facts.key == subject.facts.key;
      }))
    return Text::tr("it was thinned out, as it lies too deep under heavier neighbours at this zoom");
  const bool isInView = subject.anchor && film.camera()->camera.frame().contains(
                                              Box().moved(moment.view().toScreen(*subject.anchor)));
  if (!isInView)
    return Text::tr("it is not in view");
  const double scale = film.camera()->settingsAt(moment.time()).scale();
  const QString scaleWords = QLocale().toString(qRound64(scale));
  const auto layer = std::ranges::find(layers, subject.facts.layer, &QgsMapLayer::name);
  if (layer == layers.end())
    return Text::tr("the film's scale, 1:%1, is outside its scale range, or its name does not fit here")
        .arg(scaleWords);
  return isOutOfScaleRange(**layer, subject.facts.feature.toLongLong(), scale)
             ? Text::tr("the film's scale, 1:%1, is outside its scale range").arg(scaleWords)
             : Text::tr("its layer gives it no label now. It may have no text or weight, belong to another "
                        "time, or have no place that fits");
}

} // namespace

QString stateOf(const Subject &subject, const FilmMoment &moment, const QList<QgsVectorLayer *> &layers) {
  const Film &film = moment.film();
  if (const int showing = moment.showingOf(subject); showing >= 0)
    return Text::tr("“%1” is shown from %2 to %3 s.")
        .arg(subject.name(), QString::number(toSeconds(film.showings()[showing].span.start), 'f', 1),
             QString::number(toSeconds(film.showings()[showing].span.end), 'f', 1));
  const Hindrance hindrance = hindranceOf(moment.presencesOf(subject), {moment.time(), moment.time() + 1},
                                          moment.instance(), film.showings(), film.rules());
  return Text::tr("“%1” is not shown: %2.")
      .arg(subject.name(), hindrance.kind == Hindrance::Kind::NotInView ? absenceOf(subject, moment, layers)
                                                                        : film.edits().wordsFor(hindrance));
}

} // namespace tl
