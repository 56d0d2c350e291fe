#include "plugin/improve_bar.h"

#include "plugin/child_widget.h"

#include <QAction>
#include <QHBoxLayout>

namespace tl {
namespace {

/// The first search may take so many times the film's TIME_LIMIT. Each further one gets as much again on top.
constexpr double kTimeLimitsForImprovement = 3;
/// A film that was planned in a hurry still gets a search of so many seconds.
constexpr double kLeastSecondsForImprovement = 10;
/// The seeds start far from those that users type, which would only repeat the film's own search.
constexpr std::uint64_t kFirstSeedOfImprovement = 1ULL << 40U;

QString percentText(double percent) {
  return QString::number(percent, 'f', 2);
}

/// Returns what is proven of the better plan, or of the present one if none is better.
QString proofOf(const Improvement &found, const Film &film, bool wasStopped) {
  // The bound starts anew with each search, so an early one is looser than that in the film's log.
  if (wasStopped && !found.isOptimal)
    return Text::tr("The search was stopped before its proof was done.");
  QString proof = found.isOptimal ? Text::tr("It is proven optimal.")
                                  : Text::tr("It is within %1% of the best possible.")
                                        .arg(percentText(std::ceil(found.gap * 10000) / 100));
  if (const int thinned = film.instance().thinned(); thinned > 0)
    proof += ' ' + Text::tr("That says nothing of the %1 labels that were left out.").arg(thinned);
  return proof;
}

} // namespace

ImproveBar::ImproveBar(EditSession &session, QWidget *parent)
    : QWidget(parent), mSession(session), mImprove(child<QAction>(Text::tr("Improve"), this)),
      mText(child<QLabel>(this)), mProgress(child<QProgressBar>(this)),
      mStop(child<QPushButton>(Text::tr("Stop"), this)),
      mReplace(child<QPushButton>(Text::tr("Replace"), this)),
      mKeep(child<QPushButton>(Text::tr("Keep Mine"), this)) {
  mImprove->setObjectName("temporalLabelingImprove");
  mImprove->setToolTip(
      Text::tr("Searches on for a better plan in the background, and asks before it replaces this one."));
  mText->setObjectName("temporalLabelingImprovement");
  mText->setTextFormat(Qt::PlainText);
  mText->setWordWrap(true);
  // No search knows how soon it will end, so the bar only shows that it runs.
  mProgress->setRange(0, 0);
  mStop->setObjectName("temporalLabelingStopImproving");
  mStop->setToolTip(Text::tr("Ends the search with what it has found so far."));
  mReplace->setObjectName("temporalLabelingReplacePlan");
  mReplace->setToolTip(Text::tr("Takes the better plan. Undo brings yours back."));
  mKeep->setObjectName("temporalLabelingKeepPlan");
  auto *buttons = child<QHBoxLayout>();
  for (QWidget *widget : std::initializer_list<QWidget *>{mProgress, mStop, mReplace, mKeep})
    buttons->addWidget(widget);
  auto *column = child<QVBoxLayout>(this);
  column->setContentsMargins({});
  column->addWidget(mText);
  column->addLayout(buttons);

  connect(mImprove, &QAction::triggered, this, [this] { start(); });
  connect(mStop, &QPushButton::clicked, this, [this] {
    *mIsStopped = true;
    mStop->setEnabled(false);
  });
  connect(mReplace, &QPushButton::clicked, this, [this] { answer(/*replaces=*/true); });
  connect(mKeep, &QPushButton::clicked, this, [this] { answer(/*replaces=*/false); });
  enter(Step::Idle, {});
}

void ImproveBar::enter(Step step, const QString &text) {
  mStep = step;
  mImprove->setEnabled(mFilm && step == Step::Idle);
  mText->setText(text);
  mProgress->setVisible(step == Step::Searching);
  mStop->setVisible(step == Step::Searching);
  mStop->setEnabled(true);
  mReplace->setVisible(step == Step::Asking);
  mKeep->setVisible(step == Step::Asking);
  setVisible(!text.isEmpty());
}

void ImproveBar::noteFilm() {
  const std::shared_ptr<const Film> &film = mSession.sharedFilm();
  if (film == mFilm)
    return;
  const bool hasSameLabels = film && mFilm && &film->index() == &mFilm->index();
  if (!hasSameLabels)
    mSearches = 0;
  mBackground.cancel();
  mOffered.reset();
  mFilm = film;
  const bool wasInterrupted = mStep != Step::Idle && hasSameLabels;
  enter(Step::Idle, wasInterrupted
                        ? Text::tr("The plan has changed since you pressed Improve. Press it again.")
                        : QString());
}

void ImproveBar::start() {
  if (const QString why = mSession.whyNotEditable(); !why.isEmpty())
    return enter(Step::Idle, Text::tr("These labels cannot be improved: %1").arg(why));
  ++mSearches;
  const double secondsOfFirst =
      std::max(kLeastSecondsForImprovement, kTimeLimitsForImprovement * mFilm->edits().options().timeLimit);
  mIsStopped = std::make_shared<std::atomic<bool>>(false);
  const ImprovementOptions options{.seconds = mSearches * secondsOfFirst,
                                   .seed = kFirstSeedOfImprovement + mSearches,
                                   .isStopped = [isStopped = mIsStopped] { return isStopped->load(); }};
  const auto found = std::make_shared<Improvement>();
  const auto search = [found, options, film = mFilm](QgsProcessingFeedback &feedback) {
    *found = improve(*film, options,
                     {.isCancelled = [&feedback] { return feedback.isCanceled(); }, .onProgress = {}});
  };
  mBackground.start(search, [this, found](const QString &problem) {
    if (problem.isEmpty())
      report(*found);
    else
      enter(Step::Idle, problem);
  });
  enter(Step::Searching,
        Text::tr("Searching for a better plan, for up to %1 s. You can play the film meanwhile.")
            .arg(std::ceil(options.seconds)));
}

void ImproveBar::report(const Improvement &found) {
  const QString proof = proofOf(found, *mFilm, *mIsStopped);
  if (!found.film)
    return enter(Step::Idle, Text::tr("No better plan than this one was found. %1").arg(proof));
  mOffered = found.film;
  const std::size_t changed = changesBetween(mFilm->showings(), mOffered->showings(), mFilm->labels()).size();
  const QString question = mFilm->edits().rows().empty()
                               ? Text::tr("It changes %1 labels. Replace yours?")
                               : Text::tr("It keeps your edits, and changes %1 labels. Replace yours?");
  enter(Step::Asking, Text::tr("A plan was found that is worth %1% more. %2 %3")
                          .arg(percentText(100 * found.gain), proof, question.arg(changed)));
}

void ImproveBar::answer(bool replaces) {
  // The better plan stays on offer, so that the user can save the layer and answer again.
  if (const QString why = replaces ? mSession.whyNotEditable() : QString(); !why.isEmpty())
    return enter(Step::Asking, Text::tr("The plan cannot be replaced just now: %1").arg(why));
  const std::shared_ptr<const Film> offered = std::exchange(mOffered, nullptr);
  enter(Step::Idle, {});
  if (replaces)
    mSession.replace(mFilm, offered);
}

} // namespace tl
