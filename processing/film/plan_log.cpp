#include "processing/film/plan_log.h"

#include "processing/film/fades.h"

#include <numeric>

namespace tl {
namespace {

void warnOfOverlappingPins(const FilmLabels &labels, const Instance &edited, const Showings &showings,
                           const Run &run) {
  constexpr int kMostNamed = 10;
  const auto &presences = edited.presences();
  Showings pins;
  std::ranges::copy_if(showings, std::back_inserter(pins),
                       [&](const Showing &showing) { return presences[showing.presence].pinned; });
  QSet<QPair<int, int>> pairs;
  forEachEncounter(labels.instance, pins, [&](int first, int second, Span span) {
    const QPair<int, int> pair(presences[pins[first].presence].label, presences[pins[second].presence].label);
    if (pairs.contains(pair))
      return;
    pairs << pair;
    if (pairs.size() <= kMostNamed)
      run.warn(
          Text::tr("The pinned labels “%1” and “%2” overlap from %3 s on. Both are shown.")
              .arg(labels.labelName(pair.first), labels.labelName(pair.second), secondsText(span.start)));
  });
  if (pairs.size() > kMostNamed)
    run.warn(Text::tr("%1 more pairs of pinned labels overlap.").arg(pairs.size() - kMostNamed));
}

bool movesIn(Span span, const Camera &camera) {
  const View first = camera.at(double(span.start));
  return std::ranges::any_of(std::array{span.start + span.length() / 2, span.end}, [&](Time time) {
    const View view = camera.at(double(time));
    return view.centre != first.centre || view.pixelSize != first.pixelSize ||
           view.rotation != first.rotation || view.tilt != first.tilt;
  });
}

/// Warns of the times at which labels come into view, but all leave it again before any could be shown.
void warnOfHaste(const Film &film, const Run &run) {
  const Instance &instance = film.instance();
  const Time minDuration = film.rules().minDuration;
  constexpr int kLeastLabels = 3; // Fewer may just graze the edge of a slow view.
  std::vector<Span> lasting;
  for (const Presence &presence : instance.presences()) {
    if (presence.span.length() >= minDuration)
      lasting.push_back(presence.span);
  }
  std::vector<Span> starts;
  for (const Instance::Visit &visit : instance.visits()) {
    // Brief events have had a warning of their own.
    if (!film.labels().briefLabels.contains(visit.label))
      starts.push_back(visit.span);
  }
  std::ranges::sort(starts);
  QStringList times;
  bool isCameraToBlame = film.camera() != nullptr;
  for (const Span bare : complement(merged(lasting), instance.extent())) {
    const std::span passing(std::ranges::lower_bound(starts, bare.start, {}, &Span::start),
                            std::ranges::lower_bound(starts, bare.end, {}, &Span::start));
    const Span span =
        std::accumulate(passing.begin(), passing.end(), Span(), std::mem_fn(&Span::hull)).intersection(bare);
    if (std::ssize(passing) < kLeastLabels || 2 * span.length() < minDuration)
      continue;
    times << Text::tr("from %1 to %2 s")
                 .arg(toSeconds(span.start), 0, 'f', 1)
                 .arg(toSeconds(span.end), 0, 'f', 1);
    isCameraToBlame = isCameraToBlame && movesIn(span, film.camera()->camera);
  }
  if (times.isEmpty())
    return;
  QString warning = Text::tr("The film is too fast for labels %1: none is there for MIN_DURATION, %2 s. Slow "
                             "it down, keep brief events with EVENT_TIME, or lower MIN_DURATION.");
  if (isCameraToBlame)
    warning =
        Text::tr("The camera is too fast for labels %1: none stays in view for MIN_DURATION, %2 s. Slow it "
                 "down or zoom out there, or lower MIN_DURATION.");
  run.warn(warning.arg(times.mid(0, 10).join(", ") + (times.size() > 10 ? ", …" : ""),
                       QString::number(toSeconds(minDuration))));
}

void logProof(const FilmLabels &labels, const Solution &solution, const Run &run) {
  if (solution.optimal)
    run.info(Text::tr("This schedule is proven optimal."));
  else if (const auto gap = solution.gap(); gap && labels.instance.thinned() > 0)
    run.info(
        Text::tr("This schedule is within %1% of the best possible for the labels that were kept. The bound "
                 "says nothing of the %2 that were left out.")
            .arg(QString::number(std::ceil(*gap * 10000) / 100), QString::number(labels.instance.thinned())));
  else if (gap)
    run.info(
        Text::tr("This schedule is within %1% of the best possible.").arg(std::ceil(*gap * 10000) / 100));
  if (solution.hasOnlyFirstBound && !solution.optimal)
    run.info(Text::tr(
        "That is only a first bound, and the schedule is mostly far nearer to the best. For a tighter "
        "one, give a TARGET_GAP, or press Improve if the film is in the panel."));
  if (solution.isSpent)
    run.info(Text::tr(
        "The search ended early, as neither the schedule nor its proof improved enough to matter. A higher "
        "TIME_LIMIT or a lower TARGET_GAP goes on for longer."));
  if (solution.timedOut)
    run.info(
        Text::tr("The time limit ended the search, and so changed the result: another run with this SEED "
                 "may differ. A higher TIME_LIMIT may do better."));
  else if (solution.wasShortened && !solution.optimal)
    run.info(
        Text::tr("With so many labels, the search was planned shorter than usual. A higher TIME_LIMIT may "
                 "do better."));
}

/// Returns the heaviest names that never show, and among equals those that are in view the longest.
QStringList namesNeverShown(const LabelIndex &index, const Instance &edited, const Showings &showings) {
  constexpr int kMostMissingNamed = 8;
  QSet<QString> passed;
  // A viewer who sees a text does not miss another label that reads the same.
  QSet<QString> textsShown;
  for (const Showing &showing : showings) {
    const int label = edited.presences()[showing.presence].label;
    passed << index.nameOf(label);
    textsShown << index.labels().labelName(label);
  }
  std::vector<const Instance::Visit *> visits;
  for (const Instance::Visit &visit : edited.visits()) {
    // The user knows of those that an edit hides.
    if (std::ranges::none_of(
            edited.obstructionsOf(edited.presencesOf(visit.label).front()),
            [&](const Obstruction &own) { return own.obstacle >= index.labels().obstacleNames.size(); }))
      visits.push_back(&visit);
  }
  // The weights of a label's places differ by a trifle.
  std::ranges::stable_sort(visits, std::greater(), [](const Instance::Visit *visit) {
    return std::pair(std::round(8 * std::log2(visit->weight)), visit->span.length());
  });
  QStringList names;
  for (const Instance::Visit *visit : visits) {
    if (names.size() < kMostMissingNamed && !passed.contains(index.nameOf(visit->label)) &&
        !textsShown.contains(index.labels().labelName(visit->label)))
      names << Text::tr("“%1”").arg(index.labels().labelName(visit->label));
    passed << index.nameOf(visit->label);
  }
  return names;
}

void logFades(const Film &film, const ScheduleSummary &summary, Span period, const Run &run) {
  const Fades fades = film.camera() ? fadesOf(film.shownLabels(), film.camera()->camera)
                                    : fadesOf(film.instance(), film.showings());
  const double seconds = std::max(1e-3, period.seconds());
  // Tables do not always tell whether a label is in the picture when its presence starts or ends.
  const QString rate = QString::number(fades.changes / seconds, 'f', 1);
  run.info(Text::tr("There are %1 changes a second, where a viewer sees a label fade in or out. %2 of the %3 "
                    "showings are returns.")
               .arg(film.camera() ? rate : Text::tr("at least %1").arg(rate))
               .arg(summary.returns)
               .arg(summary.activities));
  if (fades.newLooks > 0)
    run.info(Text::tr("Besides, a label fades into the look of another scale rule %1 times a second.")
                 .arg(fades.newLooks / seconds, 0, 'f', 1));
}

} // namespace

void logPlan(const Film &film, const Solution &solution, const QString &changes, const Run &run) {
  const LabelIndex &index = film.index();
  const FilmLabels &labels = film.labels();
  const Instance &edited = film.instance();
  const Span period = film.camera() ? film.camera()->camera.period() : edited.extent();
  warnOfHaste(film, run);
  warnOfOverlappingPins(labels, edited, solution.showings, run);
  const ScheduleSummary summary = summaryOf(edited, solution.showings, period);
  const auto isTooBrief = [&](const Instance::Visit &visit) {
    return labels.briefLabels.contains(visit.label);
  };
  if (summary.activities == 0 && !std::ranges::all_of(edited.visits(), isTooBrief))
    run.warn(Text::tr("No label can be shown. They may all be in view for less than MIN_DURATION or than "
                      "they take to read, or be covered by obstacles."));
  logProof(labels, solution, run);
  if (!changes.isEmpty())
    run.info(changes);
  const auto inView = std::ranges::count_if(labels.labelIds, [](const QVariant &id) { return !id.isNull(); });
  run.info(
      Text::tr(
          "%1 of %2 labels are shown, with %3 labels on screen on average. The shortest showing lasts %4 s.")
          .arg(QString::number(summary.labelsShown), QString::number(inView),
               QString::number(summary.meanOnScreen, 'f', 1), secondsText(summary.shortestActivity)));
  logFades(film, summary, period, run);
  if (const QStringList missing = namesNeverShown(index, edited, solution.showings); !missing.isEmpty())
    run.info(Text::tr("The most important labels that never show are %1. A row of EDITS can show one.")
                 .arg(missing.join(", ")));
}

} // namespace tl
